package org.neurosa.engine.exact;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.neurosa.engine.terms.Sparse;
import org.neurosa.highs.Matrix;
import org.neurosa.highs.Program;

/**
 * Collects the columns and rows of a {@link Program}, and scales them to where HiGHS's absolute
 * tolerances fit.
 */
final class ProgramBuilder {
  /**
   * HiGHS is not believed where a row's coefficients differ by more than this, or where any number
   * is larger.
   */
  private static final double WIDEST_RATIO = 1e10;

  private static final double LARGEST = 1e13;

  /** Smaller coefficients, and longer rows, are left to HiGHS's own presolve. */
  private static final double BIG = 1e5;

  private static final int LONGEST_TIGHTENED = 1000;

  /** The largest cost is scaled to lie between 1 and this. */
  private static final double LARGEST_COST = 0x1p24;

  /** Ten times HiGHS's tolerance for a cost. */
  private static final double LEAST_COST = 1e-6;

  private static final double NEGLIGIBLE_COST = 1e-10;

  private double[] cost = new double[16];
  private double[] lower = new double[16];
  private double[] upper = new double[16];
  private int[] whole = new int[16];
  private int columns;
  private final Sparse.Builder open = new Sparse.Builder(0);
  private final Sparse.Builder rows = new Sparse.Builder(0);
  private final DoubleStream.Builder rowLower = DoubleStream.builder();
  private final DoubleStream.Builder rowUpper = DoubleStream.builder();
  private int rowCount;
  private boolean wellScaled = true;
  private double largestOnIntegers = 1;

  int column(double least, double most, boolean integer) {
    if (columns == cost.length) {
      cost = Arrays.copyOf(cost, 2 * columns);
      lower = Arrays.copyOf(lower, 2 * columns);
      upper = Arrays.copyOf(upper, 2 * columns);
      whole = Arrays.copyOf(whole, 2 * columns);
    }
    lower[columns] = least;
    upper[columns] = most;
    whole[columns] = integer ? 1 : 0;
    wellScaled &= isModest(least) && isModest(most);
    return columns++;
  }

  int columns() {
    return columns;
  }

  int rows() {
    return rowCount;
  }

  boolean hasIntegers() {
    return Arrays.stream(whole, 0, columns).anyMatch(kind -> kind == 1);
  }

  void addCost(int column, double weight) {
    cost[column] += weight;
  }

  double[] costs() {
    return Arrays.copyOf(cost, columns);
  }

  /** Adds an entry to the open row. */
  ProgramBuilder add(int column, double weight) {
    open.add(column, weight);
    return this;
  }

  void endRow(double least, double most) {
    Sparse line = open.takeLine();
    double bound =
        Double.isInfinite(least)
            ? tighten(line, 1, most)
            : Double.isInfinite(most) ? tighten(line, -1, least) : 0;
    double largest = 0;
    double smallest = Double.POSITIVE_INFINITY;
    for (double value : line.value) {
      largest = Math.max(largest, Math.abs(value));
      smallest = Math.min(smallest, Math.abs(value));
    }
    double scale = largest > 0 && largest < 1 ? Math.scalb(1.0, -Math.getExponent(largest)) : 1;
    for (int k = 0; k < line.index.length; k++) {
      rows.add(line.index[k], scale * line.value[k]);
      largestOnIntegers =
          Math.max(largestOnIntegers, whole[line.index[k]] * Math.abs(line.value[k]) / smallest);
    }
    rows.endLine();
    rowCount++;
    rowLower.add(scale * (Double.isInfinite(most) && Double.isFinite(least) ? bound : least));
    rowUpper.add(scale * (Double.isInfinite(least) ? bound : most));
    wellScaled &=
        largest <= LARGEST
            && largest <= WIDEST_RATIO * smallest
            && isModest(scale * least)
            && isModest(scale * most);
  }

  /** HiGHS takes a bound from 1e20 on for infinite. */
  private static boolean isModest(double bound) {
    return Double.isInfinite(bound) || Math.abs(bound) < 1e19;
  }

  /**
   * Cuts down the coefficients of bits in {@code side · row ≤ side · bound} that are larger than it
   * takes to make the row hold whatever the others do. Returns the new bound.
   */
  private double tighten(Sparse line, int side, double bound) {
    double result = bound;
    for (int k = 0; k < line.index.length && Double.isFinite(bound); k++) {
      int j = line.index[k];
      if (Math.abs(line.value[k]) >= BIG
          && whole[j] == 1
          && lower[j] == 0
          && upper[j] == 1
          && line.index.length <= LONGEST_TIGHTENED) {
        // Summing the others afresh keeps their digits beside the large coefficient.
        double others = 0;
        for (int i = 0; i < line.index.length; i++) {
          double weight = side * line.value[i];
          others +=
              i == k ? 0 : weight * (weight > 0 ? upper[line.index[i]] : lower[line.index[i]]);
        }
        double weight = side * line.value[k];
        double tightest = side * result - Math.max(0, weight);
        double needed = others - tightest;
        if (needed > 0 && needed < Math.abs(weight)) {
          line.value[k] = side * Math.copySign(needed, weight);
          result = weight > 0 ? side * others : result;
        }
      }
    }
    return result;
  }

  boolean isWellScaled() {
    return wellScaled;
  }

  /**
   * Returns the most that the costs below HiGHS's tolerance can add up to, which its bounds may
   * overlook.
   */
  double overlooked(double scale) {
    return IntStream.range(0, columns)
        .filter(j -> cost[j] != 0 && Math.abs(scale * cost[j]) < LEAST_COST)
        .mapToDouble(j -> Math.abs(cost[j]) * (upper[j] - lower[j]))
        .sum();
  }

  /** Returns how many times the smallest coefficient of its row that of an integer is at most. */
  double largestOnIntegers() {
    return largestOnIntegers;
  }

  /**
   * Returns the power of two by which to multiply costs whose largest is this. It lifts the small
   * ones into view where it can.
   */
  double scaleOfCosts(double largest) {
    if (largest == 0) {
      return 1;
    }
    double usual =
        Math.scalb(
            1.0,
            Math.getExponent(Math.max(1, Math.min(LARGEST_COST, largest)))
                - Math.getExponent(largest));
    for (double scale = usual; scale * largest < 2 * LARGEST_COST; scale *= 2) {
      if (usual * overlooked(scale) <= NEGLIGIBLE_COST) {
        return scale;
      }
    }
    return usual;
  }

  Program build(double scale, Program.@Nullable Curved curved) {
    Sparse matrix = rows.build();
    return new Program(
        Arrays.stream(cost, 0, columns).map(weight -> scale * weight).toArray(),
        Arrays.copyOf(lower, columns),
        Arrays.copyOf(upper, columns),
        Arrays.copyOf(whole, columns),
        new Matrix(matrix.first, matrix.index, matrix.value),
        rowLower.build().toArray(),
        rowUpper.build().toArray(),
        curved);
  }
}
