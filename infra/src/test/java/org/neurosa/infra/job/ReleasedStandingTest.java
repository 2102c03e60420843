package org.neurosa.infra.job;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.flink.runtime.jobgraph.SavepointRestoreSettings;
import org.assertj.core.groups.Tuple;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.neurosa.Change;
import org.neurosa.ChangeBuilder;
import org.neurosa.Result;
import org.neurosa.StopReason;
import org.neurosa.connectors.KafkaSettings;
import org.neurosa.connectors.PipelineClient;
import org.neurosa.connectors.records.ChangeRequest;
import org.neurosa.connectors.records.Command;
import org.neurosa.connectors.records.Rejection;
import org.neurosa.connectors.records.Request;
import org.neurosa.infra.DataDirectory;
import org.neurosa.infra.EmbeddedKafka;
import org.neurosa.infra.EmbeddedPipeline;
import org.neurosa.jobs.JobSettings;
import org.neurosa.jobs.NeuroSaJob;

/** The model run and the standing runs that 0.2.0 stored go on, with all that they knew. */
@ExtendWith(TestJob.Shared.class)
class ReleasedStandingTest {
  private static final Path RELEASE = Path.of("src/test/resources/released/0.2.0");
  private static final Path RECORDS = Path.of("../connectors").resolve(RELEASE);

  @TempDir Path directory;

  @Test
  void savepointGoesOnOnEmptyTopicsButNotPastAGap() throws Exception {
    Fixtures.unzip(RELEASE.resolve("savepoint.zip"), directory);
    var settings =
        JobSettings.of(TestJob.freshSettings().kafka().withTopicPrefix("released-0.2.0"));
    try (var job =
        new TestJob(settings, 3, SavepointRestoreSettings.forPath(directory.toString()))) {
      for (String id : List.of("graph-stands", "model-stands", "sat-stands")) {
        job.first(job.client.revisions(id), revision -> true);
      }
      assertRunsGoOn(job.client, job::check);
      assertThat(TestJob.all(job.client.rejections())).isEmpty();
      job.awaitIdle();
    }
    // That state does not hold the planner's position, which the source then has to tell.
    TestJob.deleteTopics(settings);
    NeuroSaJob.prepareTopics(settings);
    try (var client = PipelineClient.connect(settings.kafka())) {
      IntStream.range(0, 40).forEach(i -> client.cancel("nobody"));
    }
    TestJob.removeRequestsBefore(settings, 40);
    try (var job =
        new TestJob(settings, 1, SavepointRestoreSettings.forPath(directory.toString()))) {
      assertThat(job.result("graph-stands").message()).contains("retention");
    }
  }

  @Test
  void dataDirectoryKeepsItsAnswersAndGoesOn() throws Exception {
    Fixtures.unzip(RELEASE.resolve("data-directory.zip"), directory);
    // The records grow older than their topics' retention.
    var noRetention = Map.of("log.initial.task.delay.ms", "3600000");
    try (var data = DataDirectory.open(directory, "neurosa.requests on the embedded broker");
        var broker = EmbeddedKafka.start(data.kafka(), 0, noRetention)) {
      var kafka = KafkaSettings.of(broker.bootstrapServers());
      try (var pipeline = EmbeddedPipeline.onKafka(data, JobSettings.of(kafka), 2);
          var client = PipelineClient.connect(kafka)) {
        assertThat(valuesOf(client.current("model-stands").orElseThrow()))
            .containsOnlyKeys("vans", "bikes", "trucks", "x", "y")
            .containsEntry("bikes", -1.0);
        assertRunsGoOn(client, () -> assertThat(pipeline.poll()).isEmpty());
        assertThat(TestJob.all(client.results()))
            .hasSize(9)
            .extracting(Result::id, Result::hits)
            .contains(
                Tuple.tuple("ended-model", 14L),
                Tuple.tuple("ended-graph", 22L),
                Tuple.tuple("pin-minus", 11L));
        assertThat(TestJob.all(client.rejections()))
            .map(Rejection::changeId)
            .containsExactly("bad");
      }
    }
  }

  private static void assertRunsGoOn(PipelineClient client, Runnable healthy) throws Exception {
    // Each of these is a retry, and so neither starts a run, nor counts, nor is rejected.
    for (String name : List.of("model", "pin-minus", "pin-zero", "graph-stands")) {
      client.submit((Request) stored(name));
    }
    for (String name : List.of("change-add", "change-model", "change-sat")) {
      client.submit((ChangeRequest) stored(name));
    }
    // The objectives are the optima of the changed problems, by enumeration.
    assertFollows(client, healthy, "graph-stands", Change.builder().set("far", "new", 7), 3, 37.5);
    assertFollows(client, healthy, "model-stands", Change.builder().fix("trucks", 0), 2, 231);
    assertFollows(client, healthy, "sat-stands", Change.builder().fix("5", 0), 2, 5);

    client.cancel("model");
    Result result = TestJob.first(client.results("model"), healthy, any -> true);
    assertThat(result.stopReason())
        .as(result.message())
        .isIn(StopReason.CANCELLED, StopReason.TARGET);
    assertThat(result.objective()).isEqualTo(68.75);
    assertThat(result.feasible()).isTrue();
    assertThat(valuesOf(result))
        .hasSize(14)
        .containsEntry("k", -1.0)
        .containsEntry("n", 9.0)
        .containsEntry("slack", 0.5);
  }

  private static void assertFollows(
      PipelineClient client,
      Runnable healthy,
      String id,
      ChangeBuilder change,
      long revision,
      double optimum)
      throws Exception {
    client.submit(new ChangeRequest(id, change.build()));
    TestJob.first(
        client.revisions(id),
        healthy,
        next ->
            next.value().revision() >= revision
                && next.value().objective() == optimum
                && next.value().feasible());
    client.cancel(id);
    Result result = TestJob.first(client.results(id), healthy, any -> true);
    assertThat(result.revision()).as(id).isEqualTo(revision);
    assertThat(result.objective()).as(id).isEqualTo(optimum);
  }

  private static Command stored(String name) throws IOException {
    return Command.decode(Files.readAllBytes(RECORDS.resolve("request-" + name + ".json")));
  }

  private static Map<String, Double> valuesOf(Result result) {
    return IntStream.range(0, result.variables())
        .boxed()
        .collect(Collectors.toMap(result.labels()::get, result.values()::get));
  }
}
