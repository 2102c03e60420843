package org.neurosa;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * A random mixed model, and its verdict by enumeration in exact arithmetic. Reals are eliminated as
 * Fourier and Motzkin did.
 */
final class TinyModel {
  private static final double ANY = Double.POSITIVE_INFINITY;

  final Problem problem;

  /** Each says {@code Σ a·x ≤ b}, with b last. The first of its variables is the cost. */
  private final List<Side> sides = new ArrayList<>();

  private final List<Domain> domains = new ArrayList<>();
  private final Random random;
  private final int integers;

  /** An inequality, which holds only while the bit {@code when} is 1 if that is not negative. */
  private record Side(String name, BigDecimal[] numbers, int when) {}

  TinyModel(long seed) {
    random = new Random(seed * 7919);
    integers = random.nextInt(7);
    int reals = random.nextInt(integers == 0 ? 1 : 0, 4);
    for (int v = 0; v < integers + reals; v++) {
      double lower = random.nextInt(-3, 2);
      domains.add(
          v < integers
              ? (random.nextInt(3) > 0
                  ? Domain.BINARY
                  : Domain.integer(lower, lower + random.nextInt(2, 5)))
              : Domain.continuous(
                  random.nextInt(3) == 0 ? -ANY : lower,
                  random.nextInt(3) == 0 ? ANY : lower + random.nextInt(1, 40) / 2.0));
    }
    ProblemBuilder builder = Problem.builder(ProblemKind.MODEL).variables(domains.size());
    boolean maximises = random.nextBoolean();
    double[] costs = numbers();
    for (int v = 0; v < costs.length; v++) {
      builder.domain(v, domains.get(v)).linear(v, maximises ? -costs[v] : costs[v]);
      double[] unit = new double[costs.length];
      unit[v] = 1;
      addSides("", unit, domains.get(v).lower(), domains.get(v).upper(), -1);
    }
    addSides("", costs, -ANY, 0, -1);
    sides.get(sides.size() - 1).numbers[0] = BigDecimal.ONE.negate();
    for (int r = random.nextInt(1, 6); r > 0; r--) {
      addRow(builder, "r" + r);
    }
    problem = (maximises ? builder.maximize() : builder).build();
  }

  private double[] numbers() {
    int parts = random.nextBoolean() ? 1 : 4;
    return domains.stream()
        .mapToDouble(
            unused ->
                random.nextInt(4) == 0 ? 0 : (double) random.nextInt(-9 * parts, 9 * parts) / parts)
        .toArray();
  }

  private void addRow(ProblemBuilder builder, String name) {
    double[] weights = numbers();
    double bound = random.nextInt(-8, 24) / 2.0;
    int bit = integers == 0 ? -1 : random.nextInt(integers);
    int form = random.nextInt(bit >= 0 && domains.get(bit).equals(Domain.BINARY) ? 10 : 5);
    double lower =
        form == 0
            ? bound - random.nextInt(1, 9)
            : form == 1 && random.nextBoolean() ? bound : form == 2 ? -bound : -ANY;
    double upper = form == 2 ? ANY : bound;
    if (form >= 5 && form < 9) {
      double big = Math.pow(10, random.nextInt(3, 9));
      weights[bit] = form % 2 == 0 ? big : -big;
      upper += Math.max(0, weights[bit]);
    }
    Polynomial.Builder sum = Polynomial.builder();
    IntStream.range(0, weights.length)
        .filter(v -> weights[v] != 0)
        .forEach(v -> sum.add(weights[v], v));
    var row = new Row(name, sum.build(), lower, upper);
    if (form == 9) {
      builder.indicator(bit, row);
    } else {
      builder.row(row);
    }
    addSides(name, weights, lower, upper, form == 9 ? bit : -1);
  }

