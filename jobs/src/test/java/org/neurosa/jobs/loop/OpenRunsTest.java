package org.neurosa.jobs.loop;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.neurosa.Mapping;
import org.neurosa.Options;
import org.neurosa.Result;
import org.neurosa.StopReason;
import org.neurosa.connectors.Answer;
import org.neurosa.connectors.Answered;
import org.neurosa.connectors.BestSnapshots;
import org.neurosa.connectors.KafkaSettings;
import org.neurosa.connectors.Outgoing;
import org.neurosa.connectors.Topic;
import org.neurosa.connectors.records.Echo;
import org.neurosa.connectors.records.Origin;
import org.neurosa.connectors.records.Part;
import org.neurosa.connectors.records.ProblemData;
import org.neurosa.connectors.records.Request;
import org.neurosa.connectors.records.ResultCodec;
import org.neurosa.connectors.records.RunSnapshot;
import org.neurosa.connectors.records.Spikes;
import org.neurosa.engine.mapping.Burst;
import org.neurosa.engine.mapping.Grant;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.jobs.JobSettings;
import org.neurosa.schemas.RecordEncoding;
import org.slf4j.event.Level;
import org.slf4j.event.SubstituteLoggingEvent;
import org.slf4j.helpers.MessageFormatter;
import org.slf4j.helpers.SubstituteLogger;

class OpenRunsTest {
  private static final Options ENDLESS =
      Options.defaults().withTimeLimit(Options.NO_TIME_LIMIT).withSeed(1);

  private static final int LARGE = 100;

  private final Queue<Runnable> aside = new ArrayDeque<>();
  private final Queue<ToPe> toPes = new ArrayDeque<>();
  private final Map<PeKey, PeSlot> slots = new HashMap<>();
  private final List<RunSnapshot> snapshots = new ArrayList<>();
  private final List<Result> results = new ArrayList<>();
  private final OpenRuns runs =
      new OpenRuns(
          new Publisher(
              RecordEncoding.JSON,
              this::publish,
              answer -> results.add(ResultCodec.decode(((Answer) answer).content().value()))),
          new Aside(aside::add, LARGE));

  @Test
  void smallRunEndsWhileALargeOneIsAway() throws IOException {
    Options brief = Options.defaults().withSweeps(20).withSeed(1).withPes(1).withExact(false);
    start("small", 6, brief);
    start("large", LARGE, brief);

    workOnAllGrants();
    assertThat(results).extracting(Result::id).containsExactly("small");
    assertThat(snapshots).allMatch(record -> record.snapshot().id().equals("small"));

    while (!aside.isEmpty()) {
      finishStepsAside();
      workOnAllGrants();
    }
    assertThat(results).extracting(Result::id).containsExactly("small", "large");
    assertThat(results.get(1).objective()).isEqualTo(LARGE);
    assertThat(runs.size()).isZero();
  }

  @Test
  void peThatFailsEndsItsRunAsFailedAndFreesTheOthers() throws IOException {
    start(ENDLESS);
    PeKey pe = toPes.remove().key();
    var failed = Burst.ended(pe.token(), pe.pe(), 0, StopReason.FAILED, "no memory left");
    runs.accept(new ToArbiter.Fired(failed), 0);
    assertFailsWith("no memory left");
  }

