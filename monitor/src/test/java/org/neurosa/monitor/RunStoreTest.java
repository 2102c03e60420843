package org.neurosa.monitor;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.neurosa.Mapping;
import org.neurosa.ProblemKind;
import org.neurosa.Result;
import org.neurosa.Sense;
import org.neurosa.Snapshot;
import org.neurosa.Status;
import org.neurosa.StopReason;
import org.neurosa.connectors.Received;
import org.neurosa.connectors.records.Rejection;
import org.neurosa.connectors.records.Rejection.Code;
import org.neurosa.connectors.records.RunInfo;
import org.neurosa.connectors.records.RunSnapshot;
import org.neurosa.monitor.Timeline.Gain;
import org.neurosa.monitor.Views.Detail;
import org.neurosa.monitor.Views.State;
import org.neurosa.monitor.Views.Summary;

class RunStoreTest {
  private final RunStore store = new RunStore();

  /** In these runs, round r comes at r seconds and finds a cut of 100 + r. */
  private static Received<RunSnapshot> snapshot(String id, long round) {
    long millis = 1000 * round;
    var pes = List.of(new Snapshot.Contribution(round, round, List.of(0, 1)));
    var snapshot =
        new Snapshot(
            id,
            round,
            100 + round,
            "01",
            round,
            millis,
            millis,
            0,
            0,
            0,
            1,
            0.1,
            0,
            pes,
            List.of(),
            true,
            Status.FEASIBLE,
            null,
            null);
    var info =
        new RunInfo(ProblemKind.MAXCUT, Sense.MAX, Mapping.ENSEMBLE, 1, null, null, null, null, 1);
    return new Received<>(new RunSnapshot(snapshot, info, null), 0, millis, Map.of());
  }

  private static Received<Result> result(String id, long round, String assignment) {
    long millis = 1000 * round;
    var result =
        new Result(
            id,
            ProblemKind.MAXCUT,
            Sense.MAX,
            assignment.length(),
            100 + round,
            assignment,
            List.of(),
            List.of(),
            StopReason.TIME_LIMIT,
            "",
            List.of(),
            1,
            1,
            Mapping.ENSEMBLE,
            "plain",
            1,
            0.1,
            round,
            0,
            0,
            0,
            millis,
            millis,
            round,
            List.of(),
            true,
            List.of(),
            null,
            0,
            Status.FEASIBLE,
            null,
            null,
            List.of(),
            null,
            null,
            null);
    return new Received<>(result, 0, millis, Map.of());
  }

  private static RequestFacts facts(String hash) {
    return new RequestFacts(hash, 0, false, null, null, false);
  }

  private static Received<Rejection> rejection(String id, Code code, long offset) {
    return new Received<>(
        new Rejection(id, code, "cause " + offset, offset, "", ""), 0, offset, Map.of());
  }

  private static Detail detail(RunStore store, String id) {
    return store.view(id, run -> run.detail(0, null)).orElseThrow();
  }

  private void play(String id, long... rounds) {
    for (long round : rounds) {
      store.progressed(snapshot(id, round));
    }
  }

  @Test
  void timeInTheTopicWinsOverTheMonitorsOwnInEitherOrder() {
    store.requested("feed first", 0, 10, facts("a"));
    store.sent("feed first", 0, 99, facts("a"));
    store.sent("feed last", 1, 99, facts("b"));
    store.requested("feed last", 1, 20, facts("b"));

    assertThat(detail(store, "feed first").summary().submittedAt()).isEqualTo(10);
    assertThat(detail(store, "feed last").summary().submittedAt()).isEqualTo(20);
  }

  @Test
  void repeatedAndSteppedBackSnapshotsChangeNothingButANotice() {
    play("clean", 1, 2, 3, 4, 5);
    play("crashed", 1, 2, 2, 3, 4, 2);
    assertThat(detail(store, "crashed").recovering()).isTrue();
    assertThat(detail(store, "crashed").summary().best().objective()).isEqualTo(104);

    play("crashed", 3, 4, 5);

    assertThat(detail(store, "crashed"))
        .usingRecursiveComparison()
        .ignoringFields("summary.id")
        .isEqualTo(detail(store, "clean"));
  }

  @Test
  void resultOutranksSnapshotsThatACrashTookBack() {
    play("run", 1, 2, 3, 4);

    store.ended(result("run", 2, "01"));

    assertThat(detail(store, "run").summary().best().objective()).isEqualTo(102);
    assertThat(detail(store, "run").gains())
        .containsExactly(new Gain(1000, 101), new Gain(2000, 102));
  }

