package org.neurosa.jobs.loop;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.Random;
import org.apache.flink.runtime.state.KeyGroupRangeAssignment;
import org.junit.jupiter.api.Test;

class PeKeyTest {
  @Test
  void pesOfARunSpreadEvenlyAtAnyParallelism() {
    var random = new Random(1);
    for (int parallelism = 1; parallelism <= 64; parallelism++) {
      for (int pes = 1; pes <= 128; pes++) {
        long token = random.nextLong();
        int[] load = new int[parallelism];
        for (int pe = 0; pe < pes; pe++) {
          var key = new PeKey(token, pe, pes);
          load[
              KeyGroupRangeAssignment.assignKeyToParallelOperator(
                  key, PeKey.KEY_GROUPS, parallelism)]++;
        }
        IntSummaryStatistics loads = Arrays.stream(load).summaryStatistics();
        // Where the subtasks' ranges of key groups differ in length, a PE may land next door.
        int slack = PeKey.KEY_GROUPS % parallelism == 0 ? 1 : 2;
        assertThat(loads.getMax() - loads.getMin())
            .as("%d PEs on %d subtasks", pes, parallelism)
            .isLessThanOrEqualTo(slack);
      }
    }
  }
}
