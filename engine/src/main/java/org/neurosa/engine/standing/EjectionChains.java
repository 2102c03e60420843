package org.neurosa.engine.standing;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.neurosa.Domain;

/**
 * Mends a row by a shift: a sequence of flips, each of which mends the one row that the flip before
 * it broke. So a job leaves a full node for another, or takes the place of one that can move on. No
 * flip alone need lower the violation.
 */
final class EjectionChains {
  /** Bounds the time before an answer. Harder repairs are left to the PEs. */
  private static final int MOST_STEPS = 200_000;

  private final StandingAnswer answer;
  private final double moveCost;
  private int left = MOST_STEPS;

  /** Some flips, the row that they leave to be mended, and what they change in the score. */
  private record Shift(List<Integer> flips, StandingRow open, double violation, double cost) {
    static final Comparator<Shift> ORDER =
        Comparator.comparingDouble(Shift::violation).thenComparingDouble(Shift::cost);
  }

  EjectionChains(StandingAnswer answer, double moveCost) {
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
              shift.flips().forEach(this::flip);
              answer.keep();
            });
        helped = best.isPresent();
      }
    }
  }

  /**
   * Returns the shortest shifts that help, and those of two flips in any case. It searches breadth
   * first, and goes on from each row only once, by the best way that leads there. A longer shift
   * moves others, so it has to make the row hold.
   */
  private List<Shift> shiftsOf(StandingRow row) {
    var whole = new ArrayList<Shift>();
    var reached = new HashSet<>(List.of(row));
    Collection<Shift> begun = List.of(new Shift(List.of(), row, 0, 0));
    for (int flips = 1; !begun.isEmpty() && (whole.isEmpty() || flips <= 2); flips++) {
      var longer = new LinkedHashMap<StandingRow, Shift>();
      for (Shift shift : begun) {
        for (var helpers = helpersOf(shift).iterator(); left > 0 && helpers.hasNext(); ) {
          int v = helpers.next();
          shift.flips().forEach(this::flip);
          flip(v);
          Tally trial = answer.trial;
          boolean goesOn = trial.broke == 1 && (flips == 1 || !row.isBroken());
          StandingRow broken = goesOn ? brokenBy(v) : null;
          if (trial.broke == 0 && trial.violation.value() < 0) {
            whole.add(extended(shift, v, row));
          } else if (broken != null && !reached.contains(broken)) {
            longer.merge(broken, extended(shift, v, broken), BinaryOperator.minBy(Shift.ORDER));
          }
          answer.undo();
        }
      }
      reached.addAll(longer.keySet());
      begun = left > 0 ? longer.values() : List.of();
    }
    return whole;
  }

  private Shift extended(Shift shift, int v, StandingRow open) {
    Tally trial = answer.trial;
    return new Shift(
        Stream.concat(shift.flips().stream(), Stream.of(v)).toList(),
        open,
        trial.violation.value(),
        trial.cost.value() + moveCost * trial.moves);
  }

  /** Returns the variables whose flip would bring a shift's open row nearer to its bounds. */
  private List<Integer> helpersOf(Shift shift) {
    var helpers = new ArrayList<Integer>();
    if (left > 0) {
      shift.flips().forEach(this::flip);
      StandingRow row = shift.open();
      double direction = row.load.value() > row.upper ? -1 : 1;
      for (var terms = row.products.iterator(); left-- > 0 && terms.hasNext(); ) {
        Product term = terms.next();
        int v = term.factors.length == 1 ? term.factors[0] : -1;
        if (canFlip(v)
            && direction * term.coefficient * (other(v) - answer.values[v]) > 0
            && !shift.flips().contains(v)) {
          helpers.add(v);
        }
      }
      answer.undo();
    }
    return helpers;
  }

  /** Returns a row of a variable that the present trial has broken. */
  private @Nullable StandingRow brokenBy(int v) {
    for (Product product : answer.problem.get(v).products) {
      if (product.row != null && product.row.isBroken() && !product.row.wasBroken) {
        return product.row;
      }
    }
    return null;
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

  /** Counts the flip against the steps by the number of terms that it visits. */
  private void flip(int v) {
    left -= 1 + (answer.problem.get(v).products.size() + answer.problem.pairs.degree(v)) / 8;
    answer.assign(v, other(v));
  }
}
