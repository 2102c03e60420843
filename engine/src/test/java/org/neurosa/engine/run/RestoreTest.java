package org.neurosa.engine.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.neurosa.Constrained;
import org.neurosa.Instances;
import org.neurosa.Mapping;
import org.neurosa.Options;
import org.neurosa.Planted;
import org.neurosa.Polynomial;
import org.neurosa.Problem;
import org.neurosa.ProblemBuilder;
import org.neurosa.ProblemKind;
import org.neurosa.Result;
import org.neurosa.Row;
import org.neurosa.Solver;
import org.neurosa.StopReason;
import org.neurosa.engine.mapping.Burst;
import org.neurosa.engine.mapping.Grant;
import org.neurosa.engine.mapping.PePlan;
import org.neurosa.engine.mapping.Plan;

class RestoreTest {
  @ParameterizedTest
  @EnumSource(names = {"ENSEMBLE", "PARTITIONED"})
  void aRunRestoredFromBytesAtEveryMessageGivesTheSameResult(Mapping mapping) {
    var random = new Random(1);
    Problem problem = Instances.random(ProblemKind.MIS, 500, 0.02, random, random::nextDouble);
    Options options =
        Options.defaults()
            .withMapping(mapping)
            .withSeed(1)
            .withPes(3)
            .withSweeps(300)
            .withTop(4)
            .withFixedValues(Map.of("1", 1));
    assertRestoredRunIsTheSame(problem, options);
  }

  @ParameterizedTest
  @EnumSource(names = {"MODEL", "SAT", "QAP", "COLOURING", "KCUT"})
  void everyChainGoesOnBitForBit(ProblemKind kind) {
    for (int seed = 0; seed < 6; seed++) {
      Options options = Options.defaults().withSeed(1).withPes(2).withSweeps(1500).withTop(3);
      assertRestoredRunIsTheSame(Constrained.random(kind, 40, seed), options);
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.1, 1})
  void theWalksForCoveringAndKnapsacksGoOnBitForBit(double density) {
    var random = new Random(1);
    ProblemBuilder builder = Problem.builder(ProblemKind.MODEL).variables(120);
    IntStream.range(0, 120).forEach(v -> builder.linear(v, random.nextInt(50, 100)));
    for (int r = 0; r < 40; r++) {
      Polynomial.Builder sum = Polynomial.builder();
      IntStream.range(0, 120)
          .filter(v -> random.nextDouble() < density)
          .forEach(v -> sum.add(random.nextInt(1, 50), v));
      builder.row(Row.atLeast("r" + r, sum.build(), 800 * density));
    }
    assertRestoredRunIsTheSame(
        builder.build(), Options.defaults().withSeed(1).withPes(2).withSweeps(2000));
  }

  @Test
  void backtrackingGoesOnBitForBit() {
    assertRestoredRunIsTheSame(
        Planted.parities(12).problem(),
        Options.defaults().withSeed(1).withPes(1).withSweeps(3000).withExact(false));
  }

  @Test
  void aRunOfMorePesThanTheArbiterMergesGoesOnBitForBit() {
    assertRestoredRunIsTheSame(
        Instances.torus(100, 1), Options.defaults().withSeed(1).withPes(12).withSweeps(100));
  }

  @Test
  void portfoliosOfSpinStrategiesGoOnBitForBit() {
    Options options = Options.defaults().withSeed(1).withPes(1);
    assertRestoredRunIsTheSame(Instances.torus(40, 1), options.withSweeps(40_000));
    assertRestoredRunIsTheSame(Instances.torus(310, 1), options.withSweeps(300));
  }

  private static void assertRestoredRunIsTheSame(Problem problem, Options options) {
    Planner.Plans plans = Planner.plan(0, "local", problem, options, 0, 0);
    Plan plan = Plan.fromBytes(plans.arbiter().toBytes());
    var pePlans = plans.pes().stream().map(pe -> PePlan.fromBytes(pe.toBytes())).toList();
    var elements = new ArrayList<byte[]>();
    var grants = new ArrayDeque<Grant>();
    for (PePlan pe : pePlans) {
      elements.add(new ProcessingElement().toBytes());
      grants.add(pe.firstGrant());
    }
    byte[] saved = new Arbiter().toBytes();
    int[] replayed = new int[problem.variables()];
    Result result = null;
    while (result == null) {
      Grant grant = Grant.fromBytes(grants.remove().toBytes());
      var element = ProcessingElement.fromBytes(elements.get(grant.pe()));
      Optional<Burst> answer;
      do {
        answer = element.accept(pePlans.get(grant.pe()), grant);
      } while (element.isWaitingWith(grant));
      Burst burst = answer.orElseThrow();
      assertThat(element.accept(pePlans.get(grant.pe()), grant)).isEmpty();
      elements.set(grant.pe(), element.toBytes());
      Arbiter arbiter = Arbiter.fromBytes(saved);
      arbiter.receive(Burst.fromBytes(burst.toBytes()));
      Arbiter.Decision decision = arbiter.decide(plan, 0);
      decision.grants().forEach(next -> next.applyTo(replayed));
      grants.addAll(decision.grants());
      result = decision.result();
      saved = arbiter.toBytes();
    }
    assertThat(replayed)
        .isEqualTo(
            plan.encoding()
                .state(
                    problem.kind().hasValues()
                        ? Constrained.values(result)
                        : problem.values(result.assignment()))
                .wholes());
    assertThat(result)
        .usingRecursiveComparison()
        .ignoringFieldsMatchingRegexes(".*Millis")
        .isEqualTo(new Solver(options).solve(problem));
  }

  @Test
  void anArbiterThatCannotBuildItsPolicyEndsTheRunAsFailed() {
    Options options = Options.defaults().withMapping(Mapping.PARTITIONED);
    Planner.Plans plans = Planner.plan(0, "local", Instances.torus(6, 1), options, 1, 2);
    byte[] settings = plans.arbiter().settings();
    // A negative length for the first array.
    Arrays.fill(settings, (byte) -1);
    Result result = new LocalLoop(plans, (snapshot, gained) -> {}).run(() -> false);
    assertThat(result.stopReason()).isEqualTo(StopReason.FAILED);
    assertThat(result.message()).contains("the arbiter");
  }
}
