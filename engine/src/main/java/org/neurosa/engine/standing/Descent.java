package org.neurosa.engine.standing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.neurosa.Polynomial;

/**
 * Mends and improves an answer around what was stirred, by moving one variable at a time. Its work
 * is linear in the terms around those variables; what lies further away is left to the PEs.
 */
final class Descent {
  private static final int MOVES_PER_VARIABLE = 16;

  /** A pass looks at each stirred variable once, however many of its neighbours have moved. */
  private static final int PASSES = 32;

  /** The variables of a longer row are looked at only while it is missed. */
  private static final int SHORT_ROW = 32;

  private final StandingAnswer answer;
  private final StandingProblem problem;
  private final double moveCost;
  private final boolean cautious;
  private final Set<StandingRow> opened = new HashSet<>();

  /** The best move goes first: that which mends most, then that which gains most. */
  private record Move(int variable, double value, double violation, double cost, int moves) {
    static final Comparator<Move> ORDER =
        Comparator.comparingDouble(Move::violation)
            .thenComparingDouble(Move::cost)
            .thenComparingInt(Move::moves)
            .thenComparingDouble(Move::value);
  }

  /** A cautious descent breaks no constraint, and moves a known variable only to mend one. */
  Descent(StandingAnswer answer, double moveCost, boolean cautious) {
    this.answer = answer;
    this.problem = answer.problem;
    this.moveCost = moveCost;
    this.cautious = cautious;
  }

  /**
   * Gives each new variable its best value, so that no other moves to suit the one it came with.
   */
  void placeNew() {
    makeBest(Arrays.stream(answer.stirred.toArray()).filter(this::isNew).toArray());
  }

  void descend() {
    if (!answer.isFeasible()) {
      answer.members.forEach(answer.stirred::add);
    }
    int[] stirred = drain();
    long left = (long) MOVES_PER_VARIABLE * stirred.length;
    for (int pass = 1; stirred.length > 0; pass++) {
      left -= makeBest(stirred);
      stirred = pass < PASSES && left > 0 ? drain() : new int[0];
    }
  }

  private boolean isNew(int v) {
    return Double.isNaN(answer.table.published[v]) && Double.isNaN(answer.table.anchor[v]);
  }

  private int[] drain() {
    for (var rows = answer.stirredRows.iterator(); rows.hasNext(); rows.remove()) {
      StandingRow row = rows.next();
      if (row.products.size() <= SHORT_ROW || (row.excess > 0 && opened.add(row))) {
        for (Product product : row.products) {
          for (int factor : product.factors) {
            answer.stirred.add(Polynomial.variable(factor));
          }
        }
      }
    }
    return answer.stirred.drain();
  }

  /** Makes the moves of some variables that still pay in their turn, and returns how many. */
  private int makeBest(int[] variables) {
    var moves = new ArrayList<Move>();
    for (int v : variables) {
      Move move = problem.has(v) ? best(v) : null;
      if (move != null) {
        moves.add(move);
      }
    }
    moves.sort(Move.ORDER);
    int made = 0;
    for (Move planned : moves) {
      Move move = best(planned.variable());
      if (move != null) {
        answer.assign(move.variable(), move.value());
        answer.keep();
        made++;
      }
    }
    return made;
  }

  private @Nullable Move best(int v) {
    StandingProblem.Variable variable = problem.get(v);
    if (variable.pin != null) {
      return null;
    }
    Move best = null;
    for (double value : Candidates.of(answer, v)) {
      if (value != answer.values[v] && variable.allows(value)) {
        answer.assign(v, value);
        Tally trial = answer.trial;
        if (trial.pays(moveCost)
            && (!cautious || (trial.broke == 0 && (trial.mended > 0 || isNew(v))))) {
          var move =
              new Move(
                  v,
                  value,
                  trial.violation.value(),
                  trial.cost.value() + moveCost * trial.moves,
                  trial.moves);
          best = best == null || Move.ORDER.compare(move, best) < 0 ? move : best;
        }
        answer.undo();
      }
    }
    return best;
  }
}
