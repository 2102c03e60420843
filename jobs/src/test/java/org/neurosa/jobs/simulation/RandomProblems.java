package org.neurosa.jobs.simulation;

import java.util.Random;
import java.util.stream.Stream;
import org.neurosa.Domain;
import org.neurosa.Polynomial;
import org.neurosa.Problem;
import org.neurosa.ProblemBuilder;
import org.neurosa.ProblemKind;
import org.neurosa.Row;

/** Problems that no run proves to be solved, so that none ends before its limit. */
final class RandomProblems {
  private static final int SIZE = 60;

  private RandomProblems() {}

  static Problem of(ProblemKind kind, Random random) {
    ProblemBuilder problem = Problem.builder(kind).variables(SIZE);
    return switch (kind) {
      case MODEL -> model(problem, random).build();
      case SAT -> clauses(problem, random).build();
      case QAP -> problem.matrices(matrix(random), matrix(random)).build();
      case KCUT -> graph(problem.groups(3), random).build();
      case COLOURING, MAXCUT, MIS, CLIQUE, QUBO, ISING -> graph(problem, random).build();
    };
  }

  /** Its rows are equations around a hidden answer, so the first states are infeasible. */
  private static ProblemBuilder model(ProblemBuilder problem, Random random) {
    int[] hidden = random.ints(SIZE, -2, 6).toArray();
    for (int v = 0; v < SIZE; v++) {
      problem.domain(v, Domain.integer(-2, 5)).term(v, random.nextInt(SIZE), random.nextInt(-9, 9));
    }
    for (int row = 0; row < SIZE / 4; row++) {
      Polynomial.Builder sum = Polynomial.builder();
      int side = 0;
      for (int v : random.ints(8, 0, SIZE).toArray()) {
        int coefficient = random.nextInt(1, 9);
        sum.add(coefficient, v);
        side += coefficient * hidden[v];
      }
      problem.row(Row.equalTo("row " + row, sum.build(), side));
    }
    return problem;
  }

  private static ProblemBuilder clauses(ProblemBuilder problem, Random random) {
    for (int clause = 0; clause < 2 * SIZE; clause++) {
      problem.hardClause(random.ints(3, -SIZE, SIZE).toArray());
      problem.softClause(random.nextInt(1, 9), random.nextInt(-SIZE, SIZE));
    }
    return problem;
  }

  private static ProblemBuilder graph(ProblemBuilder problem, Random random) {
    for (int edge = 0; edge < SIZE * SIZE / 3; edge++) {
      problem.term(random.nextInt(SIZE), random.nextInt(SIZE), 1);
    }
    return problem;
  }

  private static double[][] matrix(Random random) {
    return Stream.generate(() -> random.ints(SIZE, 0, 9).asDoubleStream().toArray())
        .limit(SIZE)
        .toArray(double[][]::new);
  }
}
