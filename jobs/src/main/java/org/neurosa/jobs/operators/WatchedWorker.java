package org.neurosa.jobs.operators;

import java.util.concurrent.Executor;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** A single thread whose tasks are all short, so that a long one shows it to be stuck. */
final class WatchedWorker implements Executor {
  private final Executor thread;
  private final LongSupplier clock;
  private volatile @Nullable Long busySince;

  WatchedWorker(Executor thread, LongSupplier clock) {
    this.thread = thread;
    this.clock = clock;
  }

  @Override
  public void execute(Runnable task) {
    thread.execute(
        () -> {
          busySince = clock.getAsLong();
          try {
            task.run();
          } finally {
            busySince = null;
          }
        });
  }

  /** Returns how long its present task has taken, or 0 if it has none. */
  long busyMillis() {
    Long since = busySince;
    return since == null ? 0 : clock.getAsLong() - since;
  }
}