  private void addSides(String name, double[] weights, double lower, double upper, int when) {
    for (int side = -1; side <= 1; side += 2) {
      double bound = side > 0 ? upper : -lower;
      if (Double.isFinite(bound)) {
        var numbers = new BigDecimal[weights.length + 2];
        numbers[0] = BigDecimal.ZERO;
        for (int v = 0; v < weights.length; v++) {
          numbers[v + 1] = new BigDecimal(side * weights[v]);
        }
        numbers[weights.length + 1] = new BigDecimal(bound);
        sides.add(new Side(name, numbers, when));
      }
    }
  }

  /**
   * Returns the lowest cost under the rows that a test lets through: +∞ if nothing is feasible, and
   * −∞ if there is no lowest.
   */
  double lowestCost(Predicate<String> rows) {
    return lowestCost(new int[integers], 0, rows);
  }

  private double lowestCost(int[] values, int next, Predicate<String> rows) {
    if (next == integers) {
      return withIntegers(values, rows);
    }
    double lowest = ANY;
    for (values[next] = (int) domains.get(next).lower();
        values[next] <= domains.get(next).upper();
        values[next]++) {
      lowest = Math.min(lowest, lowestCost(values, next + 1, rows));
    }
    return lowest;
  }

  private double withIntegers(int[] values, Predicate<String> rows) {
    int last = domains.size() + 1;
    List<BigDecimal[]> system = new ArrayList<>();
    for (Side side : sides) {
      if ((side.name.isEmpty() || rows.test(side.name))
          && (side.when < 0 || values[side.when] == 1)) {
        BigDecimal[] numbers = side.numbers.clone();
        for (int v = 0; v < integers; v++) {
          numbers[last] =
              numbers[last].subtract(numbers[v + 1].multiply(BigDecimal.valueOf(values[v])));
        }
        system.add(numbers);
      }
    }
    for (int column = integers + 1; column < last; column++) {
      system = eliminated(system, column);
    }
    double lowest = -ANY;
    for (BigDecimal[] numbers : system) {
      if (numbers[0].signum() < 0) {
        lowest =
            Math.max(
                lowest, numbers[last].divide(numbers[0], MathContext.DECIMAL128).doubleValue());
      } else if (numbers[last].signum() < 0) {
        return ANY;
      }
    }
    return lowest;
  }

  private static List<BigDecimal[]> eliminated(List<BigDecimal[]> system, int column) {
    var next = new ArrayList<BigDecimal[]>();
    for (BigDecimal[] a : system) {
      if (a[column].signum() == 0) {
        next.add(a);
      }
      for (BigDecimal[] b : system) {
        if (a[column].signum() > 0 && b[column].signum() < 0) {
          next.add(
              IntStream.range(0, a.length)
                  .mapToObj(i -> b[i].multiply(a[column]).subtract(a[i].multiply(b[column])))
                  .toArray(BigDecimal[]::new));
        }
      }
    }
    return next;
  }

  /**
   * Returns the names of the rows that some values break by the manual's rule, in exact arithmetic.
   */
  Set<String> broken(double[] values) {
    var names = new TreeSet<String>();
    for (Side side : sides) {
      BigDecimal excess = side.numbers[values.length + 1].negate();
      double size = 0;
      double largest = excess.abs().doubleValue();
      for (int v = 0; v < values.length; v++) {
        BigDecimal term = side.numbers[v + 1].multiply(new BigDecimal(values[v]));
        excess = excess.add(term);
        size += term.abs().doubleValue();
        largest = Math.max(largest, side.numbers[v + 1].abs().doubleValue());
      }
      if (!side.name.isEmpty()
          && (side.when < 0 || values[side.when] == 1)
          && excess.doubleValue() > Math.max(1e-6 * Math.min(1, largest), 1e-12 * size)) {
        names.add(side.name);
      }
    }
    return names;
  }

  /**
   * Draws values on a grid of quarters, so that a row is either kept or broken by far more than any
   * tolerance.
   */
  double[] anyValues() {
    return domains.stream()
        .mapToDouble(
            domain ->
                Math.max(
                    domain.lower(),
                    Math.min(
                        domain.upper(),
                        domain.isWhole() ? random.nextInt(-3, 4) : random.nextInt(-20, 20) / 4.0)))
        .toArray();
  }
}
