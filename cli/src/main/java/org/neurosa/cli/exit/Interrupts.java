package org.neurosa.cli.exit;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.slf4j.LoggerFactory;
import sun.misc.Signal;
import sun.misc.SignalHandler;

/**
 * While it is open, Ctrl-C and its like ask the command to finish; a second one exits at once.
 *
 * <p>The JDK exports {@code sun.misc.Signal} because nothing replaces it. With a shutdown hook in
 * its place, a clean stop of {@code up} exits with 143 instead of 0, and a second signal is not
 * seen.
 */
public final class Interrupts implements AutoCloseable {
  private final CompletableFuture<Integer> status = new CompletableFuture<>();
  private final Map<Signal, SignalHandler> former = new HashMap<>();

  public Interrupts() {
    for (String name : List.of("INT", "TERM", "HUP")) {
      try {
        var signal = new Signal(name);
        former.put(signal, Signal.handle(signal, this::receive));
      } catch (IllegalArgumentException e) {
        LoggerFactory.getLogger(Interrupts.class).debug("This JVM leaves us no SIG{}", name, e);
      }
    }
  }

  public boolean received() {
    return status.isDone();
  }

  /** Runs an action on the first signal, or at once if that has come already. */
  public void onReceipt(Runnable action) {
    status.thenRun(action).exceptionally(failure -> null);
  }

  /**
   * Returns the exit status that shells give for the signal, such as 130, or else {@code usual}.
   */
  public int statusOr(int usual) {
    return status.getNow(usual);
  }

  @Override
  public void close() {
    former.forEach(Signal::handle);
  }

  private void receive(Signal signal) {
    int code = 128 + signal.getNumber();
    if (!status.complete(code)) {
      System.exit(code);
    }
  }
}
