package org.neurosa.engine.formulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.neurosa.Polynomial;
import org.neurosa.Problem;
import org.neurosa.Row;
import org.neurosa.engine.terms.Sum;
import org.neurosa.engine.terms.Tolerance;

/**
 * Sorts a model's variables into those that are fixed, those that follow from the others, and those
 * that are searched.
 */
final class Presolve {
  /** An integer whose bounds pass this is worth bounding by its cost. */
  private static final double WIDE = 1_000_000_000;

  /** A real with no bound is searched up to this many times the size of the largest row. */
  private static final double REACH = 10;

  /**
   * Each slack with a price of its own makes a copy of its row, so a row with more has them
   * searched.
   */
  private static final int MOST_SLACKS = 16;

  final LinearParts parts;
  final Bounds bounds;
  final BitSet slacks = new BitSet();
  final List<SlackRow> slackRows = new ArrayList<>();

  /** The rows that say no more than the bound of a continuous variable. */
  final BitSet absorbed = new BitSet();

  /** Whether some variables lower the cost without end, and no row minds. */
  boolean unbounded;

  private final Problem problem;
  private final boolean searchesReals;

  /** The {@code selected} variables stay free, since selectors are set from their values. */
  Presolve(Problem problem, Pins pins, BitSet selected) {
    this.problem = problem;
    parts = new LinearParts(problem);
    parts.inProducts.or(selected);
    bounds = new Bounds(problem, pins);
    bounds.propagate(parts);
    int[] continuous = searchedReals();
    if (continuous.length > 0) {
      removeContinuous(continuous);
    }
    findIntegerSlacks();
    boundIntegers();
    var withSlack = new BitSet();
    slacks.stream().forEach(v -> withSlack.set(rowsOf(v)[0]));
    withSlack.stream().forEach(this::addSlackRow);
    searchesReals = searchedReals().length > 0;
  }

  private void addSlackRow(int r) {
    var row = new SlackRow(parts, bounds, r, slacks::get);
    unbounded |= row.isUnbounded();
    if (!row.hasOptimum()
        || Arrays.stream(parts.rows.indices(r)).filter(slacks::get).count() > MOST_SLACKS) {
      Arrays.stream(parts.rows.indices(r)).forEach(slacks::clear);
    } else {
      slackRows.add(row);
    }
  }

