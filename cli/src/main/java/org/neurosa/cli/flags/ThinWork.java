package org.neurosa.cli.flags;

import java.util.Optional;
import org.neurosa.Result;
import org.neurosa.StopReason;

/** Tells when a limit has ended a run before its answer could mean much. */
public final class ThinWork {
  /** With fewer sweeps, no anneal has been more than a quench. */
  private static final long FEW_SWEEPS = 200;

  /** An objective that this many anneals have reached is not a matter of luck. */
  private static final long MANY_HITS = 3;

  /** All states of a smaller problem are tried at once. */
  private static final int FEW_VARIABLES = 20;

  private ThinWork() {}

  public static Optional<String> warning(Result result) {
    boolean limited =
        result.stopReason() == StopReason.TIME_LIMIT
            || result.stopReason() == StopReason.WORK_LIMIT;
    if (!limited
        || result.mapping().countsSteps()
        || result.revision() != null
        || result.sweeps() >= FEW_SWEEPS
        || result.hits() >= MANY_HITS
        || result.variables() <= FEW_VARIABLES) {
      return Optional.empty();
    }
    return Optional.of(
        "the limit left only %d sweeps, so this answer may be far from the best. Raise %s."
            .formatted(
                result.sweeps(),
                result.stopReason() == StopReason.WORK_LIMIT
                    ? "--sweeps"
                    : "--time-limit: a kernel is slow for its first second or two"));
  }
}
