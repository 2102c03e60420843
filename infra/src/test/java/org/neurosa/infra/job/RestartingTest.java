package org.neurosa.infra.job;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.runtime.jobgraph.SavepointRestoreSettings;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.AlterConfigOp.OpType;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.neurosa.Mapping;
import org.neurosa.Options;
import org.neurosa.Result;
import org.neurosa.Snapshot;
import org.neurosa.connectors.Answer;
import org.neurosa.connectors.AnswerWriter;
import org.neurosa.connectors.Answered;
import org.neurosa.connectors.Outgoing;
import org.neurosa.connectors.PipelineClient;
import org.neurosa.connectors.Topic;
import org.neurosa.connectors.records.Origin;
import org.neurosa.connectors.records.Rejection;
import org.neurosa.connectors.records.Request;
import org.neurosa.jobs.JobSettings;
import org.neurosa.jobs.NeuroSaJob;
import org.neurosa.schemas.RecordEncoding;

@ExtendWith(TestJob.Shared.class)
@Order(1)
class RestartingTest {
  private final JobSettings settings = TestJob.freshSettings();

  @Test
  void noAnswerIsGivenAgainFromAnOlderSavepointOrFromNothing(@TempDir Path directory)
      throws Exception {
    Path savepoint;
    try (var job = new TestJob(settings, 2)) {
      job.client.submit(new Request("open", Requests.torus(8), Requests.ENDLESS));
      job.first(job.client.snapshots("open"), snapshot -> true);
      savepoint = job.savepoint(directory);
      job.client.cancel("open");
      job.result("open");
      job.send("garbage");
      job.solve(Requests.small("later"));
    }
    try (var job =
        new TestJob(settings, 1, SavepointRestoreSettings.forPath(savepoint.toString()))) {
      job.solve(Requests.small("restored"));
      job.awaitIdle();
    }
    try (var job = new TestJob(settings, 2)) {
      job.solve(Requests.small("fresh"));
      job.awaitIdle();
      assertThat(TestJob.all(job.client.results()))
          .map(Result::id)
          .containsExactly("open", "later", "restored", "fresh");
      assertThat(TestJob.all(job.client.rejections())).hasSize(1);
    }
  }

  @Test
  void resultIsNoWorseThanASnapshotThatTheSavepointLacks(@TempDir Path directory) throws Exception {
    Options slow = Requests.ENDLESS.withMapping(Mapping.LOCKSTEP).withSeed(1).withPes(1);
    Duration limit = Duration.ofSeconds(5);
    Instant expiry;
    Snapshot bounded;
    Path savepoint;
    try (var job = new TestJob(settings, 1)) {
      job.client.submit(new Request("restored", Requests.torus(40), slow));
      job.first(job.client.snapshots("restored"), snapshot -> true);
      job.client.submit(new Request("expired", Requests.torus(40), slow.withTimeLimit(limit)));
      job.first(job.client.snapshots("expired"), snapshot -> true);
      expiry = Instant.now().plus(limit);
      savepoint = job.savepoint(directory);
      job.client.submit(new Request("replayed", Requests.torus(40), slow));
      job.first(job.client.snapshots("replayed"), s -> s.snapshot().foundAtRound() > 100);
      job.client.submit(
          new Request(
              "bounded",
              Requests.split(),
              Options.defaults().withTimeLimit(Options.NO_TIME_LIMIT)));
      bounded =
          job.first(job.client.snapshots("bounded"), s -> s.snapshot().bound() > 1).snapshot();
    }
    var seen = new HashMap<String, Double>();
    try (var client = PipelineClient.connect(settings.kafka())) {
      TestJob.all(client.snapshots())
          .forEach(s -> seen.merge(s.snapshot().id(), s.snapshot().objective(), Math::max));
      client.cancel("restored");
      client.cancel("replayed");
      client.cancel("bounded");
    }
    Thread.sleep(Math.max(0, Duration.between(Instant.now(), expiry).toMillis()));
    try (var job =
        new TestJob(settings, 1, SavepointRestoreSettings.forPath(savepoint.toString()))) {
      assertThat(job.result("bounded").bound()).isGreaterThanOrEqualTo(bounded.bound());
      assertThat(job.result("bounded").objective()).isLessThanOrEqualTo(bounded.objective());
      for (String id : List.of("restored", "replayed", "expired")) {
        Result result = job.result(id);
        assertThat(result.objective())
            .isGreaterThanOrEqualTo(seen.get(id))
            .isEqualTo(Requests.cut(Requests.torus(40).text(), result.assignment()));
      }
    }
  }

