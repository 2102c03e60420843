package org.neurosa.engine.standing;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.neurosa.Domain;

/**
 * Mends a row by pairs of flips that keep an equation, as when a job leaves a full node for
 * another. Neither flip alone need lower the violation.
 */
final class Shifts {
  /** Bounds the time before an answer. Harder repairs are left to the PEs. */
  private static final int TRIALS = 100_000;

  private final StandingAnswer answer;
  private final double moveCost;
  private int left = TRIALS;

  private record Shift(int from, int to, double violation, double cost) {
    static final Comparator<Shift> ORDER =
        Comparator.comparingDouble(Shift::violation).thenComparingDouble(Shift::cost);
  }

  Shifts(StandingAnswer answer, double moveCost) {
    this.answer = answer;
    this.moveCost = moveCost;
  }

  /** Tries each broken row that was stirred, until it holds or no shift helps. */
  void mend() {
    for (StandingRow row : answer.stirredRows.stream().filter(StandingRow::isBroken).toList()) {
      boolean helped = true;
      while (helped && row.isBroken() && left > 0) {
        Optional<Shift> best = shiftsOf(row).stream().min(Shift.ORDER);
        best.ifPresent(
            shift -> {
              flip(shift.from());
              flip(shift.to());
              answer.keep();
            });
        helped = best.isPresent();
      }
    }
  }

  private List<Shift> shiftsOf(StandingRow row) {
    var shifts = new ArrayList<Shift>();
    double direction = row.load.value() > row.upper ? -1 : 1;
    for (var terms = row.products.iterator(); left-- > 0 && terms.hasNext(); ) {
      Product term = terms.next();
      int v = term.factors.length == 1 ? term.factors[0] : -1;
      if (canFlip(v) && direction * term.coefficient * (other(v) - answer.values[v]) > 0) {
        for (Product own : answer.problem.get(v).products) {
          if (own.row != null && own.row.isEquation() && !own.row.isBroken()) {
            addShifts(v, own.row, shifts);
          }
        }
      }
    }
    return shifts;
  }

  private void addShifts(int v, StandingRow equation, List<Shift> shifts) {
    for (var terms = equation.products.iterator(); left > 0 && terms.hasNext(); left--) {
      Product term = terms.next();
      int u = term.factors.length == 1 ? term.factors[0] : -1;
      if (u != v && canFlip(u)) {
        flip(v);
        flip(u);
        Tally trial = answer.trial;
        if (trial.broke == 0 && trial.violation.value() < 0) {
          shifts.add(
              new Shift(
                  v, u, trial.violation.value(), trial.cost.value() + moveCost * trial.moves));
        }
        answer.undo();
      }
    }
  }

  private boolean canFlip(int factor) {
    return factor >= 0
        && answer.problem.get(factor).pin == null
        && answer.problem.get(factor).domain.hasTwoValues();
  }

  private double other(int v) {
    Domain domain = answer.problem.get(v).domain;
    return answer.values[v] == domain.lower() ? domain.upper() : domain.lower();
  }

  /** Counts the flip against the trials by the number of terms that it visits. */
  private void flip(int v) {
    left -= (answer.problem.get(v).products.size() + answer.problem.pairs.degree(v)) / 8;
    answer.assign(v, other(v));
  }
}
