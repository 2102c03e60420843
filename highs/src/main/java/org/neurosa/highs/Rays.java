package org.neurosa.highs;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Looks for a direction in which a program's cost falls without end. HiGHS's own search can miss
 * one, and then reports a bound that is false.
 */
final class Rays {
  /**
   * A direction has to keep each row, and lower the cost, to within this share of the sizes of
   * their terms.
   */
  private static final double ROUNDING = 1e-9;

  private Rays() {}

  static boolean exist(Highs highs, Program program) {
    double[] cost = program.cost();
    double[] lower = directions(program.lower(), -1);
    double[] upper = directions(program.upper(), 1);
    if (program.curved() != null
        || IntStream.range(0, cost.length)
            .allMatch(j -> cost[j] * (cost[j] > 0 ? lower[j] : upper[j]) == 0)) {
      return false;
    }
    var cone =
        new Program(
            cost,
            lower,
            upper,
            new int[cost.length],
            program.rows(),
            directions(program.rowLower(), Double.NEGATIVE_INFINITY),
            directions(program.rowUpper(), Double.POSITIVE_INFINITY),
            null);
    if (!highs.load(cone, cost, cone.rowLower().length, lower, upper, cone.whole())
        || highs.run() != News.Kind.OPTIMAL) {
      return false;
    }
    double[] found = highs.values();
    double[] ray =
        IntStream.range(0, found.length)
            .mapToDouble(j -> Math.max(lower[j], Math.min(upper[j], found[j])))
            .toArray();
    var objective =
        new Matrix(new int[] {0, cost.length}, IntStream.range(0, cost.length).toArray(), cost);
    return ray.length > 0
        && sign(objective, 0, ray) < 0
        && IntStream.range(0, cone.rowLower().length)
            .allMatch(
                r ->
                    sign(cone.rows(), r, ray) >= cone.rowLower()[r]
                        && sign(cone.rows(), r, ray) <= cone.rowUpper()[r]);
  }

  private static double[] directions(double[] bounds, double open) {
    return Arrays.stream(bounds).map(bound -> Double.isInfinite(bound) ? open : 0).toArray();
  }

  private static double sign(Matrix matrix, int line, double[] ray) {
    double sum = 0;
    double size = 0;
    for (int k = matrix.first()[line]; k < matrix.first()[line + 1]; k++) {
      sum += matrix.value()[k] * ray[matrix.index()[k]];
      size += Math.abs(matrix.value()[k] * ray[matrix.index()[k]]);
    }
    return Math.abs(sum) <= ROUNDING * size ? 0 : Math.signum(sum);
  }
}