  @Test
  void constrainedRunEndsAsInProcessAfterItsJobIsLost(@TempDir Path directory) throws Exception {
    Options options = Options.defaults().withSeed(1).withPes(2);
    var annealed =
        new Request("annealed", Requests.model(400), options.withSweeps(2000).withExact(false));
    var exact = new Request("exact", Requests.split(), options.withSweeps(26_000));
    Path savepoint;
    try (var job = new TestJob(settings, 2)) {
      job.client.submit(exact);
      job.first(job.client.snapshots("exact"), snapshot -> true);
      job.client.submit(annealed);
      job.first(job.client.snapshots("annealed"), snapshot -> true);
      savepoint = job.savepoint(directory);
    }

    try (var client = PipelineClient.connect(settings.kafka())) {
      assertThat(TestJob.all(client.results())).as("results before the restore").isEmpty();
    }
    try (var job =
        new TestJob(settings, 1, SavepointRestoreSettings.forPath(savepoint.toString()))) {
      Requests.assertEqualsInProcessRun(job.result("annealed"), annealed);
      assertThat(job.result("exact").bound()).isCloseTo(3, within(1e-6));
      Requests.assertEqualsInProcessRun(job.result("exact"), exact);
    }
  }

  @Test
  void jobThatRestartsInALoopSendsNoHeartbeats() throws Exception {
    NeuroSaJob.prepareTopics(settings);
    // No rejection fits this topic, so each attempt fails as soon as it replays the bad request.
    var rejected =
        new ConfigResource(ConfigResource.Type.TOPIC, settings.kafka().topic(Topic.REJECTED));
    var tiny = new ConfigEntry("max.message.bytes", "100");
    var restarts =
        Configuration.fromMap(
            Map.of(
                "restart-strategy.type", "fixed-delay",
                "restart-strategy.fixed-delay.attempts", "1000",
                "restart-strategy.fixed-delay.delay", "100ms"));
    JobSettings quick = settings.withCheckpointInterval(Duration.ofMillis(200));
    try (var admin = Admin.create(settings.kafka().properties());
        var job = new TestJob(quick, 1, SavepointRestoreSettings.none(), restarts)) {
      assertThat(job.client.isJobRunning(Duration.ofMinutes(1))).isTrue();
      var limit = List.of(new AlterConfigOp(tiny, OpType.SET));
      admin.incrementalAlterConfigs(Map.of(rejected, limit)).all().get();
      job.await(
          () -> {
            job.send("garbage");
            return Optional.of(true).filter(t -> !job.client.isJobRunning(Duration.ofSeconds(3)));
          });

      var lift = List.of(new AlterConfigOp(tiny, OpType.DELETE));
      admin.incrementalAlterConfigs(Map.of(rejected, lift)).all().get();
      assertThat(job.client.isJobRunning(Duration.ofMinutes(1))).isTrue();
    }
  }

  @Test
  void newWriterFencesTheOldOneAndSkipsWhatThatCommitted() throws Exception {
    NeuroSaJob.prepareTopics(settings);
    try (AnswerWriter old = writer()) {
      old.write(rejection(0));
      old.flush();
      try (AnswerWriter next = writer()) {
        next.write(rejection(0));
        next.write(rejection(1));
        next.flush();
      }
      old.write(rejection(1));
      assertThatThrownBy(old::flush).isInstanceOf(ExecutionException.class);
    }
    try (var client = PipelineClient.connect(settings.kafka())) {
      assertThat(TestJob.all(client.rejections())).map(Rejection::offset).containsExactly(0L, 1L);
    }
  }

  @Test
  void runningJobCatchesUpOnResultsAndSpendsNothingOnRejections() throws Exception {
    NeuroSaJob.prepareTopics(settings);
    Answered answered = new Answered().catchUp(settings.kafka());
    var result = new Outgoing(Topic.RESULTS, "b".getBytes(UTF_8), new byte[1]);
    try (AnswerWriter writer = writer()) {
      writer.write(rejection(0));
      writer.write(new Answer(new Origin(1, 0), "hash", result));
      writer.flush();
    }
    answered.catchUpOnResults(settings.kafka());
    assertThat(answered.requestHash("b")).contains("hash");
    assertThat(answered.contains(new Origin(0, 0))).isFalse();
    assertThat(answered.catchUp(settings.kafka()).contains(new Origin(0, 0))).isTrue();
  }

  @Test
  void clientTellsWhetherAJobIsRunning() throws Exception {
    NeuroSaJob.prepareTopics(settings);
    try (var client = PipelineClient.connect(settings.kafka())) {
      assertThat(client.isJobRunning(Duration.ofMillis(200))).isFalse();
      try (var job = new TestJob(settings, 1)) {
        assertThat(job.client.isJobRunning(Duration.ofMinutes(1))).isTrue();
      }
    }
  }

  private AnswerWriter writer() {
    return new AnswerWriter(
        settings.kafka(),
        settings.transactionalIdPrefix(),
        settings.recordBytes(),
        new Answered(),
        failure -> {});
  }

  static Answer rejection(long offset) {
    byte[] value =
        new Rejection("a", Rejection.Code.MALFORMED, "", offset, "", "")
            .encode(RecordEncoding.JSON);
    return new Answer(
        new Origin(offset, 0), "", new Outgoing(Topic.REJECTED, "a".getBytes(UTF_8), value));
  }
}
