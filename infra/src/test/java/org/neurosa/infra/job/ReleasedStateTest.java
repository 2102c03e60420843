package org.neurosa.infra.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.runtime.jobgraph.SavepointRestoreSettings;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.neurosa.Options;
import org.neurosa.Result;
import org.neurosa.StopReason;
import org.neurosa.connectors.KafkaSettings;
import org.neurosa.connectors.PipelineClient;
import org.neurosa.connectors.records.ProblemData;
import org.neurosa.connectors.records.Rejection;
import org.neurosa.connectors.records.Request;
import org.neurosa.connectors.records.RunSnapshot;
import org.neurosa.infra.DataDirectory;
import org.neurosa.infra.EmbeddedKafka;
import org.neurosa.infra.EmbeddedPipeline;
import org.neurosa.jobs.JobSettings;

/** The open runs that 0.1.0 stored go on, and end no worse than they stood. */
@ExtendWith(TestJob.Shared.class)
@Order(1)
class ReleasedStateTest {
  private static final Path RELEASE = Path.of("src/test/resources/released/0.1.0");

  @TempDir Path directory;

  /** An open run, and the objective of its last snapshot before the state was stored. */
  private record Stood(String id, double objective) {}

  @Test
  void savepointGoesOnOnEmptyTopicsAtAnotherParallelism() throws Exception {
    Fixtures.unzip(RELEASE.resolve("savepoint.zip"), directory);
    // The sources' state names the topics.
    var settings = JobSettings.of(TestJob.freshSettings().kafka().withTopicPrefix("released"));
    try (var job =
        new TestJob(settings, 3, SavepointRestoreSettings.forPath(directory.toString()))) {
      assertRunsGoOn("savepoint.txt", job.client, job::check, -1);
      job.awaitIdle();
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
      long[] lastOld = {-1};
      try (var client = PipelineClient.connect(kafka);
          var snapshots = client.snapshots()) {
        snapshots.scan(old -> lastOld[0] = old.offset());
      }
      assertThat(lastOld[0]).isPositive();
      try (var pipeline = EmbeddedPipeline.onKafka(data, JobSettings.of(kafka), 2);
          var client = PipelineClient.connect(kafka)) {
        Runnable healthy = () -> assertThat(pipeline.poll()).isEmpty();
        // The same request as before the upgrade is no reuse of its id.
        Options options = Options.defaults().withSeed(1).withPes(2).withSweeps(200);
        client.submit(new Request("ended", ProblemData.of(problem("signed.txt")), options));
        assertRunsGoOn("data-directory.txt", client, healthy, lastOld[0]);
        assertThat(TestJob.all(client.results()))
            .allSatisfy(ReleasedStateTest::assertSound)
            .map(Result::id)
            .hasSize(8)
            .doesNotHaveDuplicates()
            .contains("ended", "ended-set");
        assertThat(TestJob.all(client.rejections()))
            .map(Rejection::id)
            .containsExactly("bad", "ensemble");
      }
    }
  }

  private static void assertRunsGoOn(
      String table, PipelineClient client, Runnable healthy, long lastOld) throws Exception {
    List<Stood> runs =
        Files.readAllLines(RELEASE.resolve(table)).stream()
            .map(line -> line.split(" "))
            .map(words -> new Stood(words[0], Double.parseDouble(words[2])))
            .toList();
    var firstRounds = new HashMap<String, Long>();
    for (Stood run : runs) {
      RunSnapshot first =
          TestJob.first(
              client.snapshots(run.id()), healthy, received -> received.offset() > lastOld);
      assertThat(first.stopReason()).as(run.id()).isNull();
      assertThat(first.snapshot().objective()).as(run.id()).isGreaterThanOrEqualTo(run.objective());
      long round = first.snapshot().round();
      firstRounds.put(run.id(), round);
      // So old a run publishes only every ten seconds, but its grants show each round.
      TestJob.first(
          client.spikes(run.id()).skipToEnd(),
          healthy,
          next -> next.value().grant().round() > round);
    }
    long reuse = client.submit(Requests.small("ensemble"));
    Rejection rejection =
        TestJob.first(client.rejections(), healthy, r -> r.value().offset() == reuse);
    assertThat(rejection.code()).isEqualTo(Rejection.Code.ID_REUSED);
    runs.forEach(run -> client.cancel(run.id()));
    for (Stood run : runs) {
      Result result = TestJob.first(client.results(run.id()), healthy, any -> true);
      assertThat(result.stopReason()).as(result.message()).isEqualTo(StopReason.CANCELLED);
      assertThat(result.objective()).as(run.id()).isGreaterThanOrEqualTo(run.objective());
      assertThat(result.round()).as(run.id()).isGreaterThan(firstRounds.get(run.id()));
      assertSound(result);
    }
  }

  private static void assertSound(Result result) {
    if (result.id().endsWith("set")) {
      assertThat(result.solutions())
          .hasSize(3)
          .allSatisfy(top -> assertPinnedSet(top.assignment(), top.objective()));
      assertPinnedSet(result.assignment(), result.objective());
    } else {
      String graph = problem(result.id().equals("real") ? "real.txt" : "signed.txt");
      assertThat(result.objective())
          .isCloseTo(Requests.cut(graph, result.assignment()), within(1e-9));
    }
  }

  private static void assertPinnedSet(String bits, double size) {
    assertThat(bits).matches("1.{5}0.*");
    assertThat(bits.chars().filter(bit -> bit == '1').count()).isEqualTo((long) size);
    assertThat(problem("graph.txt").lines().skip(1).map(line -> line.split(" ")))
        .noneMatch(
            edge ->
                bits.charAt(Integer.parseInt(edge[0]) - 1) == '1'
                    && bits.charAt(Integer.parseInt(edge[1]) - 1) == '1');
  }

  private static String problem(String name) {
    try {
      return Files.readString(RELEASE.resolve("problems").resolve(name));
    } catch (IOException e) {
      throw new AssertionError(e);
    }
  }
}
