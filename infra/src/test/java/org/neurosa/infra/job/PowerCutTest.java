package org.neurosa.infra.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.neurosa.Result;
import org.neurosa.connectors.KafkaSettings;
import org.neurosa.connectors.PipelineClient;
import org.neurosa.connectors.records.Request;
import org.neurosa.infra.DataDirectory;
import org.neurosa.infra.EmbeddedPipeline;
import org.neurosa.infra.Ports;
import org.neurosa.jobs.JobSettings;

/** One data directory goes through what a power cut can do to it. */
class PowerCutTest {
  private final KafkaSettings kafka = KafkaSettings.of(Ports.LOOPBACK + ":" + Ports.free());
  private final Request request = Requests.small("stranded");

  @TempDir Path root;

  @Test
  void aLostAnswerIsGivenAgainAndAnUnreadableCheckpointIsNamed() throws Exception {
    try (var directory = DataDirectory.open(root, "test")) {
      try (var pipeline = start(directory);
          var client = PipelineClient.connect(kafka)) {
        client.submit(request);
        awaitResult(pipeline, client, request.id());
        for (String topic : List.of("requests", "results", "rejected")) {
          assertThat(flushInterval("neurosa." + topic)).isOne();
        }
        assertThat(flushInterval("__transaction_state")).isOne();
        assertThat(flushInterval("neurosa.spikes")).isEqualTo(Long.MAX_VALUE);
        pipeline.checkpoint();
      }

      cut(directory.kafka().resolve("neurosa.results-0"), ".*\\.log", 0);
      try (var pipeline = start(directory);
          var client = PipelineClient.connect(kafka)) {
        Requests.assertEqualsInProcessRun(awaitResult(pipeline, client, request.id()), request);
        assertThat(pipeline.warnings()).anyMatch(w -> w.contains("lost its latest answers"));
        // This state is too large to lie inside the checkpoint's metadata.
        client.submit(new Request("open", Requests.torus(40), Requests.ENDLESS));
        TestJob.first(client.snapshots("open"), pipeline::poll, any -> true);
        pipeline.checkpoint();
      }

      // Without seals, as 0.1.0 left its checkpoints, only the restore can find the damage.
      cut(directory.checkpoints(), ".*\\.seal", 0);
      cut(directory.checkpoints(), "[-0-9a-f]{36}", 100);
      try (var pipeline = start(directory);
          var client = PipelineClient.connect(kafka)) {
        assertThatThrownBy(() -> awaitResult(pipeline, client, "open"))
            .isInstanceOf(IllegalStateException.class)
            .hasMessageContainingAll(directory.checkpoints().toString(), "or delete it");
      }
    }
  }

  private EmbeddedPipeline start(DataDirectory directory) {
    return EmbeddedPipeline.withBroker(directory, JobSettings.of(kafka), 1);
  }

  private static Result awaitResult(EmbeddedPipeline pipeline, PipelineClient client, String id)
      throws Exception {
    return TestJob.first(client.results(id), pipeline::poll, any -> true);
  }

  private long flushInterval(String topic) throws Exception {
    var resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
    try (var admin = Admin.create(kafka.properties())) {
      var config = admin.describeConfigs(List.of(resource)).all().get().get(resource);
      return Long.parseLong(config.get("flush.messages").value());
    }
  }

  private static void cut(Path directory, String names, long bytes) throws IOException {
    try (var all = Files.walk(directory)) {
      List<Path> files = all.filter(f -> f.getFileName().toString().matches(names)).toList();
      assertThat(files).isNotEmpty();
      for (Path file : files) {
        try (var channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
          channel.truncate(bytes);
        }
      }
    }
  }
}
