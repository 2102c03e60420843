package org.neurosa.jobs.operators;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class LivenessTest {
  private static final Duration INTERVAL = Duration.ofSeconds(5);

  @Test
  void jobIsAliveOnlyWhileBothPlannerAndArbiterGoOn() {
    var liveness = new Liveness(false, INTERVAL, 0);
    assertThat(liveness.isAlive(9_000)).isTrue();
    liveness.ticked(20_000);
    assertThat(liveness.isAlive(20_000)).as("the planner is stuck").isFalse();
    liveness.plannerTicked(40_000);
    assertThat(liveness.isAlive(40_000)).as("the arbiter is stuck").isFalse();
    liveness.ticked(40_000);
    assertThat(liveness.isAlive(40_000)).isTrue();
  }

  @Test
  void workerIsBusyOnlyForAsLongAsItsPresentTaskHasTaken() {
    var clock = new AtomicLong();
    var worker = new WatchedWorker(Runnable::run, clock::get);
    for (int task = 0; task < 2; task++) {
      worker.execute(
          () -> {
            clock.addAndGet(30_000);
            assertThat(worker.busyMillis()).isEqualTo(30_000);
          });
    }
    assertThat(clock).hasValue(60_000);
    assertThat(worker.busyMillis()).isZero();
  }

  @Test
  void restartedJobIsAliveOnlyFromItsFirstCheckpoint() {
    var liveness = new Liveness(true, INTERVAL, 0);
    assertThat(liveness.isAlive(5_000)).isFalse();
    liveness.checkpointCompleted();
    assertThat(liveness.isAlive(5_000)).isTrue();
  }

  @Test
  void restartedJobWithRareCheckpointsIsAliveAfterAMinute() {
    var liveness = new Liveness(true, Duration.ofHours(1), 0);
    liveness.ticked(59_000);
    liveness.plannerTicked(59_000);
    assertThat(liveness.isAlive(59_000)).isFalse();
    assertThat(liveness.isAlive(60_000)).isTrue();
  }
}
