package org.neurosa.cli.browser;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.apache.flink.util.FileUtils;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.neurosa.connectors.KafkaSettings;
import org.neurosa.connectors.PipelineClient;
import org.neurosa.connectors.Topic;
import org.neurosa.infra.DataDirectory;
import org.neurosa.infra.EmbeddedPipeline;
import org.neurosa.infra.Ports;
import org.neurosa.monitor.Monitor;
import org.neurosa.monitor.MonitorSettings;

/** A real broker, job and monitor on free ports of loopback. */
final class Service implements AutoCloseable {
  static {
    // Other test classes have threads in this JVM.
    Awaitility.doNotCatchUncaughtExceptionsByDefault();
  }

  /** Only a failing test waits this long. */
  static final Duration PATIENCE = Duration.ofMinutes(2);

  private final KafkaSettings kafka = KafkaSettings.of(Ports.LOOPBACK + ":" + Ports.free());
  private final DataDirectory directory;
  private final EmbeddedPipeline pipeline;
  private Monitor monitor;

  /**
   * Starts one service for all the test classes that name it. Their runs must have distinct ids.
   */
  static final class Shared implements BeforeAllCallback {
    static Service service;

    @Override
    public void beforeAll(ExtensionContext context) throws IOException {
      if (service == null) {
        Path folder = Files.createTempDirectory("neurosa-service");
        service = new Service(folder);
        AutoCloseable end =
            () -> {
              service.close();
              FileUtils.deleteDirectory(folder.toFile());
            };
        context
            .getStore(
                ExtensionContext.StoreScope.LAUNCHER_SESSION, ExtensionContext.Namespace.GLOBAL)
            .put(Service.class, end);
      }
    }
  }

  Service(Path folder) {
    directory = DataDirectory.open(folder.resolve("data"), "test");
    var job = EmbeddedPipeline.defaults(kafka).withDefaultPes(1);
    pipeline =
        EmbeddedPipeline.withBroker(directory, job.withRecordBytes(Topic.MAX_RECORD_BYTES), 1);
    monitor = Monitor.start(kafka, MonitorSettings.loopback(Ports.free()));
    try (var client = PipelineClient.connect(kafka)) {
      assertThat(client.isJobRunning(PATIENCE)).isTrue();
    }
  }

  KafkaSettings kafka() {
    return kafka;
  }

  Monitor monitor() {
    return monitor;
  }

  /** Replaces the monitor by a new one on the same port. */
  void restartMonitor(Runnable meanwhile) {
    int port = monitor.address().getPort();
    monitor.close();
    try {
      meanwhile.run();
    } finally {
      monitor = Monitor.start(kafka, MonitorSettings.loopback(port));
    }
  }

  @Override
  public void close() {
    try (directory;
        pipeline) {
      monitor.close();
    }
  }
}
