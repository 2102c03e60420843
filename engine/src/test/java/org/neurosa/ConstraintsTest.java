package org.neurosa;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ConstraintsTest {
  private static final Options SHORT = Options.defaults().withSeed(1).withPes(2).withSweeps(4000);

  private static int largest(ProblemKind kind) {
    return kind == ProblemKind.MODEL || kind == ProblemKind.SAT ? 11 : 6;
  }

  private static void assertReaches(
      Problem problem, Options options, List<Constrained.Answer> answers, String what) {
    Result result =
        new Solver(answers.isEmpty() ? options : options.withTarget(answers.get(0).objective()))
            .solve(problem);
    assertThat(result.message()).as(what).isEmpty();
    double objective = Constrained.objective(problem, Constrained.values(result));
    assertThat(result.feasible())
        .as(what)
        .isEqualTo(!answers.isEmpty())
        .isEqualTo(!Double.isNaN(objective));
    assertThat(result.violations().isEmpty()).isEqualTo(result.feasible());
    if (result.feasible()) {
      assertThat(result.objective())
          .as(what)
          .isCloseTo(objective, within(0.0))
          .isCloseTo(answers.get(0).objective(), within(0.0));
    }
    options
        .fixedValues()
        .forEach(
            (label, value) ->
                assertThat(result.values().get(Integer.parseInt(label) - 1))
                    .isEqualTo((double) value));
  }

  @ParameterizedTest
  @EnumSource(names = {"MODEL", "SAT", "QAP", "COLOURING", "KCUT"})
  void randomProblemsReachTheirBruteForceOptimum(ProblemKind kind) {
    for (int seed = 0; seed < (kind == ProblemKind.MODEL ? 500 : 40); seed++) {
      Problem problem = Constrained.random(kind, 1 + seed % largest(kind), seed);
      assertReaches(problem, SHORT, Constrained.enumerate(problem), "seed " + seed);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"MODEL", "SAT", "QAP", "COLOURING", "KCUT"})
  void pinnedVariablesKeepTheirValuesAndTheRestIsOptimal(ProblemKind kind) {
    for (int seed = 0; seed < 15; seed++) {
      Problem problem = Constrained.random(kind, largest(kind), seed);
      List<Constrained.Answer> all = Constrained.enumerate(problem);
      if (!all.isEmpty()) {
        List<Double> pins = all.get(new Random(seed).nextInt(all.size())).values();
        assertReaches(
            problem,
            SHORT.withFixedValues(Map.of("2", pins.get(1).intValue(), "5", pins.get(4).intValue())),
            all.stream()
                .filter(
                    a ->
                        a.values().get(1).equals(pins.get(1))
                            && a.values().get(4).equals(pins.get(4)))
                .toList(),
            "seed " + seed);
      }
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"MODEL", "SAT", "QAP"})
  void topListsTheBestDistinctSolutions(ProblemKind kind) {
    for (int seed = 0; seed < 6; seed++) {
      Problem problem = Constrained.random(kind, largest(kind), seed);
      Result result = new Solver(SHORT.withTop(4)).solve(problem);
      assertThat(result.solutions().stream().map(Solution::objective))
          .as("seed " + seed)
          .isEqualTo(
              Constrained.enumerate(problem).stream()
                  .limit(4)
                  .map(answer -> answer.objective() + 0.0)
                  .toList());
      assertThat(result.solutions().stream().map(Solution::values)).doesNotHaveDuplicates();
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"MODEL", "SAT", "QAP", "COLOURING", "KCUT"})
  void aWarmStartAtAnOptimumStays(ProblemKind kind) {
    Problem problem = Constrained.random(kind, largest(kind), 2);
    List<Constrained.Answer> all = Constrained.enumerate(problem);
    List<Double> optimum =
        all.stream()
            .filter(a -> a.objective() == all.get(0).objective())
            .reduce((a, b) -> b)
            .orElseThrow()
            .values();
    Result result =
        new Solver(SHORT.withInitial(new Assignment("", List.of(), optimum))).solve(problem);
    assertThat(result.values()).isEqualTo(optimum);
  }

  @ParameterizedTest
  @EnumSource(names = {"MODEL", "SAT", "QAP", "COLOURING", "KCUT"})
  void aSmallProblemEndsByItself(ProblemKind kind) {
    Result result =
        new Solver(
                Options.defaults()
                    .withSeed(1)
                    .withPes(2)
                    .withTimeLimit(Options.NO_TIME_LIMIT)
                    .withStall(0.9))
            .solve(Constrained.random(kind, 6, 3));
    assertThat(result.stopReason()).isIn(StopReason.STALL, StopReason.TARGET);
  }

  @Test
  void anInfeasibleAnswerNamesTheRowsThatItBreaks() {
    ProblemBuilder builder = Problem.builder(ProblemKind.MODEL).variables(3);
    builder.row(Row.atLeast("two", Polynomial.sum(0, 1, 2), 2));
    builder.row(Row.atMost("one", Polynomial.sum(0, 1, 2), 1));
    Result result = new Solver(SHORT).solve(builder.build());
    assertThat(result.feasible()).isFalse();
    assertThat(result.violations())
        .singleElement()
        .isIn(new Violation("one", 1), new Violation("two", 1));
  }

  @Test
  void aRowOfWholeNumbersIsCheckedBeyondThePrecisionOfDoubles() {
    long large = (1L << 60) + 1;
    Polynomial sum = Polynomial.builder().addExact(large, 0).addExact(1 - large, 1).build();
    Problem problem =
        Problem.builder(ProblemKind.MODEL).variables(2).row(Row.atMost("r", sum, 0)).build();
    assertThat(problem.violations(new double[] {1, 1})).containsExactly(new Violation("r", 1));
  }

  @ParameterizedTest
  @EnumSource(names = {"PARTITIONED", "PAPER", "LOCKSTEP"})
  void otherMappingsRefuseConstraints(Mapping mapping) {
    var solver = new Solver(Options.defaults().withMapping(mapping));
    assertThatThrownBy(() -> solver.solve(Constrained.random(ProblemKind.SAT, 5, 1)))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("cannot solve a sat problem");
  }
}
