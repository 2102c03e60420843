package org.neurosa;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs with a fixed seed and work, which reach a planted optimum only if the search is sound. */
class PlantedTest {
  private static void assertReaches(Problem problem, double optimum, long sweeps) {
    Result result =
        new Solver(Options.defaults().withSeed(1).withPes(2).withSweeps(sweeps).withTarget(optimum))
            .solve(problem);
    assertThat(result.feasible()).isTrue();
    assertThat(result.objective()).isEqualTo(optimum);
  }

  @ParameterizedTest
  @ValueSource(ints = {400, 20_000})
  void aCliqueIsFoundBesideADenseCore(int vertices) {
    Problem problem = Planted.clique(vertices).problem();
    assertReaches(problem, 25, 200);
    Result pinned =
        new Solver(
                Options.defaults()
                    .withSeed(1)
                    .withPes(2)
                    .withSweeps(200)
                    .withTop(3)
                    .withFixedValues(Map.of("1", 1, "2", 0)))
            .solve(problem);
    assertThat(pinned.assignment()).startsWith("10" + "1".repeat(23));
    assertThat(pinned.solutions().stream().map(Solution::objective))
        .containsExactly(24.0, 23.0, 23.0);
  }

  static Stream<Arguments> families() {
    return Stream.of(
        Arguments.of(Planted.clauses(), 8000),
        Arguments.of(Planted.colouring(), 3000),
        Arguments.of(Planted.threeParts(), 1000),
        Arguments.of(Planted.assignment(40), 1500),
        Arguments.of(Planted.knapsack(), 1000));
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("families")
  void thePortfolioReachesThePlantedOptimum(Planted planted, int sweeps) {
    assertReaches(planted.problem(), planted.optimum(), sweeps);
  }

  /** The shortest tour of cities on a circle goes around it. */
  @ParameterizedTest
  @ValueSource(doubles = {1, 100})
  void aTourWrittenWithPenaltiesIsFoundAtAnyPenalty(double timesLongestEdge) {
    int n = 20;
    double[] angles = new Random(1).doubles(n, 0, 2 * Math.PI).sorted().toArray();
    double[][] distance = new double[n][n];
    double penalty = timesLongestEdge * 2000;
    ProblemBuilder builder =
        Problem.builder(ProblemKind.QUBO).variables(n * n).offset(2 * n * penalty);
    for (int city = 0; city < n; city++) {
      for (int other = 0; other < n; other++) {
        distance[city][other] =
            Math.rint(2000 * Math.abs(Math.sin((angles[city] - angles[other]) / 2)));
        builder.linear(city * n + other, -2 * penalty);
        for (int stop = 0; other != city && stop < n; stop++) {
          builder
              .term(city * n + stop, other * n + stop, penalty)
              .term(stop * n + city, stop * n + other, penalty);
          builder.term(city * n + stop, other * n + (stop + 1) % n, distance[city][other]);
        }
      }
    }
    assertReaches(
        builder.build(),
        IntStream.range(0, n).mapToDouble(city -> distance[city][(city + 1) % n]).sum(),
        1000);
  }
}
