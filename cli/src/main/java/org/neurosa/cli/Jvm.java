package org.neurosa.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** The part of the launcher's work that can only be done from inside the JVM. */
final class Jvm {
  private static final String VECTOR_API = "jdk.incubator.vector";
  private static final @Nullable String ARCHIVE = System.getProperty("neurosa.archive");
  private static final @Nullable String CLASS_LIST = System.getProperty("neurosa.classes");

  private Jvm() {}

  /**
   * Does what {@code --add-modules jdk.incubator.vector} does. That flag is as fast, but on JDK 17
   * it starts every command's standard error with a warning that no option silences, and no public
   * API adds a JDK module later. The launcher passes the flag on JDKs newer than this is known to
   * suit, and so may a user. Should this fail, the engine uses the plain kernel and says so.
   */
  static void loadVectorApi() {
    if (ModuleLayer.boot().findModule(VECTOR_API).isPresent()) {
      return;
    }
    try {
      Class.forName("jdk.internal.module.Modules")
          .getMethod("loadModule", String.class)
          .invoke(null, VECTOR_API);
    } catch (ReflectiveOperationException e) {
      LoggerFactory.getLogger(Jvm.class).warn("The Vector API was not loaded", e);
    }
  }

  /** Has the JVM's list of loaded classes deleted at the exit, however the command ends. */
  static void discardClassListOnExit() {
    if (CLASS_LIST != null) {
      Path.of(CLASS_LIST).toFile().deleteOnExit();
    }
  }

  /**
   * Archives the loaded classes for faster starts, if the launcher has asked for that. A second JVM
   * makes the archive from their names and runs none of them. One that a running JVM dumps can mark
   * a method as waiting for the compiler for ever (JDK-8306460), which slows a kernel a
   * hundredfold.
   */
  static void saveClassArchive() {
    if (ARCHIVE == null || CLASS_LIST == null) {
      return;
    }
    Path draft = Path.of(CLASS_LIST + ".draft");
    draft.toFile().deleteOnExit();
    try {
      int status =
          new ProcessBuilder(
                  Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                  "-Xshare:dump",
                  "-XX:+UseSerialGC",
                  "-XX:SharedClassListFile=" + CLASS_LIST,
                  "-XX:SharedArchiveFile=" + draft,
                  "-cp",
                  System.getProperty("java.class.path"))
              .redirectErrorStream(true)
              .redirectOutput(ProcessBuilder.Redirect.DISCARD)
              .start()
              .waitFor();
      if (status == 0) {
        Files.move(draft, Path.of(ARCHIVE), StandardCopyOption.ATOMIC_MOVE);
      }
    } catch (IOException | InterruptedException e) {
      LoggerFactory.getLogger(Jvm.class).warn("No class-data archive was saved", e);
    }
  }
}
