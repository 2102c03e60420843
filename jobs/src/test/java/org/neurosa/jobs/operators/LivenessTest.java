package org.neurosa.jobs.operators;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;

class LivenessTest {
  private static final Duration INTERVAL = Duration.ofSeconds(5);

  @Test
  void busyArbiterIsAliveAndAStuckOneIsNot() {
    var liveness = new Liveness(false, INTERVAL, 0);
    assertThat(liveness.isAlive(60_000)).isTrue();
    assertThat(liveness.isAlive(600_000)).isFalse();
    liveness.ticked(600_000);
    assertThat(liveness.isAlive(600_000)).isTrue();
  }

  @Test
  void restartedJobIsAliveOnlyFromItsFirstCheckpoint() {
    var liveness = new Liveness(true, INTERVAL, 0);
    assertThat(liveness.isAlive(120_000)).isFalse();
    liveness.checkpointCompleted();
    assertThat(liveness.isAlive(120_000)).isTrue();
  }

  @Test
  void restartedJobWithRareCheckpointsIsAliveAfterAMinute() {
    var liveness = new Liveness(true, Duration.ofHours(1), 0);
    assertThat(liveness.isAlive(59_000)).isFalse();
    assertThat(liveness.isAlive(60_000)).isTrue();
  }
}
