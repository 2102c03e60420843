package org.neurosa.engine.mapping.paper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.neurosa.engine.mapping.paper.Cases.options;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.neurosa.Assignment;
import org.neurosa.InvalidInputException;
import org.neurosa.Mapping;
import org.neurosa.Options;
import org.neurosa.Problem;
import org.neurosa.ProblemKind;
import org.neurosa.Result;
import org.neurosa.Solution;
import org.neurosa.Solver;
import org.neurosa.StopReason;
import org.neurosa.engine.mapping.Grant;
import org.neurosa.engine.run.Arbiter;
import org.neurosa.engine.run.Planner;
import org.neurosa.engine.run.ProcessingElement;

/** What {@code lockstep} and {@code paper} both promise. */
class MappingsTest {
  private static final List<Mapping> MAPPINGS = List.of(Mapping.LOCKSTEP, Mapping.PAPER);

  static Stream<Arguments> kinds() {
    return MAPPINGS.stream()
        .flatMap(
            m ->
                Stream.of(ProblemKind.values())
                    .filter(kind -> !kind.hasValues())
                    .map(kind -> Arguments.of(m, kind)));
  }

  static Stream<Arguments> variants() {
    return Stream.of(
            "dt=1",
            "dt=1 schedule=exp noise=gaussian bits=16",
            "dt=1 schedule=inverse noise=uniform bits=8 bernoulli=0.3",
            "table=0,2,500,0.3 cold-start=true",
            "dt=1 drop=0.05 late=0.3")
        .flatMap(words -> MAPPINGS.stream().map(m -> Arguments.of(m, words)));
  }

  @ParameterizedTest
  @MethodSource("kinds")
  void smallProblemsReachTheirBruteForceOptimum(Mapping mapping, ProblemKind kind) {
    for (int seed = 0; seed < 3; seed++) {
      Problem problem = Cases.random(kind, 10, 0.5, 1, seed);
      Result result = new Solver(options(mapping, 20_000, "")).solve(problem);
      assertThat(result.objective()).isEqualTo(problem.objective(Cases.ranked(problem).get(0)));
      assertThat(result.steps()).isEqualTo(20_000);
    }
  }

  @ParameterizedTest
  @MethodSource("kinds")
  void theScaleOfTheWeightsDoesNotMatter(Mapping mapping, ProblemKind kind) {
    var solver = new Solver(options(mapping, 3000, "dt=50 bits=8"));
    String assignment = solver.solve(Cases.random(kind, 60, 0.2, 1, 4)).assignment();
    for (double scale : new double[] {0x1p-30, 0x1p30}) {
      assertThat(solver.solve(Cases.random(kind, 60, 0.2, scale, 4)).assignment())
          .isEqualTo(assignment);
    }
  }

