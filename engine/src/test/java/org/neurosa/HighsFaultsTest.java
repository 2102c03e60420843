package org.neurosa;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;
import org.neurosa.highs.Helpers;

@Isolated("It kills every helper of this JVM, and takes their library away.")
class HighsFaultsTest {
  private static final Options ONE_PE = Options.defaults().withSeed(1).withPes(1);

  @Test
  void theDeathOfHighsCostsNeitherTheRunNorItsBound() {
    var snapshots = new ArrayList<Snapshot>();
    var killedAt = new ArrayList<Long>();
    var solver = new Solver(ONE_PE.withTimeLimit(Duration.ofSeconds(60)));
    solver.onProgress(
        snapshot -> {
          snapshots.add(snapshot);
          if (snapshot.elapsedMillis() > 500 && killedAt.size() < 4) {
            ProcessHandle.current().children().forEach(ProcessHandle::destroyForcibly);
            killedAt.add(snapshot.round());
          } else if (killedAt.size() == 4 && snapshot.round() > killedAt.get(3) + 20) {
            solver.cancel();
          }
        });
    Result result = solver.solve(ExactSearchTest.hard());
    assertThat(result.stopReason()).isEqualTo(StopReason.CANCELLED);
    assertThat(result.feasible()).isTrue();
    assertThat(result.warnings())
        .isNotEmpty()
        .allMatch(warning -> warning.contains("HiGHS failed"));
    assertThat(snapshots.stream().map(Snapshot::bound)).doesNotContainNull().isSorted();
  }

  @Test
  void aHelperThatTheSystemRefusesToStartCountsAsOneThatDied() {
    // No system takes so long an argument.
    System.setProperty(Helpers.LIBRARY_PROPERTY, "x".repeat(3_000_000));
    var solver = new Solver(ONE_PE.withSweeps(25_000));
    Result result;
    try {
      result = solver.solve(ExactSearchTest.hard());
    } finally {
      System.clearProperty(Helpers.LIBRARY_PROPERTY);
    }
    assertThat(result.status()).isEqualTo(Status.FEASIBLE);
    assertThat(result.warnings())
        .singleElement()
        .asString()
        .contains("HiGHS failed", "its process could not start");
  }

  @Test
  void withoutTheLibraryTheAnnealerWorksAloneAndSaysSo() {
    System.setProperty(Helpers.LIBRARY_PROPERTY, "/nowhere/libhighs.so");
    try {
      Result result = new Solver(ONE_PE.withSweeps(25_000)).solve(ExactSearchTest.hard());
      assertThat(result.status()).isEqualTo(Status.FEASIBLE);
      assertThat(result.warnings())
          .singleElement()
          .asString()
          .contains("the annealer worked alone");
    } finally {
      System.clearProperty(Helpers.LIBRARY_PROPERTY);
    }
  }
}
