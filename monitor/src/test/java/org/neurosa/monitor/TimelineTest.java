package org.neurosa.monitor;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.neurosa.Sense;
import org.neurosa.Snapshot;
import org.neurosa.Snapshot.Contribution;
import org.neurosa.Status;
import org.neurosa.monitor.Timeline.Gain;
import org.neurosa.monitor.Timeline.Sample;
import org.neurosa.monitor.Timeline.Spikes;

class TimelineTest {
  private static final long DAY = 86_400_000;

  private final Timeline timeline = new Timeline();
  private Gain best;

  private List<Gain> gains() {
    return timeline.gainsUpTo(best, Sense.MAX);
  }

  private void add(long millis, double objective, long foundAt, Contribution... pes) {
    best = new Gain(foundAt, objective);
    timeline.add(
        new Snapshot(
            "run",
            millis,
            objective,
            "",
            0,
            foundAt,
            millis,
            0,
            0,
            0,
            1,
            0.1,
            0,
            List.of(pes),
            List.of(),
            true,
            Status.FEASIBLE,
            null,
            null),
        Sense.MAX);
  }

  private void runForOneDay() {
    var random = new Random(1);
    List<Integer> neurons = IntStream.range(0, 32).boxed().toList();
    int objective = 0;
    long foundAt = 0;
    for (long millis = 0; millis <= DAY; millis += 250) {
      if (random.nextInt(50) == 0) {
        objective++;
        foundAt = millis;
      }
      add(millis, objective, foundAt, new Contribution(millis, objective, neurons));
    }
    assertThat(objective).isGreaterThan(10 * Timeline.GAINS);
    assertThat(gains()).startsWith(new Gain(0, 0)).endsWith(new Gain(foundAt, objective));
  }

  @Test
  void oneDayOfSnapshotsIsThinnedEvenly() {
    runForOneDay();

    List<Long> times = timeline.samples().stream().map(Sample::millis).toList();
    assertThat(times).hasSizeBetween(Timeline.SAMPLES / 3, Timeline.SAMPLES);
    assertThat(times).startsWith(0L).endsWith(DAY);
    for (int i = 1; i < times.size(); i++) {
      assertThat(times.get(i) - times.get(i - 1)).isBetween(1L, DAY / 50);
    }
    assertThat(gains()).hasSize(Timeline.GAINS);
    assertThat(gains()).anyMatch(g -> g.millis() > DAY / 3 && g.millis() < DAY / 2);
    assertThat(timeline.raster().stream().mapToInt(spikes -> spikes.neurons().size()).sum())
        .isBetween(Timeline.SPIKES - 32, Timeline.SPIKES);
  }

  @Test
  void anOutlineKeepsTheFirstAndTheBestAnswer() {
    runForOneDay();
    List<Gain> before = gains();

    timeline.shrink();

    assertThat(gains())
        .hasSize(Timeline.OUTLINE)
        .startsWith(before.get(0))
        .endsWith(before.get(before.size() - 1));
    assertThat(timeline.samples()).hasSizeBetween(2, Timeline.OUTLINE);
    assertThat(timeline.raster()).isEmpty();
  }

  @Test
  void rasterShowsEachAcceptedSpikeOnce() {
    var idle = new Contribution(0, 0, List.of());
    add(10, 1, 10, idle, new Contribution(2, 1, List.of(4, 7)));
    add(20, 1, 10, idle, new Contribution(2, 1, List.of(4, 7)));
    add(30, 2, 30, idle, new Contribution(3, 2, List.of(4, 7, 5)));

    assertThat(timeline.raster())
        .containsExactly(new Spikes(10, 1, List.of(4, 7)), new Spikes(30, 1, List.of(5)));
  }

  @Test
  void timeNeverGoesBack() {
    add(500, 1, 400);
    add(300, 2, 200);

    assertThat(timeline.samples()).extracting(Sample::millis).isSorted();
    assertThat(gains()).containsExactly(new Gain(400, 1), new Gain(400, 2));
  }
}
