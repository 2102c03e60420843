package org.neurosa.engine.formulation;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.IntStream;
import org.neurosa.Domain;
import org.neurosa.Polynomial;
import org.neurosa.Problem;
import org.neurosa.engine.terms.Sparse;

/** The bounds of a model's variables, as its rows tighten them. */
public final class Bounds {
  /** Keeps rounding from cutting off a value that a row allows within its tolerance. */
  private static final double SLACK = 1e-9;

  /** Bounds that creep towards each other are given up after this many visits to each entry. */
  private static final int VISITS = 20;

  public final double[] lower;
  public final double[] upper;

  /** The variables that take whole values. */
  final BitSet whole = new BitSet();

  private final BitSet spins = new BitSet();
  private final Problem problem;

  /** Whether rows tighten a continuous variable that does not stand alone in them. */
  private boolean ofReals;

  /** Takes the declared bounds, and those of the pins. */
  public Bounds(Problem problem, Pins pins) {
    this.problem = problem;
    lower = new double[problem.variables()];
    upper = new double[problem.variables()];
    for (int v = 0; v < lower.length; v++) {
      Domain domain = problem.domain(v);
      lower[v] = domain.lower();
      upper[v] = domain.upper();
      whole.set(v, domain.isWhole());
      spins.set(v, domain.type() == Domain.Type.SPIN);
    }
    for (int i = 0; i < pins.size(); i++) {
      int v = pins.variables()[i];
      fix(v, isSpin(v) ? 2.0 * pins.values()[i] - 1 : pins.values()[i]);
    }
  }

  /** Returns bounds that every feasible state keeps, for continuous variables too. */
  public static Bounds impliedBy(Problem problem, Pins pins) {
    return new Bounds(problem, pins).withReals(new LinearParts(problem));
  }

  /** Returns a copy in which rows have also tightened the continuous variables. */
  Bounds withReals(LinearParts parts) {
    var copy = new Bounds(problem, Pins.NONE);
    System.arraycopy(lower, 0, copy.lower, 0, lower.length);
    System.arraycopy(upper, 0, copy.upper, 0, upper.length);
    copy.ofReals = true;
    copy.propagate(parts);
    return copy;
  }

  public boolean isFixed(int v) {
    return lower[v] == upper[v];
  }

  public double nearestZero(int v) {
    return Math.max(lower[v], Math.min(upper[v], 0));
  }

  boolean isSpin(int v) {
    return spins.get(v);
  }

  void fix(int v, double value) {
    lower[v] = value;
    upper[v] = value;
  }

  /** Returns the lowest value of {@code factor} times a variable. */
  double lowest(double factor, int v) {
    return factor == 0 ? 0 : factor * (factor > 0 ? lower[v] : upper[v]);
  }

  /** Returns the lowest value of {@code factor} times a product of {@link Polynomial} factors. */
  double lowest(double factor, int... product) {
    if (product.length == 2 && product[0] == product[1] && product[0] >= 0 && factor > 0) {
      double nearest = Math.max(0, Math.max(lower[product[0]], -upper[product[0]]));
      return factor * nearest * nearest;
    }
    double low = factor;
    double high = factor;
    for (int f : product) {
      double from = f < 0 ? 1 - upper[~f] : lower[f];
      double to = f < 0 ? 1 - lower[~f] : upper[f];
      double next =
          Math.min(
              Math.min(times(low, from), times(low, to)),
              Math.min(times(high, from), times(high, to)));
      high =
          Math.max(
              Math.max(times(low, from), times(low, to)),
              Math.max(times(high, from), times(high, to)));
      low = next;
    }
    return low;
  }

  /** Multiplies two bounds, of which 0 outweighs an infinite one. */
  public static double times(double a, double b) {
    return a == 0 || b == 0 ? 0 : a * b;
  }

  /** Returns the lowest value of {@code side} times all that is not linear in a row. */
  double lowestOfRest(LinearParts parts, int r, int side) {
    double lowest = side * parts.constant[r];
    Polynomial sum = parts.row(r).sum();
    for (int t = 0; parts.nonlinearRows.get(r) && t < sum.terms(); t++) {
      lowest += sum.degree(t) > 1 ? lowest(side * sum.coefficient(t), sum.factors(t)) : 0;
    }
    return lowest;
  }

