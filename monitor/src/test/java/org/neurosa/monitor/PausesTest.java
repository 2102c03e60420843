package org.neurosa.monitor;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.neurosa.monitor.Pauses.Pause;

class PausesTest {
  private final Pauses pauses = new Pauses();
  private long millis;
  private long updates;

  private void work(int snapshots, long millisEach, long updatesEach) {
    for (int snapshot = 0; snapshot < snapshots; snapshot++) {
      millis += millisEach;
      updates += updatesEach;
      pauses.add(millis, updates);
    }
  }

  private List<Pause> found() {
    return pauses.upTo(millis, updates);
  }

  @Test
  void timeThatTheWorkDoesNotExplainIsAPause() {
    work(10, 200, 2000);
    work(1, 30_200, 2000);
    work(10, 200, 2000);

    assertThat(found()).containsExactly(new Pause(2000, 32_000));
  }

  @Test
  void rareSnapshotsOfSteadyWorkAreNoPause() {
    work(10, 200, 2000);
    work(10, 60_000, 600_000);

    assertThat(found()).isEmpty();
  }

  @Test
  void runThatOthersSlowDownIsNotPausedForGood() {
    work(10, 200, 2000);
    work(10, 5000, 1000);

    assertThat(found()).hasSize(1);
  }

  @Test
  void runThatEndsDuringAnOutageEndsWithAPause() {
    work(10, 200, 2000);

    assertThat(pauses.upTo(50_000, updates - 4000)).containsExactly(new Pause(2000, 50_000));
  }

  @Test
  void onlyTheLongestPausesAreKept() {
    for (int outage = 1; outage <= 100; outage++) {
      work(2, 200, 2000);
      work(1, 200 + 10_000L * outage, 2000);
    }

    assertThat(found()).hasSize(Pauses.KEPT).allMatch(pause -> pause.millis() > 800_000);
  }
}