  @ParameterizedTest
  @MethodSource("kinds")
  void pinsHoldAndTheTopSolutionsAreTheBestThatRespectThem(Mapping mapping, ProblemKind kind) {
    Problem problem = Cases.random(kind, 9, kind == ProblemKind.CLIQUE ? 0.8 : 0.25, 1, 7);
    Options options = options(mapping, 10_000, "").withFixedValues(Map.of("2", 1, "5", 0));
    List<Double> expected =
        Cases.ranked(problem).stream()
            .filter(bits -> bits.charAt(1) == '1' && bits.charAt(4) == '0')
            .limit(4)
            .map(problem::objective)
            .toList();
    assertThat(new Solver(options.withTop(4)).solve(problem).solutions())
        .extracting(Solution::objective)
        .isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource({"LOCKSTEP, 40000, dt=0.05", "PAPER, 2000000, dt=0.2"})
  void aSetImprovesAndStaysFeasibleThoughConflictsCostNothing(
      Mapping mapping, long steps, String words) {
    Problem ring = Cases.ring(ProblemKind.MIS, 200);
    Result result =
        new Solver(options(mapping, steps, words))
            .onProgress(snapshot -> assertThat(ring.violation(snapshot.assignment())).isEmpty())
            .solve(ring);
    assertThat(ring.violation(result.assignment())).isEmpty();
    assertThat(result.objective()).isGreaterThanOrEqualTo(98);
  }

  @ParameterizedTest
  @EnumSource(names = {"LOCKSTEP", "PAPER"})
  void aColdStartContinuesFromTheInitialSolution(Mapping mapping) {
    String nearlyBest = "00" + "01".repeat(49);
    Options options =
        options(mapping, 2000, "cold-start=true")
            .withInitial(new Assignment(nearlyBest, List.of(), List.of()));
    assertThat(new Solver(options).solve(Cases.ring(ProblemKind.MAXCUT, 100)).assignment())
        .isEqualTo("01".repeat(50));
  }

  @ParameterizedTest
  @EnumSource(names = {"LOCKSTEP", "PAPER"})
  void problemsWithLittleOrNothingToDecideStall(Mapping mapping) {
    Options open = Options.defaults().withMapping(mapping).withPes(3).withSeed(1);
    Problem triangle = Cases.ring(ProblemKind.MAXCUT, 3);
    assertThat(new Solver(open).solve(triangle))
        .extracting(Result::objective, Result::stopReason)
        .containsExactly(2.0, StopReason.STALL);
    Options pinned = open.withFixedValues(Map.of("1", 1, "2", 1, "3", 0));
    assertThat(new Solver(pinned).solve(triangle))
        .extracting(Result::assignment, Result::stopReason)
        .containsExactly("110", StopReason.STALL);
    assertThat(new Solver(open).solve(Problem.builder(ProblemKind.QUBO).build()).stopReason())
        .isEqualTo(StopReason.STALL);
  }

  @ParameterizedTest
  @EnumSource(names = {"LOCKSTEP", "PAPER"})
  void aRunThatWasCutShortIsRepeatedByItsSteps(Mapping mapping) {
    Problem problem = Cases.random(ProblemKind.MAXCUT, 80, 0.2, 1, 2);
    Options options = options(mapping, Long.MAX_VALUE, "");
    var solver = new Solver(options);
    Result cut =
        solver
            .onProgress(
                snapshot -> {
                  if (snapshot.steps() > 2000) {
                    solver.cancel();
                  }
                })
            .solve(problem);
    assertThat(new Solver(options.withSteps(cut.steps())).solve(problem).assignment())
        .isEqualTo(cut.assignment());
  }

  @ParameterizedTest
  @MethodSource("variants")
  void aRunRestoredAfterEveryMessageSendsTheSameMessages(Mapping mapping, String words) {
    long steps = mapping == Mapping.PAPER ? 70_000 : 700;
    Problem problem = Cases.random(ProblemKind.QUBO, 30, 0.3, 1, 3);
    Planner.Plans plans = Cases.plan(problem, options(mapping, steps, words).withTop(2));
    assertThat(messages(plans, true)).containsExactlyElementsOf(messages(plans, false));
  }

  private static List<byte[]> messages(Planner.Plans plans, boolean restore) {
    var messages = new ArrayList<byte[]>();
    var grants = new ArrayDeque<Grant>();
    var pes = new ArrayList<ProcessingElement>(Collections.nCopies(plans.pes().size(), null));
    pes.replaceAll(none -> new ProcessingElement());
    plans.pes().forEach(plan -> grants.add(plan.firstGrant()));
    var arbiter = new Arbiter();
    while (true) {
      Grant grant = grants.remove();
      if (restore) {
        pes.replaceAll(pe -> ProcessingElement.fromBytes(pe.toBytes()));
        arbiter = Arbiter.fromBytes(arbiter.toBytes());
      }
      var burst = pes.get(grant.pe()).accept(plans.pes().get(grant.pe()), grant).orElseThrow();
      messages.addAll(List.of(grant.toBytes(), burst.toBytes()));
      arbiter.receive(burst);
      Arbiter.Decision decision = arbiter.decide(plans.arbiter(), 0);
      grants.addAll(decision.grants());
      if (decision.result() != null) {
        assertThat(decision.result().stopReason()).isEqualTo(StopReason.WORK_LIMIT);
        return messages;
      }
    }
  }

  @ParameterizedTest
  @MethodSource("variants")
  void theTraceReplaysToItsOwnObjectivesAndToTheUntracedAnswer(Mapping mapping, String words) {
    Problem problem = Cases.random(ProblemKind.ISING, 30, 0.3, 1, 5);
    Options options = options(mapping, 3000, words).withPes(mapping == Mapping.PAPER ? 1 : 3);
    var state = new StringBuilder("0".repeat(30));
    double best = problem.objective(state);
    long number = 0;
    for (Trace.Step step : Cases.trace(problem, options)) {
      assertThat(step.number()).isEqualTo(++number);
      if (step.spike() != 0) {
        assertThat(state.charAt(step.variable())).isEqualTo(step.spike() > 0 ? '0' : '1');
        state.setCharAt(step.variable(), step.spike() > 0 ? '1' : '0');
      }
      assertThat(step.objective()).isCloseTo(problem.objective(state), within(1e-9));
      best = Math.min(best, problem.objective(state));
    }
    assertThat(number).isEqualTo(3000);
    assertThat(new Solver(options).solve(problem).objective()).isEqualTo(best);
  }

  @ParameterizedTest
  @CsvSource({
    "PAPER, arbiter=any, would ignore arbiter",
    "PAPER, memory=1000, would ignore peMemory",
    "LOCKSTEP, arbiter=first, 'any, pe-first'",
    "LOCKSTEP, memory=0, above 0",
    "LOCKSTEP, memory=40, variable 1 and its 2 synapses need 65 bytes",
    "LOCKSTEP, memory=65, past the limit of 1024",
    "PAPER, schedule=linear, 'fn, exp, inverse'",
    "PAPER, noise=pink, 'exponential, gaussian, uniform'",
    "PAPER, t0=0, t0 must be above 0",
    "PAPER, c=NaN, c must be above 0",
    "PAPER, dt=Infinity, dt must be above 0",
    "PAPER, bits=12, '64, 32, 16 or 8'",
    "PAPER, bernoulli=0, no neuron",
    "PAPER, drop=-0.1, dropRate must lie between",
    "PAPER, drop=0.6 late=0.6, more than 1",
    "PAPER, 'table=0,1 t0=1', would be ignored",
    "PAPER, 'table=0,1,5', has no temperature",
    "PAPER, 'table=0,1,5,-1', point 2",
    "PAPER, 'table=5,1,5,2', rising order"
  })
  void badOptionsAreRefusedWithTheirCause(Mapping mapping, String words, String cause) {
    Problem ring = Cases.ring(ProblemKind.MAXCUT, 1100);
    assertThatThrownBy(() -> Cases.plan(ring, options(mapping, 1, words)))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(cause);
  }
}
