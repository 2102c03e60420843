package org.neurosa.engine.formulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.stream.IntStream;
import org.neurosa.Domain;
import org.neurosa.Polynomial;
import org.neurosa.Problem;
import org.neurosa.Row;
import org.neurosa.VariableException;
import org.neurosa.engine.terms.Tolerance;

/**
 * Sorts a model's variables into those that are fixed, those that follow from the others, and
 * bounded integers, which are searched. It refuses a variable that is none of these.
 */
final class Presolve {
  /** Searched values stay within this, so that the difference of two is an int. */
  private static final double LARGEST = 1_000_000_000;

  final LinearParts parts;
  final Bounds bounds;
  final BitSet slacks = new BitSet();
  final List<SlackRow> slackRows = new ArrayList<>();
  final List<String> warnings = new ArrayList<>();

  /** The rows that say no more than the bound of a continuous variable. */
  final BitSet absorbed = new BitSet();

  private final Problem problem;

  Presolve(Problem problem, Pins pins) {
    this.problem = problem;
    parts = new LinearParts(problem);
    bounds = new Bounds(problem, pins);
    bounds.propagate(parts);
    int[] continuous = free().filter(v -> !bounds.whole.get(v)).toArray();
    if (continuous.length > 0) {
      removeContinuous(continuous);
    }
    findIntegerSlacks();
    boundIntegers();
    var withSlack = new BitSet();
    slacks.stream().forEach(v -> withSlack.set(rowsOf(v)[0]));
    withSlack.stream().forEach(r -> slackRows.add(new SlackRow(parts, bounds, r, slacks::get)));
  }

  /** Refuses a model as a run of it would, and returns the warnings that it would give. */
  static List<String> check(Problem problem) {
    return new Presolve(problem, Pins.NONE).warnings;
  }

  /** Returns whether a variable with this domain can be the reason to refuse a model. */
  static boolean mayRefuse(Domain domain) {
    return domain.type() == Domain.Type.CONTINUOUS
        || domain.lower() < -LARGEST
        || domain.upper() > LARGEST;
  }

  /** Returns the variables that are neither fixed nor slacks. */
  IntStream free() {
    return IntStream.range(0, problem.variables())
        .filter(v -> !bounds.isFixed(v) && !slacks.get(v));
  }

  private int[] rowsOf(int v) {
    return Arrays.stream(parts.columns.indices(v)).filter(r -> !absorbed.get(r)).toArray();
  }

  private void removeContinuous(int[] continuous) {
    for (int r = 0; r < parts.rows.lines(); r++) {
      int[] free = Arrays.stream(parts.rows.indices(r)).filter(v -> !bounds.isFixed(v)).toArray();
      absorbed.set(
          r, free.length == 1 && !bounds.whole.get(free[0]) && !parts.nonlinearRows.get(r));
    }
    var implied = new BitSet();
    for (int v : continuous) {
      int[] rows = rowsOf(v);
      boolean linear = !parts.inProducts.get(v);
      if (linear && rows.length == 0) {
        double best =
            parts.cost[v] == 0
                ? nearestZero(v)
                : parts.cost[v] > 0 ? bounds.lower[v] : bounds.upper[v];
        if (Double.isInfinite(best)) {
          throw unbounded(problem, v);
        }
        bounds.fix(v, best);
      } else if (linear && rows.length == 1) {
        slacks.set(v);
      } else if (linear
          && hasWholeBounds(v, 1)
          && Arrays.stream(rows).allMatch(r -> givesWholeValue(r, v))) {
        implied.set(v);
      } else {
        throw new VariableException(
            v,
            "the variable '%s' is continuous, and its value does not follow from the others. Declare it as an integer, in finer units if need be, or use a solver for mixed-integer models."
                .formatted(problem.label(v)));
      }
    }
    bounds.whole.or(implied);
    bounds.propagate(parts);
  }

  private double nearestZero(int v) {
    return Math.max(bounds.lower[v], Math.min(bounds.upper[v], 0));
  }

  private boolean hasWholeBounds(int v, double factor) {
    return Tolerance.isWhole(factor * bounds.lower[v])
        && Tolerance.isWhole(factor * bounds.upper[v]);
  }

