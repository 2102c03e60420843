package org.neurosa.jobs.loop;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class LogPositionTest {
  private final List<ToArbiter> out = new ArrayList<>();
  private long firstKept;
  private LogPosition position = new LogPosition(() -> firstKept, out::add);

  @Test
  void marksOfTransactionsAreNoLossEvenOnceTheyAreRemoved() {
    position.resume(0, Long.MAX_VALUE);
    position.read(0);
    position.read(2);
    position.skip(3, 4);
    firstKept = 4;
    restart(3, Long.MAX_VALUE);
    position.read(4);
    assertThat(out).isEmpty();
  }

  @Test
  void runningJobThatRetentionOvertakesTellsOfItAtEachStart() {
    position.read(0);
    firstKept = 5;
    position.read(5);
    restart(6, Long.MAX_VALUE);
    assertThat(out).containsExactly(new ToArbiter.Lost(5), new ToArbiter.Lost(5));
  }

  @Test
  void recordThatStillWaitedForItsTurnCountsAsUnread() {
    firstKept = 5;
    restart(9, 4);
    assertThat(out).containsExactly(new ToArbiter.Lost(5));
  }

  @Test
  void topicThatWasMadeAnewHasLostNothing() {
    firstKept = 5;
    position.resume(0, Long.MAX_VALUE);
    position.read(5);
    firstKept = 0;
    position.read(0);
    assertThat(out).last().isEqualTo(new ToArbiter.Lost(0));
  }

  private void restart(long offset, long needed) {
    List<byte[]> saved = position.save();
    position = new LogPosition(() -> firstKept, out::add);
    position.restore(saved);
    position.resume(offset, needed);
  }
}