  @Test
  void arbiterThatCannotEvenDescribeItsRunEndsItAsFailed() throws IOException {
    start(ENDLESS.withPes(1).withExact(false));
    runs.accept(new ToArbiter.Fired(work(toPes.remove())), 0);
    // The engine's own part comes last but for one flag, after its length.
    byte[] saved = runs.save().runs().get(0);
    int end = saved.length - 1;
    int body =
        IntStream.range(4, end)
            .filter(
                at ->
                    new StateReader(Arrays.copyOfRange(saved, at - 4, at)).getInt() == end - at
                        && end - at > 50)
            .max()
            .orElseThrow();
    Arrays.fill(saved, body, end, (byte) -1);
    runs.restore(List.of(saved), runs.save().messages(), 0);
    runs.resume(new Answered(), new BestSnapshots(), 0);
    runs.tick(60_000);
    assertFailsWith("the arbiter failed");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void planThatCannotBeUnpackedEndsItsRunAsFailed(boolean afterARestore) throws IOException {
    Admission.Admitted run = admit("a", 6, ENDLESS.withPes(2));
    ToArbiter.Planned planned = run.forArbiter();
    Arrays.fill(planned.plan(), 20, planned.plan().length, (byte) -1);
    new PlanDelivery(run.plans().pes()).finish(toPes::add);
    if (afterARestore) {
      runs.restore(List.of(), List.of(ToArbiter.fromBytes(planned.toBytes())), 0);
      runs.resume(new Answered(), new BestSnapshots(), 0);
    } else {
      runs.accept(planned, 0);
      finishStepsAside();
    }
    assertFailsWith("the arbiter");
    assertThat(results.get(0).id()).isEqualTo("a");
    assertThat(results.get(0).variables()).isEqualTo(6);
  }

  @Test
  void grantsAreRepeatedAfterFiveSecondsOfSilenceAndThenEverMoreSeldom() throws IOException {
    start(ENDLESS.withMapping(Mapping.LOCKSTEP).withPes(1));
    runs.accept(new ToArbiter.Fired(work(toPes.remove())), 0);
    byte[] lost = toPes.remove().toBytes();
    var repeatedAt = new ArrayList<Long>();
    for (long now = 0; now < 140_000; now += 50) {
      runs.tick(now);
      if (!toPes.isEmpty()) {
        assertThat(toPes.remove().toBytes()).isEqualTo(lost);
        repeatedAt.add(now);
      }
    }
    assertThat(repeatedAt).containsExactly(5000L, 15_000L, 35_000L, 75_000L, 135_000L);
  }

  @Test
  void copyOfAPeAndTheOriginalBothGoOnAsItWouldHave() throws IOException {
    start(ENDLESS.withPes(1));
    runs.accept(new ToArbiter.Fired(work(toPes.remove())), 0);
    PeSlot slot = slots.values().iterator().next();
    PeState original = slot.element().value();
    byte[] before = original.toBytes();
    PeState copy = original.copy();
    Grant next = ((ToPe.Granted) toPes.remove()).grant();

    Burst fromCopy = copy.accept(slot.plan().value(), next).orElseThrow();

    assertThat(original.toBytes()).isEqualTo(before).isNotEqualTo(copy.toBytes());
    assertThat(original.accept(slot.plan().value(), next).orElseThrow().toBytes())
        .isEqualTo(fromCopy.toBytes());
  }

  @Test
  void failureIsLoggedAsAnErrorOnOneLine() throws IOException {
    start(ENDLESS.withPes(1));
    PeKey pe = toPes.remove().key();
    var failed = Burst.ended(pe.token(), 0, 0, StopReason.FAILED, "label 'x\nINFO {}\u001b[2J'");
    runs.accept(new ToArbiter.Fired(failed), 0);
    var events = new ArrayDeque<SubstituteLoggingEvent>();

    new RunLogger(new SubstituteLogger("runs", events, false)).ended(results.get(0));

    SubstituteLoggingEvent event = events.remove();
    assertThat(event.getLevel()).isEqualTo(Level.ERROR);
    assertThat(MessageFormatter.basicArrayFormat(event.getMessage(), event.getArgumentArray()))
        .isEqualTo("Run 'a' failed in round 0: label 'x\\u000aINFO {}\\u001b[2J'");
  }

  @Test
  void engineThatThrowsEndsItsRunAsFailed() throws IOException {
    start(ENDLESS.withMapping(Mapping.LOCKSTEP));
    Burst good = work(toPes.remove());
    var damaged = new Burst(good.token(), good.pe(), 0, good.activity(), new byte[1], null, "");
    runs.accept(new ToArbiter.Fired(damaged), 0);
    assertFailsWith("the arbiter failed");
  }

  @Test
  void gainsComeTogetherButTheLastIsPublishedWithoutAnotherRound() throws IOException {
    start(ENDLESS.withMapping(Mapping.LOCKSTEP));
    for (int step = 0; step < 200; step++) {
      runs.accept(new ToArbiter.Fired(work(toPes.remove())), 0);
    }
    assertThat(snapshots).hasSize(1);
    runs.tick(100);
    assertThat(snapshots).hasSize(2);
    assertThat(snapshots.get(1).snapshot().objective())
        .isEqualTo(runs.totals().objective())
        .isGreaterThan(snapshots.get(0).snapshot().objective());
  }

  @Test
  void weekOfHeartbeatsOfALargeRunStaysNearAGigabyte() {
    var pace = new SnapshotPace();
    long week = 7 * 24 * 3_600_000L;
    long bytes = 0;
    for (long now = 0; now < week; now += 50) {
      if (pace.isDue(now)) {
        pace.published(now, now, 20_000);
        bytes += 20_000;
      }
    }
    assertThat(bytes).isBetween(1_000_000_000L, 1_300_000_000L);
  }

  private void workOnAllGrants() throws IOException {
    while (!toPes.isEmpty()) {
      Burst burst = work(toPes.remove());
      if (burst != null) {
        runs.accept(new ToArbiter.Fired(burst), 0);
      }
    }
  }

  private void assertFailsWith(String message) throws IOException {
    workOnAllGrants();
    assertThat(results).extracting(Result::stopReason).containsExactly(StopReason.FAILED);
    assertThat(results.get(0).message()).contains(message);
    assertThat(runs.size()).isZero();
    assertThat(slots.values())
        .allMatch(
            s -> FakeValueState.of(s.plan()) == null && FakeValueState.of(s.element()) == null);
  }

  private void start(Options options) {
    start("a", 6, options);
  }

  private void finishStepsAside() {
    while (!aside.isEmpty()) {
      aside.remove().run();
      runs.decide(0);
    }
  }

  private void start(String id, int vertices, Options options) {
    Admission.Admitted run = admit(id, vertices, options);
    runs.accept(run.forArbiter(), 0);
    finishStepsAside();
    new PlanDelivery(run.plans().pes()).finish(toPes::add);
  }

  private static Admission.Admitted admit(String id, int vertices, Options options) {
    var ring =
        ProblemData.of(
            IntStream.range(0, vertices)
                .mapToObj(v -> "v" + v + " v" + (v + 1) % vertices + " 1\n")
                .collect(Collectors.joining()));
    var settings = JobSettings.of(KafkaSettings.of("unused:1"));
    var admission =
        new Admission(settings.forRequests(), MemoryBudget.of(settings.forRequests(), 1L << 30));
    return admission.admit(
        new Request(id, ring, options),
        "hash",
        new Part(new Origin(0, 0), new byte[0], new byte[0], "", "", "", Echo.NONE),
        Backlog.Place.HEAVY);
  }

  private Burst work(ToPe input) throws IOException {
    return slots
        .computeIfAbsent(input.key(), key -> FakeValueState.emptySlot())
        .accept(input)
        .orElse(null);
  }

  private void publish(Outgoing record) {
    if (record.topic() == Topic.SPIKES) {
      toPes.add(ToPe.of(Spikes.decode(record.value())));
    } else {
      snapshots.add(RunSnapshot.decode(record.value()));
    }
  }
}
