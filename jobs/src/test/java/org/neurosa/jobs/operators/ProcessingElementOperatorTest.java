package org.neurosa.jobs.operators;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.flink.api.common.serialization.SerializerConfigImpl;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.apache.flink.streaming.runtime.tasks.mailbox.TaskMailbox;
import org.apache.flink.streaming.util.AbstractStreamOperatorTestHarness;
import org.apache.flink.streaming.util.KeyedOneInputStreamOperatorTestHarness;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.neurosa.Options;
import org.neurosa.Problem;
import org.neurosa.ProblemKind;
import org.neurosa.engine.mapping.Grant;
import org.neurosa.engine.mapping.PePlan;
import org.neurosa.engine.run.Planner;
import org.neurosa.jobs.loop.PeKey;
import org.neurosa.jobs.loop.ToArbiter;
import org.neurosa.jobs.loop.ToPe;

class ProcessingElementOperatorTest {
  @Test
  void checkpointDoesNotWaitForGrants() throws Exception {
    Problem edge = Problem.builder(ProblemKind.MAXCUT).term("a", "b", 1).build();
    try (var flink = harness()) {
      flink.open();
      for (long token = 1; token <= 2; token++) {
        PePlan plan = Planner.plan(token, "a", edge, Options.defaults(), 1, 1).pes().get(0);
        flink.processElement(new ToPe.Planned(new PeKey(token, 0, 1), plan.toBytes()), 0);
        for (int number = 1; number <= 3; number++) {
          var grant = new Grant(token, 0, number, 0, new int[0], new int[0], new byte[0], null);
          flink.processElement(new ToPe.Granted(1, grant), 0);
        }
      }

      flink.prepareSnapshotPreBarrier(1);
      flink.snapshot(1, 0);

      assertThat(flink.extractOutputValues())
          .map(message -> ((ToArbiter.Fired) message).burst().round())
          .containsExactly(0L, 0L);
    }
  }

  @Test
  @Timeout(60)
  void smallPlanPassesALargeOneWhoseFirstRoundSurvivesACheckpoint() throws Exception {
    var random = new Random(1);
    var graph = Problem.builder(ProblemKind.MAXCUT);
    IntStream.range(0, 100_000)
        .forEach(i -> graph.term("a" + i % 2000, "b" + random.nextInt(2000), 1));
    byte[] large =
        Planner.plan(1, "large", graph.build(), Options.defaults(), 1, 1).pes().get(0).toBytes();
    assertThat(large.length).isGreaterThan(ProcessingElementOperator.LARGE_PLAN_BYTES);
    Problem edge = Problem.builder(ProblemKind.MAXCUT).term("a", "b", 1).build();
    byte[] small = Planner.plan(2, "small", edge, Options.defaults(), 1, 1).pes().get(0).toBytes();

    OperatorSubtaskState saved;
    try (var flink = harness()) {
      flink.open();
      flink.processElement(new ToPe.Planned(new PeKey(1, 0, 1), large), 0);
      flink.processElement(new ToPe.Planned(new PeKey(2, 0, 1), small), 0);
      saved = flink.snapshot(1, 0);
      assertThat(flink.extractOutputValues())
          .map(fired -> ((ToArbiter.Fired) fired).burst().token())
          .containsExactly(2L);
    }
    try (var flink = harness()) {
      flink.initializeState(saved);
      flink.open();
      flink.getTaskMailbox().take(TaskMailbox.MIN_PRIORITY).run();
      assertThat(flink.extractOutputValues())
          .map(fired -> ((ToArbiter.Fired) fired).burst())
          .singleElement()
          .matches(burst -> burst.token() == 1 && burst.isFirst());
    }
  }

  @Test
  @Timeout(60)
  void checkpointWaitsForTheRoundOfALargePlanAndHoldsWhatFollowsFromItsBurst() throws Exception {
    var random = new Random(1);
    var graph = Problem.builder(ProblemKind.MAXCUT).variables(30_000);
    IntStream.range(0, 150_000).forEach(i -> graph.term(i % 30_000, random.nextInt(30_000), 1));
    byte[] plan =
        Planner.plan(1, "large", graph.build(), Options.defaults(), 1, 1).pes().get(0).toBytes();

    OperatorSubtaskState saved;
    try (var flink = harness()) {
      flink.open();
      flink.processElement(new ToPe.Planned(new PeKey(1, 0, 1), plan), 0);
      awaitBursts(flink, 1);
      flink.processElement(grant(1), 0);
      // The last of these mails starts the round, on another thread.
      for (int mail = 0; mail <= ProcessingElementOperator.IDLE_MAILS; mail++) {
        runMail(flink);
      }
      assertThat(rounds(flink)).containsExactly(0L);
      flink.prepareSnapshotPreBarrier(1);
      saved = flink.snapshot(1, 0);
      assertThat(rounds(flink)).containsExactly(0L, 1L);
    }
    try (var flink = harness()) {
      flink.initializeState(saved);
      flink.open();
      flink.processElement(grant(1), 0);
      flink.processElement(grant(2), 0);
      awaitBursts(flink, 1);
      assertThat(rounds(flink)).containsExactly(2L);
    }
  }

  private static ToPe grant(int number) {
    return new ToPe.Granted(
        1, new Grant(1, 0, number, 0, new int[0], new int[0], new byte[0], null));
  }

  private static List<Long> rounds(AbstractStreamOperatorTestHarness<ToArbiter> flink) {
    return flink.extractOutputValues().stream()
        .map(fired -> ((ToArbiter.Fired) fired).burst().round())
        .toList();
  }

  private static void awaitBursts(AbstractStreamOperatorTestHarness<ToArbiter> flink, int count)
      throws Exception {
    while (rounds(flink).size() < count) {
      runMail(flink);
    }
  }

  private static void runMail(AbstractStreamOperatorTestHarness<ToArbiter> flink) throws Exception {
    flink.getTaskMailbox().take(TaskMailbox.MIN_PRIORITY).run();
  }

  private static KeyedOneInputStreamOperatorTestHarness<PeKey, ToPe, ToArbiter> harness()
      throws Exception {
    var flink =
        new KeyedOneInputStreamOperatorTestHarness<>(
            new ProcessingElementOperator(), ToPe::key, StreamTypes.PE_KEY);
    flink.setup(StreamTypes.TO_ARBITER.createSerializer(new SerializerConfigImpl()));
    return flink;
  }
}
