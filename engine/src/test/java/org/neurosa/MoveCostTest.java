package org.neurosa;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class MoveCostTest {
  private static final Options ONE_PE = Options.defaults().withSeed(1).withPes(1);

  @ParameterizedTest
  @EnumSource(names = {"MAXCUT", "MIS", "CLIQUE", "QUBO", "ISING", "MODEL", "SAT"})
  void anOrdinaryRunFindsTheBestSumOfObjectiveAndMoves(ProblemKind kind) {
    var random = new Random(kind.ordinal());
    for (int seed = 0; seed < 12; seed++) {
      Problem problem =
          kind.hasValues()
              ? Constrained.random(kind, 6, seed)
              : Instances.random(kind, 8, 0.5, random, () -> random.nextInt(1, 9));
      double[] anchor =
          IntStream.range(0, problem.variables())
              .mapToDouble(
                  v -> random.nextBoolean() ? problem.domain(v).lower() : problem.domain(v).upper())
              .toArray();
      double cost = random.nextInt(1, 12) / 4.0;
      double lowest = lowest(problem, anchor, cost, new double[anchor.length], 0);
      Result result =
          new Solver(
                  ONE_PE
                      .withMoveCost(cost)
                      .withInitial(
                          new Assignment(
                              "", problem.labels(), Arrays.stream(anchor).boxed().toList())))
              .solve(problem);
      double[] values =
          kind.hasValues() ? Constrained.values(result) : problem.values(result.assignment());
      assertThat(result.objective()).isEqualTo(problem.objective(values));
      assertThat(result.moved()).isEqualTo(moved(anchor, values));
      assertThat(total(problem, anchor, cost, values)).as("seed " + seed).isEqualTo(lowest);
      assertThat(result.status())
          .isEqualTo(Double.isFinite(lowest) ? Status.OPTIMAL : Status.INFEASIBLE);
    }
  }

  private static int moved(double[] anchor, double[] values) {
    return (int) IntStream.range(0, values.length).filter(v -> values[v] != anchor[v]).count();
  }

  private static double total(Problem problem, double[] anchor, double cost, double[] values) {
    return problem.violations(values).isEmpty()
        ? (problem.sense() == Sense.MAX ? -1 : 1) * problem.objective(values)
            + cost * moved(anchor, values)
        : Double.POSITIVE_INFINITY;
  }

  private static double lowest(
      Problem problem, double[] anchor, double cost, double[] values, int next) {
    if (next == values.length) {
      return total(problem, anchor, cost, values);
    }
    double lowest = Double.POSITIVE_INFINITY;
    Domain domain = problem.domain(next);
    for (values[next] = domain.lower();
        values[next] <= domain.upper();
        values[next] += domain.equals(Domain.SPIN) ? 2 : 1) {
      lowest = Math.min(lowest, lowest(problem, anchor, cost, values, next + 1));
    }
    return lowest;
  }

  @Test
  void aMoveCostNeedsAnAnswerToCountFrom() {
    assertThatThrownBy(() -> new Solver(ONE_PE.withMoveCost(1)).solve(Instances.torus(4, 1)))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("initial");
  }
}
