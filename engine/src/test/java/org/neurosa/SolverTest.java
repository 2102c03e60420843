package org.neurosa;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.neurosa.engine.kernel.KernelChoice;
import org.neurosa.engine.run.LocalLoop;

class SolverTest {
  private static final Options SHORT = Options.defaults().withSeed(1).withPes(2).withSweeps(1500);

  private static Result solve(Problem problem, Options options) {
    return new Solver(options).solve(problem);
  }

  private static Problem random(ProblemKind kind, int variables, long seed) {
    var random = new Random(seed);
    boolean real = seed % 2 == 0;
    return Instances.random(
        kind,
        variables,
        random.nextDouble(),
        random,
        () -> (real ? random.nextGaussian() : random.nextInt(-3, 4)) + (kind.isSet() ? 1 : 0));
  }

  @ParameterizedTest
  @EnumSource(names = {"MAXCUT", "MIS", "CLIQUE", "QUBO", "ISING"})
  void randomProblemsReachTheirBruteForceOptimum(ProblemKind kind) {
    for (int seed = 0; seed < 32; seed++) {
      Problem problem = random(kind, 1 + seed / 2, seed);
      double optimum = Instances.enumerate(problem).get(0).objective();
      for (Mapping mapping : List.of(Mapping.ENSEMBLE, Mapping.PARTITIONED)) {
        Result result = solve(problem, SHORT.withMapping(mapping).withTarget(optimum));
        assertThat(result.objective()).as("seed " + seed).isCloseTo(optimum, within(1e-9));
        assertThat(problem.objective(result.assignment())).isEqualTo(result.objective());
        assertThat(Oracle.objective(problem, result.assignment())).isEqualTo(result.objective());
        assertThat(Oracle.isFeasible(problem, result.assignment())).isTrue();
      }
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"MAXCUT", "MIS", "CLIQUE", "QUBO", "ISING"})
  void pinnedVariablesKeepTheirValuesAndTheRestIsOptimal(ProblemKind kind) {
    for (int seed = 0; seed < 8; seed++) {
      Problem problem = random(kind, 10, seed);
      Solution expected =
          Instances.enumerate(problem).stream()
              .filter(s -> s.assignment().charAt(2) == '1' && s.assignment().charAt(6) == '0')
              .findFirst()
              .orElseThrow();
      Result result = solve(problem, SHORT.withFixedValues(Map.of("3", 1, "7", 0)));
      assertThat(result.assignment()).matches("..1...0...");
      assertThat(result.objective()).isCloseTo(expected.objective(), within(1e-9));
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"MAXCUT", "MIS", "CLIQUE", "QUBO", "ISING"})
  void topListsTheBestDistinctSolutions(ProblemKind kind) {
    Problem problem = random(kind, 10, 4);
    List<Double> expected =
        Instances.enumerate(problem).stream()
            .filter(s -> kind != ProblemKind.MAXCUT || s.assignment().startsWith("0"))
            .filter(s -> !kind.isSet() || !holdsWeightlessVertex(problem, s.assignment()))
            .map(Solution::objective)
            .limit(5)
            .toList();
    Result result = solve(problem, SHORT.withTop(5));
    assertThat(result.solutions().stream().map(Solution::objective)).isEqualTo(expected);
    assertThat(result.solutions().get(0).assignment()).isEqualTo(result.assignment());
  }

  private static boolean holdsWeightlessVertex(Problem problem, String set) {
    for (int v = 0; v < set.length(); v++) {
      if (set.charAt(v) == '1' && problem.linear(v) <= 0) {
        return true;
      }
    }
    return false;
  }

  @ParameterizedTest
  @EnumSource(names = {"MAXCUT", "MIS", "CLIQUE", "QUBO", "ISING"})
  void scalingAllWeightsByAPowerOfTwoKeepsTheAssignment(ProblemKind kind) {
    var assignments = new ArrayList<String>();
    for (double scale : new double[] {1, 0x1p-30, 0x1p30}) {
      var random = new Random(3);
      Problem problem =
          Instances.random(kind, 150, 0.04, random, () -> scale * (0.5 + random.nextGaussian()));
      assignments.add(solve(problem, SHORT.withSweeps(30)).assignment());
    }
    assertThat(assignments).containsOnly(assignments.get(0));
  }

  @ParameterizedTest
  @EnumSource(names = {"ENSEMBLE", "PARTITIONED"})
  void thePlainKernelGivesTheSameAssignment(Mapping mapping) {
    for (Problem problem : List.of(Instances.torus(20, 1), random(ProblemKind.QUBO, 80, 6))) {
      Options options = SHORT.withMapping(mapping).withSweeps(200);
      Result fast = solve(problem, options);
      Result plain =
          new LocalLoop(
                  LocalLoop.plan("local", problem, options),
                  (snapshot, gained) -> {},
                  KernelChoice.PLAIN)
              .run(() -> false);
      assertThat(fast.kernel()).startsWith("vector");
      assertThat(plain.kernel()).startsWith("plain");
      assertThat(plain.assignment()).isEqualTo(fast.assignment());
      assertThat(plain.foundAtRound()).isEqualTo(fast.foundAtRound());
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"ENSEMBLE", "PARTITIONED"})
  void aRunThatTimeEndedCanBeReplayedWithItsSweeps(Mapping mapping) {
    Problem problem = Instances.signed(1500, 0.004, 1);
    Options options = Options.defaults().withSeed(5).withPes(3).withMapping(mapping);
    Result timed = solve(problem, options.withTimeLimit(Duration.ofMillis(400)));
    if (timed.sweeps() == 0) {
      // A pause of the JVM has taken all its time.
      timed = solve(problem, options.withTimeLimit(Duration.ofSeconds(4)));
    }
    Result replayed = solve(problem, options.withSweeps(timed.sweeps()));
    assertThat(timed.stopReason()).isEqualTo(StopReason.TIME_LIMIT);
    assertThat(replayed.stopReason()).isEqualTo(StopReason.WORK_LIMIT);
    assertThat(replayed.assignment()).isEqualTo(timed.assignment());
  }

