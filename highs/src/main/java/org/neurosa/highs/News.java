package org.neurosa.highs;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * What a helper says of its job.
 *
 * @param bound no solution costs less; or −∞
 * @param values a solution whose integers are exactly whole, unless the job's {@link Job.Aim aim}
 *     says otherwise; or none
 * @param relaxation what a job for that has found
 * @param iterations of the simplex method, so far
 * @param message why it failed
 */
public record News(
    Kind kind,
    double bound,
    double[] values,
    @Nullable Relaxation relaxation,
    long iterations,
    String message)
    implements Serializable {
  /**
   * The optimum without integrality. The news's own values are then where the dive has ended, and
   * may have fractions.
   */
  public record Relaxation(double[] values, double[] reducedCosts) implements Serializable {}

  /** Every kind but the first ends the job. */
  public enum Kind {
    PROGRESS,
    OPTIMAL,
    INFEASIBLE,
    /** The program is unbounded if it is feasible. */
    UNBOUNDED,
    /** A limit was met, or HiGHS could not tell. */
    STOPPED,
    /** Nobody had asked about it for long. It may be started again. */
    DROPPED,
    /** The helper has died, or could not be started this time. */
    FAILED,
    /** The helper or the library can never be started here. */
    UNAVAILABLE
  }

  static News of(Kind kind, String message) {
    return new News(kind, Double.NEGATIVE_INFINITY, new double[0], null, 0, message);
  }

  public boolean isLast() {
    return kind != Kind.PROGRESS;
  }
}
