package org.neurosa.cli;

import java.io.OutputStream;
import java.io.PrintStream;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import javax.management.ObjectName;
import org.slf4j.LoggerFactory;

/** The part of the launcher's work that can only be done from inside the JVM. */
final class Jvm {
  private static final String VECTOR_API = "jdk.incubator.vector";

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

  /**
   * Saves the loaded classes for faster starts, if the launcher has asked for that. Unlike the
   * JVM's own flag, this never saves after a failed run, and never shows a half-written file.
   */
  static void saveClassArchive() {
    String archive = System.getProperty("neurosa.archive");
    if (archive == null) {
      return;
    }
    Path draft = Path.of(archive + "." + ProcessHandle.current().pid());
    draft.toFile().deleteOnExit();
    // The JDK reports its success there.
    System.setOut(new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8));
    try {
      ManagementFactory.getPlatformMBeanServer()
          .invoke(
              new ObjectName("com.sun.management:type=DiagnosticCommand"),
              "vmCds",
              new Object[] {new String[] {"dynamic_dump", '"' + draft.toString() + '"'}},
              new String[] {String[].class.getName()});
      Files.move(draft, Path.of(archive), StandardCopyOption.ATOMIC_MOVE);
    } catch (Exception e) {
      LoggerFactory.getLogger(Jvm.class).warn("No class-data archive was saved", e);
    }
  }
}