  @Test
  void largePenaltiesDoNotDrownSmallCosts() {
    var random = new Random(1);
    ProblemBuilder builder = Problem.builder(ProblemKind.QUBO).variables(60);
    double optimum = 0;
    for (int group = 0; group < 60; group += 6) {
      double cheapest = 1;
      for (int v = group; v < group + 6; v++) {
        double cost = random.nextInt(1, 1000) * 1e-6;
        cheapest = Math.min(cheapest, cost);
        builder.linear(v, cost - 1e6);
        for (int u = group; u < v; u++) {
          builder.term(u, v, 2e6);
        }
      }
      builder.offset(1e6);
      optimum += cheapest;
    }
    assertThat(solve(builder.build(), SHORT).objective()).isCloseTo(optimum, within(1e-8));
  }

  @Test
  void aWarmStartIsMatchedByLabelAndStaysOnTies() {
    Problem path =
        Problem.builder(ProblemKind.MIS)
            .term("a", "b", 1)
            .term("b", "c", 1)
            .term("c", "d", 1)
            .build();
    for (String optimum : List.of("1010", "0101", "1001")) {
      var initial =
          new Assignment(
              "1" + new StringBuilder(optimum).reverse(),
              List.of("gone", "d", "c", "b", "a"),
              List.of());
      assertThat(solve(path, SHORT.withInitial(initial)).assignment()).isEqualTo(optimum);
    }
  }

  @Test
  void aWarmStartChangesOnlyWhereThatGains() {
    ProblemBuilder pairs = Problem.builder(ProblemKind.MAXCUT).variables(42);
    for (int v = 0; v < 42; v += 2) {
      pairs.term(v, v + 1, 1);
    }
    String solved = "0110".repeat(10);
    Result result =
        solve(pairs.build(), SHORT.withInitial(new Assignment(solved, List.of(), List.of())));
    assertThat(result.objective()).isEqualTo(21);
    assertThat(result.assignment()).startsWith(solved);
    assertThat(result.warnings()).singleElement().asString().contains("2 of the 42");
  }

  @Test
  void everySnapshotOfASetIsFeasibleAndGainsOnlyRise() {
    var random = new Random(2);
    Problem problem = Instances.random(ProblemKind.MIS, 400, 0.03, random, random::nextDouble);
    var gains = new ArrayList<Snapshot>();
    var infeasible = new Assignment("1".repeat(400), List.of(), List.of());
    Result result = new Solver(SHORT.withInitial(infeasible)).onGain(gains::add).solve(problem);
    assertThat(gains).hasSizeGreaterThan(1);
    assertThat(gains).allSatisfy(s -> assertThat(problem.violation(s.assignment())).isEmpty());
    assertThat(gains.stream().map(Snapshot::objective)).isSorted().endsWith(result.objective());
  }

  @Test
  void anEasyProblemIsProvenOrStallsAndAnEmptyOneEndsAtOnce() {
    Options none = Options.defaults().withSeed(1).withPes(2);
    assertThat(solve(Instances.signed(12, 0.5, 1), none).stopReason()).isEqualTo(StopReason.TARGET);
    assertThat(solve(Instances.signed(12, 0.5, 1), none.withExact(false)).stopReason())
        .isEqualTo(StopReason.STALL);
    Problem empty = Problem.builder(ProblemKind.QUBO).offset(1.5).build();
    Result result = solve(empty, none.withTimeLimit(Options.NO_TIME_LIMIT));
    assertThat(result.objective()).isEqualTo(1.5);
    assertThat(result.round()).isZero();
  }

  @Test
  void cancelReturnsTheBestSoFar() {
    var solver = new Solver(Options.defaults().withTimeLimit(Options.NO_TIME_LIMIT));
    Result result = solver.onGain(snapshot -> solver.cancel()).solve(Instances.torus(10, 1));
    assertThat(result.stopReason()).isEqualTo(StopReason.CANCELLED);
    assertThat(result.objective()).isPositive();
  }

  @Test
  void optionsThatCannotHoldAreRefusedByName() {
    Problem edge = Problem.builder(ProblemKind.MIS).term("a", "b", 1).build();
    assertThatThrownBy(() -> solve(edge, SHORT.withFixedValues(Map.of("a", 1, "b", 1))))
        .hasMessageContaining("both a and b");
    assertThatThrownBy(() -> solve(edge, SHORT.withFixedValues(Map.of("z", 1))))
        .hasMessageContaining("'z'");
    assertThatThrownBy(() -> solve(edge, SHORT.withSteps(5)))
        .hasMessage("the ensemble mapping would ignore steps. Its work limit is sweeps.")
        .isInstanceOfSatisfying(
            InvalidInputException.class,
            e -> {
              assertThat(e.options()).containsExactly(Option.STEPS, Option.SWEEPS);
              assertThat(e.message((option, value) -> "<" + option + ">"))
                  .contains("ignore <steps>.");
            });
    Problem sparse = Problem.builder(ProblemKind.CLIQUE).variables(100_000).build();
    assertThatThrownBy(() -> solve(sparse, SHORT.withMapping(Mapping.PARTITIONED)))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("complement graph");
  }
}
