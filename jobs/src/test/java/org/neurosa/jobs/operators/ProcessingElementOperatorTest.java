package org.neurosa.jobs.operators;

import static org.assertj.core.api.Assertions.assertThat;

import org.apache.flink.api.common.serialization.SerializerConfigImpl;
import org.apache.flink.streaming.util.KeyedOneInputStreamOperatorTestHarness;
import org.junit.jupiter.api.Test;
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
    var operator = new ProcessingElementOperator();
    try (var flink =
        new KeyedOneInputStreamOperatorTestHarness<>(operator, ToPe::key, StreamTypes.PE_KEY)) {
      flink.setup(StreamTypes.TO_ARBITER.createSerializer(new SerializerConfigImpl()));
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
}