  /** Returns the variables that are neither fixed nor slacks. */
  private IntStream free() {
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
          r,
          free.length == 1
              && !bounds.whole.get(free[0])
              && !parts.nonlinearRows.get(r)
              && holdsAtBothBounds(r, free[0]));
    }
    for (int v : continuous) {
      int rows = parts.inProducts.get(v) ? Integer.MAX_VALUE : rowsOf(v).length;
      if (rows == 0) {
        double best = parts.cost[v] > 0 ? bounds.lower[v] : bounds.upper[v];
        unbounded |= parts.cost[v] != 0 && Double.isInfinite(best);
        bounds.fix(v, parts.cost[v] == 0 || Double.isInfinite(best) ? bounds.nearestZero(v) : best);
      }
      slacks.set(v, rows == 1);
    }
  }

  /** Returns whether the bounds of the only free variable of a row imply that row. */
  private boolean holdsAtBothBounds(int r, int free) {
    double held = parts.constant[r];
    double factor = 0;
    for (int k = parts.rows.first[r]; k < parts.rows.first[r + 1]; k++) {
      int v = parts.rows.index[k];
      held += v == free ? 0 : parts.rows.value[k] * bounds.lower[v];
      factor = v == free ? parts.rows.value[k] : factor;
    }
    Row row = parts.row(r);
    double tolerance = Rows.tolerance(problem, row, Math.abs(held));
    return held + bounds.lowest(factor, free) >= row.lower() - tolerance
        && held - bounds.lowest(-factor, free) <= row.upper() + tolerance;
  }

  boolean searchesReals() {
    return searchesReals;
  }

  private int[] searchedReals() {
    return free().filter(v -> !bounds.whole.get(v)).toArray();
  }

  boolean searchesRealsIn(int r) {
    for (int k = parts.rows.first[r]; k < parts.rows.first[r + 1]; k++) {
      int v = parts.rows.index[k];
      if (!bounds.whole.get(v) && !bounds.isFixed(v) && !slacks.get(v)) {
        return true;
      }
    }
    return false;
  }

  /**
   * Returns finite bounds within which to search the continuous variables. Where the rows imply
   * none, they are a guess.
   */
  Bounds reachOfReals() {
    int[] reals = searchedReals();
    if (reals.length == 0) {
      return bounds;
    }
    Bounds reach = bounds.withReals(parts);
    double largest = 100;
    for (int r = 0; r < parts.rows.lines(); r++) {
      double size = Math.max(finiteSize(parts.row(r).lower()), finiteSize(parts.row(r).upper()));
      for (int k = parts.rows.first[r]; k < parts.rows.first[r + 1]; k++) {
        int v = parts.rows.index[k];
        size +=
            Math.abs(parts.rows.value[k])
                * Math.max(finiteSize(reach.lower[v]), finiteSize(reach.upper[v]));
      }
      largest = Math.max(largest, size);
    }
    for (int v : reals) {
      double centre = reach.nearestZero(v);
      double least = Math.max(reach.lower[v], centre - REACH * largest);
      double most = Math.min(reach.upper[v], centre + REACH * largest);
      reach.lower[v] = least;
      reach.upper[v] = most;
    }
    return reach;
  }

  private static double finiteSize(double bound) {
    return Math.abs(bound) < WIDE * WIDE ? Math.abs(bound) : 0;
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
                || (bounds.isFixed(other) && Tolerance.isWhole(bounds.lower[other]));
      }
    }
    return whole;
  }

  /** An integer is a slack too, if its row leaves it whole. A binary one may be part of a group. */
  private void findIntegerSlacks() {
    var wholeRows = new HashMap<Integer, Boolean>();
    for (int v : free().toArray()) {
      if (problem.domain(v).hasTwoValues()
          || !bounds.whole.get(v)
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
        free()
            .filter(v -> bounds.whole.get(v) && (bounds.lower[v] < -WIDE || bounds.upper[v] > WIDE))
            .toArray();
    boolean changed = true;
    for (int pass = 0; changed && pass < 8; pass++) {
      changed = false;
      for (int side = 1; side >= -1 && open.length > 0; side -= 2) {
        var loads = new HashMap<Integer, Lowest>();
        for (int v : open) {
          changed |= boundByCost(v, side, loads);
        }
      }
      if (changed) {
        bounds.propagate(parts);
      }
    }
    for (int v : open) {
      unbounded |=
          parts.columns.length(v) == 0
              && !parts.inProducts.get(v)
              && bounds.lowest(parts.cost[v], v) == Double.NEGATIVE_INFINITY;
    }
  }

  /**
   * If moving a variable to this side never lowers the cost, bounds it at the most that any of its
   * rows can require.
   */
  private boolean boundByCost(int v, int side, Map<Integer, Lowest> loads) {
    if (parts.inProducts.get(v) || side * parts.cost[v] < 0 || -bounds.lowest(-side, v) <= WIDE) {
      return false;
    }
    double needed = bounds.lowest(side, v);
    for (int k = parts.columns.first[v]; k < parts.columns.first[v + 1]; k++) {
      int r = parts.columns.index[k];
      double factor = side * parts.columns.value[k];
      int rising = factor > 0 ? 1 : -1;
      double bound = rising > 0 ? parts.row(r).lower() : -parts.row(r).upper();
      if (bound > Double.NEGATIVE_INFINITY) {
        double others =
            loads
                .computeIfAbsent(rising > 0 ? r : ~r, unused -> lowest(r, rising))
                .without(bounds.lowest(rising * parts.columns.value[k], v));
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

  /** The lowest load of one side of a row: the sum of its finite terms, and how many are −∞. */
  private record Lowest(double finite, int infinite) {
    double without(double term) {
      boolean endless = Double.isInfinite(term);
      return infinite > (endless ? 1 : 0)
          ? Double.NEGATIVE_INFINITY
          : endless ? finite : finite - term;
    }
  }

  private Lowest lowest(int r, int side) {
    var finite = new Sum(0);
    int infinite = 0;
    for (int k = parts.rows.first[r]; k <= parts.rows.first[r + 1]; k++) {
      double term =
          k == parts.rows.first[r + 1]
              ? bounds.lowestOfRest(parts, r, side)
              : bounds.lowest(side * parts.rows.value[k], parts.rows.index[k]);
      finite.add(Double.isInfinite(term) ? 0 : term);
      infinite += Double.isInfinite(term) ? 1 : 0;
    }
    return new Lowest(finite.value(), infinite);
  }
}
