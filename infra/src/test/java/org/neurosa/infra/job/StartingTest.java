package org.neurosa.infra.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.FutureTask;
import org.apache.flink.client.deployment.application.executors.EmbeddedExecutor;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.DeploymentOptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.neurosa.connectors.KafkaSettings;
import org.neurosa.connectors.Topics;
import org.neurosa.infra.EmbeddedKafka;
import org.neurosa.infra.Ports;
import org.neurosa.jobs.JobSettings;
import org.neurosa.jobs.NeuroSaJob;

class StartingTest {
  @Test
  @Timeout(90)
  void jobInAJobManagerWaitsForKafkaWhereACommandGivesUp(@TempDir Path directory) throws Exception {
    int port = Ports.free();
    var settings =
        JobSettings.of(
            KafkaSettings.of(Ports.LOOPBACK + ":" + port)
                .withProperties(Map.of("request.timeout.ms", "300")));
    var inJobManager = new Configuration().set(DeploymentOptions.TARGET, EmbeddedExecutor.NAME);
    var start =
        new FutureTask<>(
            () -> {
              NeuroSaJob.prepare(settings, inJobManager);
              return Topics.check(
                  settings.kafka().withProperties(Map.of("request.timeout.ms", "30000")),
                  settings.recordBytes());
            });
    new Thread(start).start();
    for (int attempt = 0; attempt < 2; attempt++) {
      assertThatThrownBy(() -> NeuroSaJob.prepare(settings, new Configuration()))
          .hasMessageContaining("cannot be reached");
    }
    assertThat(start).isNotDone();
    try (var unused = EmbeddedKafka.start(directory, port, Map.of())) {
      assertThat(start.get()).isEmpty();
    }
  }
}
