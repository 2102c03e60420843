package org.neurosa.engine.standing;

import org.neurosa.engine.terms.ExactSum;
import org.neurosa.engine.terms.Tolerance;

/** A score, or the change of one, with no rounding. */
final class Tally {
  /** The last bits of a weight are chance: 0.1 + 0.2 − 0.3 is no gain. */
  private static final double NOISE = 0x1p-51;

  final ExactSum violation = new ExactSum();

  /** The objective, negated where that is maximised. */
  final ExactSum cost = new ExactSum();

  /** How many more variables differ from their published values. */
  int moves;

  private double fractions;

  void addCost(double weight, double times) {
    cost.addProduct(weight, times);
    fractions += Tolerance.isWhole(weight) ? 0 : Math.abs(weight * times);
  }

  /**
   * Returns whether this change mends something, gains more than its moves cost, or takes moves
   * back for free.
   */
  boolean pays(double moveCost) {
    double mended = violation.value();
    if (mended != 0) {
      return mended < 0;
    }
    double net = cost.minus(-moveCost * moves);
    double noise = NOISE * (fractions + Math.abs(moveCost * moves));
    return net < -noise || (net <= noise && moves < 0);
  }

  void addTo(Tally total) {
    total.violation.add(violation);
    total.cost.add(cost);
  }

  void clear() {
    violation.clear();
    cost.clear();
    moves = 0;
    fractions = 0;
  }
}
