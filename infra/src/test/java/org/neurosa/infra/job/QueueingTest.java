package org.neurosa.infra.job;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Map;
import org.apache.flink.runtime.jobgraph.SavepointRestoreSettings;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.neurosa.Options;
import org.neurosa.Result;
import org.neurosa.StopReason;
import org.neurosa.connectors.KafkaSettings;
import org.neurosa.connectors.Topic;
import org.neurosa.connectors.records.ProblemData;
import org.neurosa.connectors.records.Request;
import org.neurosa.connectors.records.Spikes;
import org.neurosa.engine.mapping.Grant;
import org.neurosa.jobs.JobSettings;

/** What a run waits for: memory, and its grants. */
@ExtendWith(TestJob.Shared.class)
class QueueingTest {
  @Test
  void runsWaitForMemoryAcrossAStopAndCanBeCancelledMeanwhile(@TempDir Path directory)
      throws Exception {
    // Runs may take 8 MB together, and one of 20 PEs takes more than 5.
    JobSettings settings = TestJob.freshSettings().withHeapBytes(32 << 20);
    Options large = Options.defaults().withPes(20).withSeed(1).withSweeps(20);
    String inParts = "# a long comment\n".repeat(60_000) + Requests.torus(4).text();
    var second = new Request("second", ProblemData.of(inParts), large);
    var third = new Request("third", Requests.torus(4), large);
    String savepoint;
    try (var job = new TestJob(settings, 2)) {
      job.client.submit(
          new Request("first", Requests.torus(4), Requests.ENDLESS.withPes(20).withExact(false)));
      job.first(job.client.snapshots("first"), started -> true);
      job.client.submit(second);
      job.client.submit(new Request("unwanted", Requests.torus(4), large));
      job.client.submit(third);
      job.client.cancel("unwanted");
      Result unwanted = job.result("unwanted");
      assertThat(unwanted.stopReason()).isEqualTo(StopReason.CANCELLED);
      assertThat(unwanted.assignment()).isEqualTo("0".repeat(16));
      job.solve(Requests.small("passes"));
      job.await(() -> job.metric("waitingRuns").filter(runs -> runs.intValue() == 2));
      savepoint = job.stop(directory, false);
    }
    try (var job = new TestJob(settings, 1, SavepointRestoreSettings.forPath(savepoint))) {
      job.client.cancel("first");
      Requests.assertEqualsInProcessRun(job.result("second"), second);
      Requests.assertEqualsInProcessRun(job.result("third"), third);
      assertThat(TestJob.all(job.client.results()))
          .map(Result::id)
          .containsExactly("unwanted", "passes", "first", "second", "third");
      assertThat(TestJob.all(job.client.rejections())).isEmpty();
    }
  }

  @Test
  void runOutlivesNewPartitionsOfTheSpikesAndTheEndOfAnotherEngine() throws Exception {
    KafkaSettings kafka =
        TestJob.freshSettings().kafka().withProperties(Map.of("metadata.max.age.ms", "100"));
    try (var job = new TestJob(JobSettings.of(kafka), 2);
        var admin = Admin.create(kafka.properties())) {
      job.client.submit(new Request("a", Requests.torus(8), Requests.ENDLESS.withPes(3)));
      Grant first = job.first(job.client.spikes("a"), spikes -> true).grant();
      String topic = kafka.topic(Topic.SPIKES);
      admin.createPartitions(Map.of(topic, NewPartitions.increaseTo(16))).all().get();
      var end =
          new Grant(first.token(), 0, 0, 0, new int[0], new int[0], new byte[0], StopReason.STALL);
      job.send(new ProducerRecord<>(topic, 0, null, new Spikes("a", 3, end).encode()));

      long round = job.metric("rounds").orElseThrow().longValue();
      job.await(() -> job.metric("rounds").filter(rounds -> rounds.longValue() > round + 30));

      job.client.cancel("a");
      assertThat(job.result("a").stopReason()).isEqualTo(StopReason.CANCELLED);
    }
  }
}
