package org.neurosa.highs;

import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Minimise {@code cost · x} within the columns' bounds and the rows'.
 *
 * @param whole 1 for an integer column, and 0 for a continuous one
 * @param curved the true objective, where the linear one only estimates it from below
 */
public record Program(
    double[] cost,
    double[] lower,
    double[] upper,
    int[] whole,
    Matrix rows,
    double[] rowLower,
    double[] rowUpper,
    @Nullable Curved curved)
    implements Serializable {
  /**
   * The convex objective {@code cost · x + ½ xᵀQx} on the first columns and rows. The others serve
   * the estimate alone.
   *
   * @param hessian the lower triangle of Q by columns, each of which starts at the diagonal
   */
  public record Curved(double[] cost, Matrix hessian, int rows) implements Serializable {}

  public boolean hasIntegers() {
    return Arrays.stream(whole).anyMatch(kind -> kind == 1);
  }

  boolean hasReals() {
    return Arrays.stream(whole).anyMatch(kind -> kind == 0);
  }

  /** Returns it with each row allowed to be off by so much. */
  public Program widened(double by) {
    return new Program(
        cost,
        lower,
        upper,
        whole,
        rows,
        Arrays.stream(rowLower).map(bound -> bound - by).toArray(),
        Arrays.stream(rowUpper).map(bound -> bound + by).toArray(),
        curved);
  }

  /** Returns its columns, rows and entries. */
  public long size() {
    return (long) cost.length + rowLower.length + rows.index().length;
  }

  /** Returns it with no objective. */
  public Program withoutCost() {
    return new Program(
        new double[cost.length], lower, upper, whole, rows, rowLower, rowUpper, null);
  }
}
