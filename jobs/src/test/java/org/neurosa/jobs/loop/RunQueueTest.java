package org.neurosa.jobs.loop;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.neurosa.connectors.KafkaSettings;
import org.neurosa.connectors.records.Command;
import org.neurosa.connectors.records.Echo;
import org.neurosa.connectors.records.MemoryReport;
import org.neurosa.connectors.records.Origin;
import org.neurosa.connectors.records.Part;
import org.neurosa.jobs.JobSettings;
import org.neurosa.jobs.loop.RunQueue.Waiting;
import org.neurosa.schemas.RecordEncoding;

class RunQueueTest {
  private static final long ATTEMPT = 7;

  private final RunQueue queue = new RunQueue(new MemoryBudget(100, 90, 0, 0), ATTEMPT, () -> 0);

  @Test
  void smallRunsPassALargeOneButCannotKeepItWaiting() {
    queue.reserve(0, at(0), 50);
    queue.add(waiting(1, 80));
    assertThat(queue.next()).isEmpty();

    assertThat(queue.hasRoomFor(at(2), 15)).isTrue();
    queue.reserve(2, at(2), 15);
    assertThat(queue.hasRoomFor(at(3), 15)).as("50 + 15 + 15 fit, but 80 + 30 do not").isFalse();

    queue.accept(new MemoryReport(ATTEMPT, 0, 0));
    assertThat(queue.next().map(Waiting::id)).hasValue("1");
  }

  @Test
  void idsOfEarlierRunsComeOutOfTheBudget() {
    var crowded = new RunQueue(new MemoryBudget(100, 90, 0, 0), ATTEMPT, () -> 30);
    assertThat(crowded.hasRoomFor(at(0), 70)).isTrue();
    assertThat(crowded.hasRoomFor(at(0), 71)).isFalse();
    assertThat(crowded.canHold(71)).isFalse();
  }

  @Test
  void reportOfAnEarlierAttemptFreesNothing() {
    queue.reserve(0, at(0), 50);
    queue.accept(new MemoryReport(ATTEMPT - 1, 0, 0));
    assertThat(queue.hasRoomFor(at(1), 51)).isFalse();
  }

  @Test
  void runOfUnknownSizeFillsTheBudgetUntilTheArbiterHasToldItsSize() {
    var asked = new ArrayList<ToArbiter>();
    queue.reserveUnknown(5);
    assertThat(queue.hasRoomFor(at(1), 1)).isFalse();
    queue.watch(asked::add);
    assertThat(asked).isEqualTo(List.of(new ToArbiter.Watch(5, ATTEMPT, true)));

    queue.accept(
        (MemoryReport)
            Command.decode(new MemoryReport(ATTEMPT, 5, 60).encode(RecordEncoding.JSON)));
    assertThat(queue.hasRoomFor(at(1), 40)).isTrue();
    assertThat(queue.hasRoomFor(at(1), 41)).isFalse();
  }

  @Test
  void runBytesThatWereSetStayPossibleOnAClusterButNotInAHeapThatIsKnown() {
    var settings = JobSettings.of(KafkaSettings.of("unused:1"));
    long heap = 1L << 30;
    assertThat(MemoryBudget.of(settings.forRequests(), heap).oneRun()).isLessThan(heap);
    JobSettings large = settings.withRunBytes(20 * heap);
    assertThat(MemoryBudget.of(large.forRequests(), heap).oneRun()).isEqualTo(20 * heap);
    assertThat(MemoryBudget.of(large.withHeapBytes(heap).forRequests(), heap).oneRun())
        .isLessThan(heap);
  }

  private static Origin at(long offset) {
    return new Origin(offset, 0);
  }

  private static Waiting waiting(long offset, long bytes) {
    var record = new Part(at(offset), new byte[0], new byte[0], "", "", "", Echo.NONE);
    return new Waiting(Long.toString(offset), StoredRequest.of(record), bytes);
  }
}