  @Test
  void viewDoesNotDependOnHowTheTopicsInterleave() {
    List<List<Consumer<RunStore>>> topics =
        List.of(
            List.of(
                s -> s.requested("run", 0, 10, facts("bad")),
                s -> s.requested("run", 1, 20, facts("good")),
                s -> s.requested("run", 2, 30, facts("other"))),
            List.of(
                s -> s.rejected(rejection("run", Code.INVALID_PROBLEM, 0)),
                s -> s.rejected(rejection("run", Code.ID_REUSED, 2))),
            List.of(s -> s.progressed(snapshot("run", 1)), s -> s.progressed(snapshot("run", 2))),
            List.of(s -> s.ended(result("run", 3, "10"))));
    topics.forEach(topic -> topic.forEach(record -> record.accept(store)));
    Detail expected = detail(store, "run");
    assertThat(expected.summary().submittedAt()).isEqualTo(20);
    assertThat(expected.gains()).extracting(Gain::objective).containsExactly(101.0, 102.0, 103.0);

    var random = new Random(7);
    for (int trial = 0; trial < 300; trial++) {
      var shuffled = new RunStore();
      var left = new ArrayList<>(topics.stream().map(ArrayDeque::new).toList());
      while (!left.isEmpty()) {
        left.get(random.nextInt(left.size())).remove().accept(shuffled);
        left.removeIf(ArrayDeque::isEmpty);
      }
      assertThat(detail(shuffled, "run")).isEqualTo(expected);
    }
  }

  @Test
  void rejectionLeavesTheIdFreeAndNeverTaintsItsOwner() {
    for (long offset = 0; offset < 30; offset++) {
      store.requested("run", offset, offset, facts("bad"));
    }
    for (long offset = 0; offset < 30; offset++) {
      store.rejected(rejection("run", Code.INVALID_PROBLEM, offset));
    }
    assertThat(detail(store, "run").summary().state()).isEqualTo(State.REJECTED);
    assertThat(detail(store, "run").summary().message()).isEqualTo("cause 29");

    store.requested("run", 30, 30, facts("good"));
    store.rejected(rejection("run", Code.UNKNOWN_FIELD, 31));

    assertThat(detail(store, "run").summary().state()).isEqualTo(State.QUEUED);
    assertThat(store.view("run", run -> run.belongsToOtherThan("good"))).contains(false);
    assertThat(store.view("run", run -> run.belongsToOtherThan("bad"))).contains(true);
  }

  @Test
  void tenThousandRunsArePagedWithTheRunningOneFirst() {
    play("long", 1);
    IntStream.range(0, 10_000).forEach(n -> store.ended(result("run" + n, 2 + n, "01")));

    assertThat(store.runs(run -> true, 0, 3).runs())
        .extracting(Summary::id)
        .containsExactly("long", "run9999", "run9998");
    assertThat(store.runs(run -> true, 10_000, 3).runs())
        .extracting(Summary::id)
        .containsExactly("run0");
    assertThat(store.runs(run -> true, 0, 3).total()).isEqualTo(10_001);
  }

  @Test
  void pastTheLimitOldRunsAreForgottenButNotARunningOne() {
    play("long", 1);
    IntStream.range(0, RunStore.RUNS + 5).forEach(n -> store.ended(result("run" + n, 2, "01")));
    play("run0", 1);

    assertThat(store.runs(run -> true, 0, 1).total()).isEqualTo(RunStore.RUNS);
    assertThat(store.view("run0", Run::state)).isEmpty();
    assertThat(store.view("long", Run::state)).contains(State.RUNNING);
  }

  @Test
  void onlyEndedRunsGiveUpTheirCharts() {
    int runs = RunStore.CHART_POINTS / 250;
    for (int n = 0; n <= runs; n++) {
      String id = n == 0 ? "open" : "run" + n;
      IntStream.rangeClosed(1, 100).forEach(round -> play(id, round));
      if (n > 0) {
        store.ended(result(id, 100, "01"));
      }
    }

    assertThat(detail(store, "run1").gains()).hasSize(Timeline.OUTLINE);
    assertThat(detail(store, "run" + runs).gains()).hasSize(100);
    assertThat(detail(store, "open").gains()).hasSize(100);
  }

  @Test
  void largeResultsAndRejectionsDoNotPileUp() {
    String assignment = "0".repeat((int) RunStore.RESULT_BYTES / 8);
    IntStream.range(0, 10).forEach(n -> store.ended(result("run" + n, 1, assignment)));
    for (int n = 0; n < RunStore.REJECTIONS + 5; n++) {
      store.rejected(rejection("", Code.MALFORMED, n));
    }

    assertThat(store.recentResult("run0")).isEmpty();
    assertThat(store.recentResult("run9")).isPresent();
    assertThat(detail(store, "run0").assignment()).isNull();
    assertThat(store.rejections("", true, 0, 1).total()).isEqualTo(RunStore.REJECTIONS);
    assertThat(store.rejections("", true, 0, 1).rejections().get(0).offset())
        .isEqualTo(RunStore.REJECTIONS + 4);
  }
}
