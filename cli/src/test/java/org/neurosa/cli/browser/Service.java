package org.neurosa.cli.browser;

import java.nio.file.Path;
import java.time.Duration;
import org.neurosa.connectors.KafkaSettings;
import org.neurosa.connectors.Topic;
import org.neurosa.infra.DataDirectory;
import org.neurosa.infra.EmbeddedPipeline;
import org.neurosa.infra.Ports;
import org.neurosa.monitor.Monitor;
import org.neurosa.monitor.MonitorSettings;

/** A real broker, job and monitor on free ports of loopback. */
final class Service implements AutoCloseable {
  /** Only a failing test waits this long. */
  static final Duration PATIENCE = Duration.ofMinutes(2);

  private final KafkaSettings kafka = KafkaSettings.of(Ports.LOOPBACK + ":" + Ports.free());
  private final DataDirectory directory;
  private final EmbeddedPipeline pipeline;
  private Monitor monitor;

  Service(Path folder) {
    directory = DataDirectory.open(folder.resolve("data"), "test");
    var job = EmbeddedPipeline.defaults(kafka).withDefaultPes(1);
    pipeline =
        EmbeddedPipeline.withBroker(directory, job.withRecordBytes(Topic.MAX_RECORD_BYTES), 1);
    monitor = Monitor.start(kafka, MonitorSettings.loopback(0));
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