  /** Tightens bounds until the rows imply no more. A row that cannot hold tightens nothing. */
  void propagate(LinearParts parts) {
    long budget = 100_000 + (long) VISITS * (parts.rows.index.length + parts.rows.lines());
    int[] waiting = IntStream.range(0, parts.rows.lines()).toArray();
    for (; budget > 0 && waiting.length > 0; budget -= VISITS) {
      // A variable's rows are woken once for a pass, however often that has narrowed it.
      var narrowed = new HashSet<Integer>();
      for (int r : waiting) {
        budget -= 1 + parts.row(r).sum().terms();
        tighten(parts, r, 1, parts.row(r).upper(), narrowed);
        tighten(parts, r, -1, -parts.row(r).lower(), narrowed);
      }
      waiting =
          narrowed.stream()
              .flatMapToInt(v -> Arrays.stream(parts.columns.indices(v)))
              .sorted()
              .distinct()
              .toArray();
    }
  }

  /** Applies {@code side · row ≤ bound}. */
  private void tighten(LinearParts parts, int r, int side, double bound, Set<Integer> narrowed) {
    if (bound == Double.POSITIVE_INFINITY) {
      return;
    }
    Sparse rows = parts.rows;
    double room = bound - lowestOfRest(parts, r, side);
    double size = Math.abs(bound);
    int unbounded = 0;
    int free = parts.nonlinearRows.get(r) ? 1 : 0;
    for (int k = rows.first[r]; k < rows.first[r + 1]; k++) {
      double lowest = lowest(side * rows.value[k], rows.index[k]);
      unbounded += Double.isInfinite(lowest) ? 1 : 0;
      room -= Double.isInfinite(lowest) ? 0 : lowest;
      size += Double.isInfinite(lowest) ? 0 : Math.abs(lowest);
      free += isFixed(rows.index[k]) ? 0 : 1;
    }
    double tolerance = Rows.tolerance(problem, parts.row(r), size) + size * 0x1p-48;
    if (unbounded > 1 || Double.isInfinite(room) || (unbounded == 0 && room < -tolerance)) {
      return;
    }
    for (int k = rows.first[r]; k < rows.first[r + 1]; k++) {
      int v = rows.index[k];
      double factor = side * rows.value[k];
      double own = lowest(factor, v);
      // A continuous variable keeps its bounds unless it stands alone, so that it can be a slack.
      if ((unbounded == 0 || Double.isInfinite(own)) && (whole.get(v) || free == 1 || ofReals)) {
        double most =
            (room + (unbounded == 0 ? own : 0) + (whole.get(v) || free > 1 ? tolerance : 0))
                / factor;
        if (factor > 0 ? narrow(v, lower[v], most) : narrow(v, most, upper[v])) {
          narrowed.add(v);
        }
      }
    }
    Polynomial sum = parts.row(r).sum();
    for (int t = 0; unbounded == 0 && parts.nonlinearRows.get(r) && t < sum.terms(); t++) {
      double factor = side * sum.coefficient(t);
      if (sum.degree(t) == 2 && factor > 0 && sum.factor(t, 0) == sum.factor(t, 1)) {
        int v = sum.factor(t, 0);
        double most = Math.sqrt((room + tolerance + lowest(factor, v, v)) / factor);
        if (v >= 0 && whole.get(v) && narrow(v, -most, most)) {
          narrowed.add(v);
        }
      }
    }
  }

  /** Narrows a variable's bounds, unless that leaves no value. Returns whether they changed. */
  boolean narrow(int v, double from, double to) {
    double low = Math.max(lower[v], whole.get(v) ? Math.ceil(from - SLACK) : from) + 0.0;
    double high = Math.min(upper[v], whole.get(v) ? Math.floor(to + SLACK) : to) + 0.0;
    if (isSpin(v)) {
      low = low > -1 ? Math.max(1, low) : low;
      high = high < 1 ? Math.min(-1, high) : high;
    }
    // Reals would creep towards each other in ever smaller steps.
    double negligible = ofReals && !whole.get(v) ? 0.01 * (high - low) : 0;
    if (!(low <= high)
        || (low == lower[v] && high == upper[v])
        || (low - lower[v]) + (upper[v] - high) < negligible) {
      return false;
    }
    lower[v] = low;
    upper[v] = high;
    return true;
  }
}
