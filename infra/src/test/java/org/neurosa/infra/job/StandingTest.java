package org.neurosa.infra.job;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.apache.flink.runtime.jobgraph.SavepointRestoreSettings;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.neurosa.Assignment;
import org.neurosa.Change;
import org.neurosa.Options;
import org.neurosa.Result;
import org.neurosa.StopReason;
import org.neurosa.connectors.StandingClient;
import org.neurosa.connectors.Topic;
import org.neurosa.connectors.records.ChangeRequest;
import org.neurosa.connectors.records.ProblemData;
import org.neurosa.connectors.records.Rejection;
import org.neurosa.connectors.records.Request;
import org.neurosa.connectors.records.RunRevision;
import org.neurosa.engine.formulation.Pins;
import org.neurosa.engine.standing.Export;
import org.neurosa.jobs.JobSettings;
import org.neurosa.jobs.NeuroSaJob;
import org.neurosa.schemas.RecordEncoding;

@ExtendWith(TestJob.Shared.class)
class StandingTest {
  private static final int SIDE = 12;
  private final JobSettings settings = TestJob.freshSettings();

  @Test
  void tableFollowsTheChangesThroughARescaleAndAStartFromNothing(@TempDir Path directory)
      throws Exception {
    var graph = new Graph();
    String savepoint;
    try (var job = new TestJob(settings, 1)) {
      job.client.submit(
          new Request(
              "s",
              Requests.torus(SIDE),
              Options.defaults().withTimeLimit(Duration.ofMillis(300)),
              true));
      graph.send(job, 0, 100);
      job.first(job.client.revisions("s"), revision -> true);
      savepoint = job.savepoint(directory).toString();
      graph.send(job, 100, 200);
      job.first(job.client.revisions("s"), revision -> revision.revision() >= 150);
      assertThat(job.metric("revisions").orElseThrow().longValue()).isPositive();
    }
    Result rested;
    try (var job = new TestJob(settings, 3, SavepointRestoreSettings.forPath(savepoint))) {
      graph.send(job, 150, 300);
      long bad =
          job.client.submit(
              new ChangeRequest(
                  "s",
                  Change.builder().changeId("bad").set("1", "2", 99).fix("nobody", 1).build()));
      assertThat(job.rejection(bad))
          .extracting(Rejection::code, Rejection::changeId)
          .containsExactly(Rejection.Code.INVALID_CHANGE, "bad");
      job.first(
          job.client.revisions("s"), revision -> revision.revision() == 300 && revision.resting());
      rested = job.client.current("s").orElseThrow();
      assertThat(rested.objective()).isEqualTo(graph.cut(rested));
      Export export = new StandingClient(job.client).export("s");
      assertThat(export.revision()).isEqualTo(300);
      assertThat(export.problem().objective(Pins.values(export.problem(), Assignment.of(rested))))
          .isEqualTo(rested.objective());
      assertThatThrownBy(() -> new StandingClient(job.client).forget("s"))
          .hasMessageContaining("Cancel it first");
      assertThat(job.raw(Topic.ASSIGNMENTS))
          .anyMatch(
              row ->
                  row.value() == null
                      && new String(row.key(), UTF_8)
                          .startsWith("{\"id\":\"s\",\"variable\":\"extra"));
    }
    try (var job = new TestJob(settings, 2)) {
      List<RunRevision> before = TestJob.all(job.client.revisions());
      job.client.cancel("s");
      Result result = job.result("s");
      assertThat(result.revision()).isEqualTo(300);
      assertThat(result.objective()).isEqualTo(graph.cut(result)).isEqualTo(rested.objective());
      List<RunRevision> after = TestJob.all(job.client.revisions());
      assertThat(after)
          .startsWith(before.toArray(RunRevision[]::new))
          .map(RunRevision::revision)
          .isSorted();
      assertThat(after.subList(before.size(), after.size()))
          .singleElement()
          .extracting(RunRevision::ended, RunRevision::rows)
          .containsExactly(true, 0);
      assertThat(
              job.rejection(job.client.submit(new ChangeRequest("s", Change.builder().build())))
                  .message())
          .contains("has ended");
      assertThat(TestJob.all(job.client.rejections())).hasSize(2);
      var tables = new StandingClient(job.client);
      assertThatThrownBy(() -> tables.export("s")).hasMessageContaining("has ended");
      assertThat(tables.forget("s")).isEqualTo(rested.variables());
      assertThat(job.client.current("s")).isEmpty();
      assertThat(tables.forget("s")).isZero();
      job.awaitIdle();
    }
  }

