package org.neurosa.cli.exit;

import java.nio.file.Path;
import org.apache.kafka.common.utils.Exit;
import org.neurosa.cli.console.Failures;
import org.neurosa.infra.Disk;

/**
 * While it is open, an exit that no command chose still cleans up and says why. Flink and Kafka end
 * the process when one of their threads meets a fatal error, and their logs are off.
 */
public final class FatalErrorHook implements AutoCloseable {
  private final Interrupts interrupts;
  private final Path directory;
  private final Runnable cleanUp;
  private final Thread hook;

  /** {@code directory} is where Kafka and Flink keep their files. */
  public FatalErrorHook(Interrupts interrupts, Path directory, Runnable cleanUp) {
    this.interrupts = interrupts;
    this.directory = directory;
    this.cleanUp = cleanUp;
    String fatal =
        "Flink or Kafka met a fatal error, most likely a full heap. JAVA_OPTS=-Xmx... raises it.";
    hook = new Thread(() -> end(fatal));
    Runtime.getRuntime().addShutdownHook(hook);
    // A broker that cannot write halts the JVM, which runs no hook.
    String unwritable =
        "Kafka cannot write in %s. Check that disk's space, quota and health, and start again."
            .formatted(directory);
    Exit.setHaltProcedure((status, message) -> end(unwritable));
  }

  private synchronized void end(String guess) {
    String cause = Disk.shortage(directory).orElse(guess + " NEUROSA_LOG=warn shows the cause.");
    cleanUp.run();
    if (!interrupts.received()) {
      System.err.println("error: " + cause);
    }
    Runtime.getRuntime().halt(interrupts.statusOr(Failures.FAILED));
  }

  @Override
  public void close() {
    Exit.resetHaltProcedure();
    Runtime.getRuntime().removeShutdownHook(hook);
  }
}
