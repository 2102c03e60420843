package org.neurosa.connectors.records;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.neurosa.StopReason;
import org.neurosa.connectors.Topic;
import org.neurosa.engine.mapping.Grant;

class SpikesTest {
  @ParameterizedTest
  @CsvSource({
    "1000, 1",
    "1000000, 0.01",
    "1000000, 0.099",
    "1000000, 0.11",
    "1000000, 1",
    "9000000, 0.06"
  })
  void roundOfAnySizeSurvivesWithinItsBound(int variables, double share) {
    var random = new Random(variables);
    int[] on =
        IntStream.range(0, variables)
            .filter(v -> v % 2 == 0 && random.nextDouble() < share)
            .toArray();
    int[] off =
        IntStream.range(0, variables)
            .filter(v -> v % 2 == 1 && random.nextDouble() < share)
            .toArray();
    byte[] bytes =
        new Spikes("a", 2, new Grant(-1, 1, 5, 3, on, off, new byte[] {9}, null)).encode();
    Grant read = Spikes.decode(bytes).grant();
    assertThat(read.on()).isEqualTo(on);
    assertThat(read.off()).isEqualTo(off);
    assertThat(read.control()).containsExactly(9);
    assertThat((long) bytes.length).isLessThan(Spikes.maxSpikeBytes(variables) + 100);
  }

  @Test
  void millionVariablesLeaveHalfOfADefaultRecordFree() {
    assertThat(Spikes.maxSpikeBytes(1_000_000)).isLessThan(Topic.DEFAULT_RECORD_BYTES / 2);
  }

  @Test
  void jsonShowsTheSpikesAsLists() {
    var grant =
        new Grant(7, 0, 5, 3, new int[] {1, 4}, new int[] {2}, new byte[0], StopReason.TARGET);
    assertThat(new Spikes("a", 1, grant).toJson())
        .contains("\"round\":3,\"on\":[1,4],\"off\":[2]", "\"end\":\"TARGET\"");
  }

  @Test
  void anEncodingIsReusedOnlyForTheSameGrantToAnotherPe() {
    var grant = new Grant(-7, 0, 5, 3, new int[] {1, 4}, new int[] {2}, new byte[] {9}, null);
    var first = new Spikes("é", 1024, grant);
    for (Grant next :
        List.of(grant.forPe(1), grant.forPe(64), grant.forPe(1023), Grant.first(-7, 1, 3))) {
      var spikes = new Spikes("é", 1024, next);
      assertThat(spikes.encodeAfter(first, first.encode())).isEqualTo(spikes.encode());
      assertThat(first.encodeAfter(spikes, spikes.encode())).isEqualTo(first.encode());
    }
  }
}
