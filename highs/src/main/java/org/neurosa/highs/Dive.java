package org.neurosa.highs;

import java.util.Arrays;
import java.util.Comparator;
import java.util.function.LongPredicate;
import java.util.stream.IntStream;

/**
 * Rounds a solved relaxation a few integers at a time, and solves it again after each step. The
 * dearest go first, since the others mostly follow from those. It never goes back more than one
 * step, so it may end with fractions.
 */
final class Dive {
  private static final double WHOLE = 1e-6;

  /**
   * A step chooses among the integers with at least this share of the largest cost of a fractional
   * one.
   */
  private static final double DEAR = 0.2;

  /** It rounds this share of them, those nearest to a whole number. */
  private static final double BATCH = 0.12;

  /** What counts against rounding down, beside the distance to a whole number. */
  private static final double DOWNWARDS = 0.25;

  private static final int MOST_STEPS = 300;

  private final Highs highs;
  private final Program program;
  private double[] values;
  private long iterations;

  /** Takes an instance that has just solved the program's relaxation. */
  Dive(Highs highs, Program program) {
    this.highs = highs;
    this.program = program;
    values = highs.values();
  }

  long iterations() {
    return iterations;
  }

  /**
   * Goes on while {@code mayGoOn} allows that, for the iterations so far, and returns the last
   * solution.
   */
  double[] run(LongPredicate mayGoOn) {
    for (int step = 0; step < MOST_STEPS && mayGoOn.test(iterations); step++) {
      int[] fractional =
          IntStream.range(0, values.length)
              .filter(j -> program.whole()[j] == 1 && distance(j) > WHOLE)
              .toArray();
      double dearest =
          Arrays.stream(fractional).mapToDouble(j -> Math.abs(program.cost()[j])).max().orElse(0);
      int[] order =
          Arrays.stream(fractional)
              .filter(j -> Math.abs(program.cost()[j]) >= DEAR * dearest)
              .boxed()
              .sorted(Comparator.comparingDouble(this::doubt))
              .mapToInt(j -> j)
              .toArray();
      int[] batch = Arrays.copyOf(order, (int) Math.ceil(BATCH * order.length));
      if (batch.length == 0
          || !(round(batch, false)
              || (batch.length > 1 && round(Arrays.copyOf(batch, 1), false))
              || round(Arrays.copyOf(batch, 1), true))) {
        break;
      }
    }
    return values;
  }

  private double distance(int column) {
    return Math.abs(values[column] - Math.rint(values[column]));
  }

  /**
   * Rounding up settles more: it rules out the rest of a choice, where rounding down leaves that
   * open.
   */
  private double doubt(int column) {
    return distance(column) + (Math.rint(values[column]) > values[column] ? 0 : DOWNWARDS);
  }

  /**
   * Returns whether the relaxation could be solved with them rounded. If not, they are free again.
   */
  private boolean round(int[] columns, boolean otherWay) {
    for (int j : columns) {
      double value =
          (Math.rint(values[j]) > values[j]) != otherWay
              ? Math.ceil(values[j])
              : Math.floor(values[j]);
      highs.bound(j, value, value);
    }
    boolean solved = highs.run() == News.Kind.OPTIMAL;
    // Setting a run up takes about as long as an iteration for every so many entries.
    iterations += 1 + program.size() / 1500 + Math.max(0, highs.whole("simplex_iteration_count"));
    double[] found = solved ? highs.values() : new double[0];
    if (found.length > 0) {
      values = found;
    } else {
      Arrays.stream(columns).forEach(j -> highs.bound(j, program.lower()[j], program.upper()[j]));
    }
    return found.length > 0;
  }
}
