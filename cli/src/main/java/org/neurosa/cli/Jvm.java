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
  private Jvm() {}

  /**
   * Does what {@code --add-modules jdk.incubator.vector} does, without the warning that this flag
   * prints on every start. The jar's manifest grants the access. Should it fail, the engine uses
   * the plain kernel and says so.
   */
  static void loadVectorApi() {
    try {
      Class.forName("jdk.internal.module.Modules")
          .getMethod("loadModule", String.class)
          .invoke(null, "jdk.incubator.vector");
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