  /** Returns whether a variable is whole wherever this row is tight and the integers are whole. */
  private boolean givesWholeValue(int r, int v) {
    Row row = parts.row(r);
    double unit = parts.columns.value[parts.columns.find(v, r)];
    boolean whole = Tolerance.isWhole(row.lower() / unit) && Tolerance.isWhole(row.upper() / unit);
    for (int t = 0; whole && t < row.sum().terms(); t++) {
      whole = Tolerance.isWhole(row.sum().coefficient(t) / unit);
      for (int i = 0; i < row.sum().degree(t); i++) {
        int other = Polynomial.variable(row.sum().factor(t, i));
        whole &=
            other == v
                || bounds.whole.get(other)
                || (bounds.isFixed(other) && hasWholeBounds(other, 1));
      }
    }
    return whole;
  }

  /** An integer is a slack too, if its row leaves it whole. A binary one may be part of a group. */
  private void findIntegerSlacks() {
    var wholeRows = new HashMap<Integer, Boolean>();
    for (int v : free().toArray()) {
      if (problem.domain(v).hasTwoValues()
          || parts.inProducts.get(v)
          || parts.columns.length(v) != 1) {
        continue;
      }
      int k = parts.columns.first[v];
      if (Math.abs(parts.columns.value[k]) == 1
          && wholeRows.computeIfAbsent(parts.columns.index[k], r -> givesWholeValue(r, v))) {
        slacks.set(v);
      }
    }
  }

  private void boundIntegers() {
    int[] open =
        free().filter(v -> bounds.lower[v] < -LARGEST || bounds.upper[v] > LARGEST).toArray();
    boolean changed = true;
    for (int pass = 0; changed && pass < 8; pass++) {
      changed = false;
      for (int v : open) {
        changed |= boundByCost(v, 1);
        changed |= boundByCost(v, -1);
      }
      if (changed) {
        bounds.propagate(parts);
      }
    }
    var clamped = new ArrayList<String>();
    for (int v : open) {
      if (Double.isInfinite(bounds.upper[v] - bounds.lower[v])) {
        throw new VariableException(
            v,
            "the integer '%s' has no %s bound, and the rows imply none. Give it one."
                .formatted(
                    problem.label(v), Double.isInfinite(bounds.upper[v]) ? "upper" : "lower"));
      } else if (bounds.lower[v] > LARGEST || bounds.upper[v] < -LARGEST) {
        throw new VariableException(
            v,
            "the integer '%s' has no value within the limit of ±1e9. Shift or rescale it."
                .formatted(problem.label(v)));
      } else if (bounds.narrow(v, -LARGEST, LARGEST)) {
        clamped.add(problem.label(v));
      }
    }
    if (!clamped.isEmpty()) {
      warnings.add(
          "only values within ±1e9 are tried for '%s'%s"
              .formatted(
                  clamped.get(0),
                  clamped.size() == 1 ? "" : " and " + (clamped.size() - 1) + " more"));
    }
  }

  /**
   * Where going further to one side gains nothing, no more is needed than what its rows can ask.
   */
  private boolean boundByCost(int v, int side) {
    if (parts.inProducts.get(v)
        || side * parts.cost[v] < 0
        || -bounds.lowest(-side, v) <= LARGEST) {
      return false;
    }
    double needed = bounds.lowest(side, v);
    for (int k = parts.columns.first[v]; k < parts.columns.first[v + 1]; k++) {
      int r = parts.columns.index[k];
      double factor = side * parts.columns.value[k];
      int rising = factor > 0 ? 1 : -1;
      double bound = rising > 0 ? parts.row(r).lower() : -parts.row(r).upper();
      double others = bounds.lowestOfRest(parts, r, rising);
      for (int j = parts.rows.first[r];
          bound > Double.NEGATIVE_INFINITY && j < parts.rows.first[r + 1];
          j++) {
        others +=
            parts.rows.index[j] == v
                ? 0
                : bounds.lowest(rising * parts.rows.value[j], parts.rows.index[j]);
      }
      if (bound > Double.NEGATIVE_INFINITY) {
        needed = Math.max(needed, Math.ceil((bound - others) / Math.abs(factor)));
      }
    }
    if (needed == Double.NEGATIVE_INFINITY && parts.columns.length(v) == 0 && parts.cost[v] == 0) {
      needed = 0;
    }
    return Double.isFinite(needed)
        && (side > 0
            ? bounds.narrow(v, bounds.lower[v], needed)
            : bounds.narrow(v, -needed, bounds.upper[v]));
  }

  static VariableException unbounded(Problem problem, int v) {
    return new VariableException(
        v,
        "nothing bounds the variable '%s', and the objective gains from it without end. Give it a bound."
            .formatted(problem.label(v)));
  }
}
