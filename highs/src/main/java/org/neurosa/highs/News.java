package org.neurosa.highs;

import java.io.Serializable;

/**
 * What a helper says of its job.
 *
 * @param bound no solution costs less; or −∞
 * @param values a solution whose integers are exactly whole, or none
 * @param reducedCosts those of a solved program without integers, or none
 * @param iterations of the simplex method, so far
 * @param message why it failed
 */
public record News(
    Kind kind,
    double bound,
    double[] values,
    double[] reducedCosts,
    long iterations,
    String message)
    implements Serializable {
  /** Every kind but the first ends the job. */
  public enum Kind {
    PROGRESS,
    OPTIMAL,
    INFEASIBLE,
    /** The program is unbounded if it is feasible. */
    UNBOUNDED,
    /** A limit was met, or HiGHS could not tell. */
    STOPPED,
    /** The helper has died. */
    FAILED,
    /** The helper or the library cannot be started here. */
    UNAVAILABLE
  }

  static News of(Kind kind, String message) {
    return new News(kind, Double.NEGATIVE_INFINITY, new double[0], new double[0], 0, message);
  }

  public boolean isLast() {
    return kind != Kind.PROGRESS;
  }
}
