package org.neurosa.engine.standing;

import org.neurosa.engine.terms.ExactSum;
import org.neurosa.engine.terms.Tolerance;

/** A score, or the change of one, with no rounding. */
final class Tally {
  /** The last bits of a weight are chance: 0.1 + 0.2 − 0.3 is no gain. */
  private static final double NOISE = 0x1p-51;

  /** Two solves of one linear programme differ by up to this share of a value. */
  private static final double NOISE_OF_REALS = 1e-9;

  final ExactSum violation = new ExactSum();

  /** The objective, negated where that is maximised. */
  final ExactSum cost = new ExactSum();

  /** How many more variables differ from the anchor: those that are whole, and the others. */
  int moves;

  int realMoves;

  /** How many constraints it mends, how many it breaks, and how many of its rows stay broken. */
  int mended;

  int broke;
  int stillBroken;

  private double noise;

  void addCost(double weight, double times) {
    cost.addProduct(weight, times);
    if (!Tolerance.isWhole(times)) {
      noise += NOISE_OF_REALS * Math.abs(weight * times);
    } else if (!Tolerance.isWhole(weight)) {
      noise += NOISE * Math.abs(weight * times);
    }
  }

  /**
   * Returns whether this change lowers the violation, gains more than its moves cost, or takes
   * moves back for free.
   */
  boolean pays(double moveCost) {
    double growth = violation.value();
    if (growth != 0) {
      return growth < 0;
    }
    double net = cost.minus(-moveCost * moves);
    double tie = noise + NOISE * Math.abs(moveCost * moves);
    return net < -tie || (net <= tie && (moves < 0 || (moves == 0 && realMoves < 0)));
  }

  void addTo(Tally total) {
    total.violation.add(violation);
    total.cost.add(cost);
  }

  void clear() {
    violation.clear();
    cost.clear();
    moves = 0;
    realMoves = 0;
    mended = 0;
    broke = 0;
    stillBroken = 0;
    noise = 0;
  }
}
