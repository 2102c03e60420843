package org.neurosa.jobs.loop;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.assertj.core.groups.Tuple;
import org.junit.jupiter.api.Test;
import org.neurosa.Change;
import org.neurosa.ChangeBuilder;
import org.neurosa.Options;
import org.neurosa.Problem;
import org.neurosa.ProblemBuilder;
import org.neurosa.ProblemKind;
import org.neurosa.Result;
import org.neurosa.Status;
import org.neurosa.StopReason;
import org.neurosa.connectors.Answer;
import org.neurosa.connectors.Answered;
import org.neurosa.connectors.KafkaSettings;
import org.neurosa.connectors.Outgoing;
import org.neurosa.connectors.Publication;
import org.neurosa.connectors.Topic;
import org.neurosa.connectors.Transactional;
import org.neurosa.connectors.records.Part;
import org.neurosa.connectors.records.Rejection;
import org.neurosa.connectors.records.ResultCodec;
import org.neurosa.connectors.records.RunRevision;
import org.neurosa.engine.standing.History;
import org.neurosa.engine.standing.StandingPlan;
import org.neurosa.jobs.JobSettings;
import org.neurosa.schemas.RecordEncoding;

class StandingRunsTest {
  private final RequestSettings settings =
      JobSettings.of(KafkaSettings.of("localhost:9092")).forRequests();
  private final List<Transactional> written = new ArrayList<>();
  private final Queue<Runnable> aside = new ArrayDeque<>();
  private final StandingRuns runs = start();
  private long offset;

  private StandingRuns start() {
    var out = new Publisher(RecordEncoding.JSON, grant -> {}, written::add);
    return new StandingRuns(settings, out, new Answered(), Map.of(), 1, new Aside(aside::add, 100));
  }

  private Part record() {
    return Part.of(new ConsumerRecord<>("requests", 0, ++offset, new byte[0], new byte[0]));
  }

  /** Returns a run on a path of so many edges, all of which the best cut has. */
  private ToArbiter.Stands path(String id, int edges) {
    ProblemBuilder builder = Problem.builder(ProblemKind.MAXCUT);
    IntStream.range(0, edges).forEach(v -> builder.term("v" + v, "v" + (v + 1), 1));
    Problem problem = builder.build();
    var history = new History(problem, Options.defaults(), 1);
    var plan = StandingPlan.of(id.hashCode(), id, problem, Options.defaults(), 1, 1);
    return new ToArbiter.Stands(
        record(), "", plan, Map.of(), offset, history.save(), history.bytes(), Long.MAX_VALUE);
  }

  private ToArbiter.Changed change(String id, ChangeBuilder change) {
    return new ToArbiter.Changed(record(), id, "", new byte[0], "", change.build(), Long.MAX_VALUE);
  }

  private List<RunRevision> revisions(String id) {
    return written.stream()
        .filter(Publication.class::isInstance)
        .map(item -> ((Publication) item).revision())
        .filter(revision -> revision.id().equals(id))
        .toList();
  }

  private List<byte[]> answers(Topic topic) {
    return written.stream()
        .filter(Answer.class::isInstance)
        .map(item -> ((Answer) item).content())
        .filter(content -> content.topic() == topic)
        .map(Outgoing::value)
        .toList();
  }

  private Result onlyResult() {
    assertThat(answers(Topic.RESULTS)).hasSize(1);
    return ResultCodec.decode(answers(Topic.RESULTS).get(0));
  }

  @Test
  void smallRunIsAnsweredWhileALargeOneIsAtWorkAndACheckpointHoldsWhatWaits() {
    runs.accept(path("large", 200), 0);
    runs.accept(change("large", Change.builder().set("a", "b", 5)), 0);
    runs.accept(path("small", 0), 0);
    runs.accept(change("small", Change.builder().set("a", "b", 2)), 0);
    runs.decide(0);
    assertThat(revisions("small")).map(RunRevision::objective).containsExactly(2.0);
    assertThat(revisions("large")).isEmpty();

    aside.clear();
    StandingRuns restored = start();
    restored.restore(
        runs.save().stream().map(ToArbiter::toBytes).map(ToArbiter::fromBytes).toList(), 0);
    while (!aside.isEmpty()) {
      aside.remove().run();
      restored.decide(0);
    }
    assertThat(revisions("large"))
        .map(RunRevision::revision, RunRevision::variables)
        .containsExactly(Tuple.tuple(1L, 203));
  }

  @Test
  void runOrChangeThatOrdinaryRunsLeaveNoRoomForIsRefused() {
    runs.accept(path("late", 3).withRoom(1000), 0);
    assertThat(onlyResult())
        .extracting(Result::stopReason, Result::feasible, Result::status)
        .containsExactly(StopReason.FAILED, false, Status.UNKNOWN);
    assertThat(onlyResult().message()).contains("memory budget");

    runs.accept(path("early", 3), 0);
    runs.accept(change("early", Change.builder().set("new")).withRoom(0), 0);
    runs.accept(change("early", Change.builder().remove("v0")).withRoom(0), 0);
    runs.decide(0);
    assertThat(answers(Topic.REJECTED))
        .map(Rejection::decode)
        .map(Rejection::message)
        .singleElement()
        .asString()
        .contains("memory budget");
    assertThat(revisions("early")).map(RunRevision::variables).containsExactly(3);
  }

  @Test
  void faultOfTheEngineEndsOneRunWithItsLastAnswer() {
    runs.accept(path("faulty", 0), 0);
    runs.accept(change("faulty", Change.builder().set("a", "b", 2)), 0);
    runs.decide(0);
    runs.accept(path("sound", 0), 0);
    runs.accept(
        new ToArbiter.Changed(record(), "faulty", "", null, "", Change.builder().build(), 0), 10);
    runs.decide(10);
    assertThat(onlyResult())
        .extracting(Result::stopReason, Result::objective, Result::revision)
        .containsExactly(StopReason.FAILED, 2.0, 1L);
    assertThat(revisions("faulty")).map(RunRevision::ended).containsExactly(false, true);
    assertThat(answers(Topic.REJECTED)).hasSize(1);
    assertThat(runs.size()).isEqualTo(1);
  }
}
