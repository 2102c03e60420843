package org.neurosa;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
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

  /**
   * Random edges make no clique of more than four, and a core of 60 with 80% of its edges none of
   * 25.
   */
  @ParameterizedTest
  @ValueSource(ints = {400, 20_000})
  void aCliqueIsFoundBesideADenseCore(int vertices) {
    var random = new Random(1);
    ProblemBuilder builder = Problem.builder(ProblemKind.CLIQUE).variables(vertices);
    for (int u = 0; u < vertices; u++) {
      builder.term(u, random.nextInt(vertices), 1).term(u, random.nextInt(vertices), 1);
      for (int v = u < 25 ? 0 : 25; u < 85 && v < u; v++) {
        if (u < 25 || random.nextDouble() < 0.8) {
          builder.term(u, v, 1);
        }
      }
    }
    Problem problem = builder.build();
    assertReaches(problem, 25, 200);
    Result pinned =
        new Solver(
                Options.defaults()
                    .withSweeps(200)
                    .withTop(3)
                    .withFixedValues(Map.of("1", 1, "2", 0)))
            .solve(problem);
    assertThat(pinned.assignment()).startsWith("10" + "1".repeat(23));
    assertThat(pinned.solutions().stream().map(Solution::objective))
        .containsExactly(24.0, 23.0, 23.0);
  }

  @Test
  void plantedClausesAreAllSatisfied() {
    var random = new Random(1);
    ProblemBuilder builder = Problem.builder(ProblemKind.SAT).variables(3000);
    int[] hidden = random.ints(3000, 0, 2).toArray();
    for (int clauses = 0; clauses < 12_000; ) {
      int[] literals = random.ints(3, -3000, 3000).toArray();
      long holding =
          Arrays.stream(literals).filter(l -> l < 0 ? hidden[~l] == 0 : hidden[l] == 1).count();
      // With the mirror image a solution too, the literals' signs give nothing away.
      if (holding == 1 || holding == 2) {
        builder.softClause(1, literals);
        clauses++;
      }
    }
    assertReaches(builder.build(), 0, 8000);
  }

  @Test
  void aPlantedColouringIsFound() {
    var random = new Random(1);
    ProblemBuilder builder = Problem.builder(ProblemKind.COLOURING).variables(300);
    for (int u = 0; u < 300; u++) {
      for (int v = 0; v < u; v++) {
        if (u < 12 || (u % 12 != v % 12 && random.nextDouble() < 0.3)) {
          builder.term(u, v, 1);
        }
      }
    }
    assertReaches(builder.build(), 12, 3000);
  }

  @Test
  void aGraphOfThreePartsIsCutWhole() {
    var random = new Random(1);
    ProblemBuilder builder = Problem.builder(ProblemKind.KCUT).variables(3000).groups(3);
    for (int edge = 0; edge < 15_000; edge++) {
      int u = random.nextInt(3000);
      builder.term(u, 3 * random.nextInt(1000) + (u + 1) % 3, 1);
    }
    assertReaches(builder.build(), 15_000, 1000);
  }

  /** The cost is lowest where the heaviest flows meet the shortest distances, as they do here. */
  @Test
  void aPlantedAssignmentIsFound() {
    var random = new Random(1);
    int n = 40;
    List<Integer> place = new ArrayList<>(IntStream.range(0, n).boxed().toList());
    Collections.shuffle(place, random);
    double[][] flows = new double[n][n];
    double[][] distances = new double[n][n];
    double optimum = 0;
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < i; j++) {
        int distance = random.nextInt(100);
        distances[place.get(i)][place.get(j)] = distance;
        distances[place.get(j)][place.get(i)] = distance;
        flows[i][j] = 100 - distance;
        optimum += distance * flows[i][j];
      }
    }
    assertReaches(
        Problem.builder(ProblemKind.QAP).matrices(flows, distances).build(), optimum, 1500);
  }

  /**
   * Each item is worth a price for what it uses, less a loss if it is not among the planted ones.
   */
  @Test
  void aPlantedKnapsackIsFilled() {
    var random = new Random(1);
    ProblemBuilder builder = Problem.builder(ProblemKind.MODEL).variables(200).maximize();
    double optimum = 0;
    for (int r = 0; r < 8; r++) {
      Polynomial.Builder load = Polynomial.builder();
      double capacity = 0;
      for (int item = 0; item < 200; item++) {
        int use = random.nextInt(1, 100);
        load.add(use, item);
        builder.linear(item, use - (r == 0 && item % 3 != 0 ? random.nextInt(1, 40) : 0));
        capacity += item % 3 == 0 ? use : 0;
      }
      builder.row(Row.atMost("r" + r, load.build(), capacity));
      optimum += capacity;
    }
    assertReaches(builder.build(), optimum, 1000);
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
