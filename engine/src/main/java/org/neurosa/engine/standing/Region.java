package org.neurosa.engine.standing;

import java.util.List;
import org.neurosa.Problem;
import org.neurosa.ProblemKind;
import org.neurosa.engine.annealer.RandomStream;
import org.neurosa.engine.formulation.Formulation;
import org.neurosa.engine.formulation.PairRule;

/**
 * Part of a changing problem, or all of it, as an ordinary problem for a PE. Its first variables
 * are free. The others are their neighbours, pinned where the answer has them.
 *
 * @param labels of the free variables
 * @param start a value for every variable of {@code problem}
 */
public record Region(List<String> labels, Problem problem, int[] start) {
  /**
   * Cuts out about {@code visits} variables and terms, around the latest changes or else at random.
   */
  public static Region of(
      StandingAnswer answer, long visits, double moveCost, RandomStream random) {
    return new RegionCutter(answer).cut(visits, moveCost, random);
  }

  /** Returns the work of visiting a whole problem, in the units of {@link #of}. */
  public static long visits(ProblemKind kind, Size size) {
    boolean complement = Formulation.of(kind).pairRule().orElseThrow() == PairRule.COMPLETE;
    return size.visits() + (complement ? size.variables() * size.variables() / 2 : 0);
  }
}