  @Test
  void runFailsInsteadOfAnsweringAProblemWhoseChangesRetentionHasRemoved(@TempDir Path directory)
      throws Exception {
    var lost =
        new Request("lost", ProblemData.of("a b 2"), Options.defaults().withSweeps(10), true);
    String savepoint;
    try (var job = new TestJob(settings, 1)) {
      job.client.submit(lost);
      job.first(job.client.revisions("lost"), RunRevision::resting);
      savepoint = job.stop(directory, false);
      job.client.submit(new ChangeRequest("lost", Change.builder().set("b", "c", 3).build()));
      long kept =
          job.client.submit(new ChangeRequest("lost", Change.builder().set("c", "d", 5).build()));
      job.client.submit(new Request("later", lost.data(), lost.options(), true));
      TestJob.removeRequestsBefore(settings, kept);
    }
    try (var job = new TestJob(settings, 1, SavepointRestoreSettings.forPath(savepoint))) {
      Result result = job.result("lost");
      assertThat(result.stopReason()).isEqualTo(StopReason.FAILED);
      assertThat(result.message()).contains("retention");
      assertThat(job.first(job.client.rejections(), any -> true).message()).contains("has ended");
      job.first(job.client.revisions("later"), revision -> revision.objective() == 2);
      assertThat(TestJob.all(job.client.revisions("lost")))
          .allMatch(revision -> revision.revision() == 0);

      // The mark of a transaction takes an offset, whose removal loses nothing.
      var properties = settings.kafka().properties();
      properties.put("transactional.id", "sender");
      try (var sender =
          new KafkaProducer<>(properties, new ByteArraySerializer(), new ByteArraySerializer())) {
        sender.initTransactions();
        sender.beginTransaction();
        byte[] change =
            new ChangeRequest("later", Change.builder().set("b", "c", 3).build())
                .encode(RecordEncoding.JSON);
        long offset =
            sender
                .send(new ProducerRecord<>(settings.kafka().topic(Topic.REQUESTS), change))
                .get()
                .offset();
        sender.commitTransaction();
        job.first(job.client.revisions("later"), revision -> revision.objective() == 5);
        assertThat(job.client.nextRequestFrom(offset)).isEqualTo(offset);
        assertThat(job.client.nextRequestFrom(offset + 1)).isGreaterThan(offset + 1);
      }
    }
  }

  @Test
  void jobDoesNotStartWithoutTheTables() throws Exception {
    NeuroSaJob.prepareTopics(settings);
    try (var admin = Admin.create(settings.kafka().properties())) {
      String name = settings.kafka().topic(Topic.ASSIGNMENTS);
      admin.deleteTopics(List.of(name)).all().get();
      while (admin.listTopics().names().get().contains(name)) {
        Thread.sleep(10);
      }
    }
    assertThatThrownBy(() -> NeuroSaJob.prepareTopics(settings.withCreateTopics(false)))
        .hasMessageContainingAll("assignments is missing", "neurosa topics");
  }

  /** The torus with the changes that were sent, each of which counts once. */
  private static final class Graph {
    final Map<Set<String>, Double> edges = new HashMap<>();
    int applied;

    Graph() {
      Requests.torus(SIDE)
          .text()
          .lines()
          .skip(1)
          .map(line -> line.split(" "))
          .forEach(edge -> edges.put(Set.of(edge[0], edge[1]), Double.valueOf(edge[2])));
    }

    void send(TestJob job, int from, int to) {
      CompletableFuture<Long> last = null;
      for (int i = from; i < to; i++) {
        String vertex = Integer.toString(1 + i * 7 % (SIDE * SIDE));
        String extra = "extra" + i % 20;
        String gone = "extra" + i * 3 % 40;
        last =
            job.client.stream(
                new ChangeRequest(
                    "s",
                    Change.builder()
                        .changeId("c" + i)
                        .remove(gone)
                        .add(vertex, extra, i % 5 - 1)
                        .build()));
        if (i == applied) {
          edges.keySet().removeIf(edge -> edge.contains(gone));
          edges.merge(Set.of(vertex, extra), i % 5 - 1.0, Double::sum);
          applied++;
        }
      }
      last.join();
    }

    double cut(Result result) {
      return edges.entrySet().stream()
          .filter(
              edge ->
                  edge.getKey().stream()
                          .map(v -> result.assignment().charAt(result.labels().indexOf(v)))
                          .distinct()
                          .count()
                      == 2)
          .mapToDouble(Map.Entry::getValue)
          .sum();
    }
  }
}
