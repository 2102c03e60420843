package org.neurosa;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;

/** Seeded random problems of the kinds with values, and their answers by enumeration. */
public final class Constrained {
  private Constrained() {}

  /** A solution by the definitions of docs/problems.md, with none of the engine's code. */
  public record Answer(List<Double> values, double objective) {}

  public static Problem random(ProblemKind kind, int size, long seed) {
    var random = new Random(seed * 7919 + size);
    ProblemBuilder builder = Problem.builder(kind).variables(size);
    if (kind == ProblemKind.MODEL) {
      model(builder, size, random);
    } else if (kind == ProblemKind.SAT) {
      clauses(builder, size, random);
    } else if (kind == ProblemKind.QAP) {
      builder.matrices(matrix(size, random), matrix(size, random));
    } else {
      double density = 0.2 + 0.6 * random.nextDouble();
      for (int u = 0; u < size; u++) {
        for (int v = 0; v < u; v++) {
          if (random.nextDouble() < density) {
            builder.term(u, v, random.nextInt(-2, 6));
          }
        }
      }
    }
    return (kind == ProblemKind.KCUT ? builder.groups(2 + random.nextInt(3)) : builder).build();
  }

  private static double[][] matrix(int size, Random random) {
    double[][] matrix = new double[size][];
    Arrays.setAll(matrix, i -> random.ints(size, -2, 9).asDoubleStream().toArray());
    return matrix;
  }

  private static void clauses(ProblemBuilder builder, int size, Random random) {
    int heaviest = random.nextBoolean() ? 1 : 9;
    boolean someHard = random.nextBoolean();
    for (int i = 0; i < 5 * size; i++) {
      int[] literals = random.ints(1 + random.nextInt(4), -size, size).toArray();
      if (someHard && i < size) {
        builder.hardClause(literals);
      } else {
        builder.softClause(1 + random.nextInt(heaviest), literals);
      }
    }
  }

  /** Its rows hold at a random point, or nearly so. */
  private static void model(ProblemBuilder builder, int size, Random random) {
    int bits = random.nextBoolean() ? size : random.nextInt(size + 1);
    double[] point = new double[size];
    for (int v = 0; v < size; v++) {
      int lower = v < bits ? 0 : random.nextInt(-3, 3);
      Domain domain =
          v < bits
              ? Domain.BINARY
              : random.nextInt(3) == 0
                  ? Domain.SPIN
                  : Domain.integer(lower, lower + random.nextInt(4));
      builder.domain(v, domain).linear(v, random.nextInt(-9, 10));
      point[v] = random.nextBoolean() ? domain.lower() : domain.upper();
    }
    IntFunction<int[]> factors = degree -> random.ints(degree, -bits, size).toArray();
    int degree = 1 + random.nextInt(4);
    for (int t = 0; t < size; t++) {
      builder.product(random.nextInt(-5, 6), factors.apply(1 + random.nextInt(degree)));
    }
    for (int r = random.nextInt(Math.max(2, size / 2) + 2); r > 0; r--) {
      Polynomial.Builder sum = Polynomial.builder();
      int shape = random.nextInt(5);
      if (shape == 0 && bits > 1) {
        random.ints(Math.min(bits, 6), 0, bits).distinct().forEach(v -> sum.add(1, v));
      } else {
        for (int t = 1 + random.nextInt(Math.min(size, 8)); t > 0; t--) {
          sum.add(
              random.nextInt(-4, 5) * (shape == 1 ? 0.25 : 1),
              factors.apply(shape == 2 ? 1 + random.nextInt(2) : 1));
        }
      }
      double load = value(sum.build(), point) + (random.nextInt(12) == 0 ? 1 : 0);
      double[] room = {0, 0, 2, Double.POSITIVE_INFINITY};
      builder.row(
          new Row(
              "r" + r,
              sum.build(),
              load - room[random.nextInt(4)],
              load + room[random.nextInt(4)]));
    }
    if (random.nextBoolean()) {
      builder.maximize();
    }
  }

  private static double value(Polynomial sum, double[] x) {
    double total = 0;
    for (int t = 0; t < sum.terms(); t++) {
      double term = sum.coefficient(t);
      for (int i = 0; i < sum.degree(t); i++) {
        term *= sum.factor(t, i) < 0 ? 1 - x[~sum.factor(t, i)] : x[sum.factor(t, i)];
      }
      total += term;
    }
    return total;
  }

  /** Returns the objective, or NaN if the values are not feasible. */
  public static double objective(Problem problem, double[] x) {
    ProblemKind kind = problem.kind();
    long distinct = Arrays.stream(x).distinct().count();
    double total =
        problem.offset()
            + value(problem.products(), x)
            + (kind == ProblemKind.COLOURING ? distinct : 0);
    boolean feasible = kind != ProblemKind.QAP || distinct == x.length;
    for (int i = 0; i < x.length; i++) {
      total += problem.linear(i) * x[i];
      for (int j = 0; kind == ProblemKind.QAP && j < x.length; j++) {
        total += problem.flow(i, j) * problem.distance((int) x[i] - 1, (int) x[j] - 1);
      }
    }
    for (int t = 0; t < problem.terms(); t++) {
      double a = x[problem.first(t)];
      double b = x[problem.second(t)];
      feasible &= kind != ProblemKind.COLOURING || a != b;
      total +=
          problem.weight(t)
              * (kind == ProblemKind.KCUT ? (a == b ? 0 : 1) : kind.isGraph() ? 0 : a * b);
    }
    for (Row row : problem.rows()) {
      double load = value(row.sum(), x);
      feasible &= load >= row.lower() && load <= row.upper();
    }
    return feasible ? total : Double.NaN;
  }

  /** Lists every feasible solution, best first. */
  public static List<Answer> enumerate(Problem problem) {
    var all = new ArrayList<Answer>();
    extend(problem, new double[problem.variables()], 0, all);
    all.sort(
        Comparator.comparingDouble(
            answer -> (problem.sense() == Sense.MAX ? -1 : 1) * answer.objective));
    return all;
  }

  private static void extend(Problem problem, double[] x, int v, List<Answer> all) {
    if (v == x.length) {
      double objective = objective(problem, x);
      if (!Double.isNaN(objective)) {
        all.add(new Answer(Arrays.stream(x).boxed().toList(), objective));
      }
      return;
    }
    Domain domain = problem.domain(v);
    double upper = problem.kind() == ProblemKind.COLOURING ? x.length : domain.upper();
    for (x[v] = domain.lower(); x[v] <= upper; x[v] += domain.type() == Domain.Type.SPIN ? 2 : 1) {
      extend(problem, x, v + 1, all);
    }
  }

  public static double[] values(Result result) {
    return result.values().stream().mapToDouble(value -> value).toArray();
  }
}
