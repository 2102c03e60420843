package org.neurosa.engine.run;

import java.util.stream.Stream;
import org.neurosa.Snapshot;
import org.neurosa.StopReason;
import org.neurosa.engine.mapping.Plan;

/** Tells when a limit has ended a run before its answer could mean much. */
final class ShortRunWarning {
  /** With fewer sweeps, no anneal has been more than a quench. */
  private static final long FEW_SWEEPS = 200;

  /** An objective that this many anneals have reached is not a matter of luck. */
  private static final long MANY_HITS = 3;

  /** A problem of this size needs few sweeps. */
  private static final int FEW_VARIABLES = 20;

  private static final double SMALL_GAP = 0.01;

  private ShortRunWarning() {}

  /** A proof or a small gap says more of an answer than its sweeps do, so it gets no warning. */
  static Stream<String> warning(Plan plan, Snapshot last, long hits, StopReason reason) {
    boolean limited = reason == StopReason.TIME_LIMIT || reason == StopReason.WORK_LIMIT;

    if (!limited
        || last.status().isProven()
        || (last.gap() != null && last.gap() <= SMALL_GAP)
        || plan.mapping().countsSteps()
        || last.sweeps() >= FEW_SWEEPS
        || hits >= MANY_HITS
        || plan.problem().variables() <= FEW_VARIABLES) {
      return Stream.empty();
    }
    return Stream.of(
        "the limit left only "
            + last.sweeps()
            + " sweeps, so this answer may be far from the best. Raise the limit.");
  }
}
