package org.neurosa.highs;

import java.io.Serializable;

/**
 * A program for a helper to solve. Without a limit on time, the same job gets the same news.
 *
 * @param start a feasible value for each column, or none
 * @param bytes the memory that it may take
 */
public record Job(Program program, double[] start, Effort effort, int seed, long bytes)
    implements Serializable {
  /** What a job is for. */
  public enum Aim {
    /** A proof. Every better bound and solution is reported on the way. */
    PROOF,
    /** A good solution, soon. */
    ANSWER,
    /** The relaxation, and after it a dive towards a solution. */
    RELAXATION,
    /**
     * Whether the relaxation is feasible. If not, the values of the news are weights with which the
     * rows add up to a contradiction, or none.
     */
    CONTRADICTION
  }

  /**
   * How hard to try.
   *
   * @param checks the most times that the search may check its limits, which it does for each node
   *     and each round of cuts
   * @param integrality how far from whole an integer may be
   * @param gap the share of the cost within which a solution counts as optimal
   */
  public record Effort(Aim aim, double seconds, long checks, double integrality, double gap)
      implements Serializable {
    public boolean thorough() {
      return aim == Aim.PROOF;
    }
  }

  /** Tells a helper to give up its job. */
  record Stop() implements Serializable {}
}
