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
  /**
   * How hard to try.
   *
   * @param checks the most times that the search may check its limits, which it does for each node
   *     and each round of cuts
   * @param thorough whether a proof is the aim, and every better bound and solution is reported on
   *     the way
   * @param integrality how far from whole an integer may be
   * @param gap the share of the cost within which a solution counts as optimal
   */
  public record Effort(
      double seconds, long checks, boolean thorough, double integrality, double gap)
      implements Serializable {}
}
