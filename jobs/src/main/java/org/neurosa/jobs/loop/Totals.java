package org.neurosa.jobs.loop;

import org.jspecify.annotations.Nullable;
import org.neurosa.engine.run.Arbiter;

/** What all runs have done since the job last started. Any thread may use it. */
public final class Totals {
  private volatile Arbiter.Progress sum = new Arbiter.Progress(0, 0, 0, Double.NaN);

  /** Adds a run's step forward; {@code before} is null if it has only just opened. */
  synchronized void add(Arbiter.@Nullable Progress before, Arbiter.Progress after) {
    Arbiter.Progress from = before == null ? new Arbiter.Progress(-1, 0, 0, 0) : before;
    Arbiter.Progress old = sum;
    sum =
        new Arbiter.Progress(
            old.round() + after.round() - from.round(),
            old.updates() + after.updates() - from.updates(),
            old.acceptedSpikes() + after.acceptedSpikes() - from.acceptedSpikes(),
            after.objective());
  }

  public long rounds() {
    return sum.round();
  }

  public long updates() {
    return sum.updates();
  }

  public long acceptedSpikes() {
    return sum.acceptedSpikes();
  }

  /** Returns the best objective of the run that was arbitrated last, or NaN before the first. */
  public double objective() {
    return sum.objective();
  }
}
