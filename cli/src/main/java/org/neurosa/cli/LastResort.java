package org.neurosa.cli;

/**
 * While it is open, an exit that no command chose still cleans up and says why. Flink and Kafka end
 * the process when one of their threads meets a fatal error, and their logs are off.
 */
public final class LastResort implements AutoCloseable {
  private final Thread hook;

  public LastResort(Interrupts interrupts, Runnable cleanUp) {
    hook =
        new Thread(
            () -> {
              cleanUp.run();
              if (!interrupts.received()) {
                System.err.println(
                    "error: Flink or Kafka met a fatal error, most likely a full heap or disk."
                        + " JAVA_OPTS=-Xmx... raises the heap, and NEUROSA_LOG=warn shows the cause.");
              }
              Runtime.getRuntime().halt(interrupts.statusOr(Failures.FAILED));
            });
    Runtime.getRuntime().addShutdownHook(hook);
  }

  @Override
  public void close() {
    Runtime.getRuntime().removeShutdownHook(hook);
  }
}
