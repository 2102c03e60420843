package org.neurosa.engine.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ExcessesTest {
  @ParameterizedTest
  @EnumSource
  void sumsFollowTheirDefinition(KernelChoice choice) {
    var random = new Random(1);
    for (int trial = 0; trial < 200; trial++) {
      int stride = Excesses.PADDING * random.nextInt(1, 5);
      int count = random.nextInt(stride + 1);
      int[] loads = random.ints(random.nextInt(1, 9), -50, 50).toArray();
      int[] entries = random.ints((long) stride * loads.length, -50, 50).toArray();
      int[] start = random.ints(stride, 0, 3).toArray();
      int[] sums = new int[stride];
      boolean any = Excesses.of(choice).sum(entries, loads, start, count, 20, sums);
      for (int j = 0; j < count; j++) {
        int candidate = j;
        int expected =
            start[j]
                + IntStream.range(0, loads.length)
                    .map(r -> loads[r] + entries[r * stride + candidate])
                    .filter(over -> over > 0)
                    .sum();
        assertThat(sums[j]).isEqualTo(expected);
        assertThat(any || expected >= 20).isTrue();
      }
    }
  }
}
