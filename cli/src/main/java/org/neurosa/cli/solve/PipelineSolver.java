package org.neurosa.cli.solve;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.apache.flink.util.FileUtils;
import org.jspecify.annotations.Nullable;
import org.neurosa.Result;
import org.neurosa.cli.console.Progress;
import org.neurosa.cli.exit.FatalErrorHook;
import org.neurosa.cli.exit.Interrupts;
import org.neurosa.cli.service.RemoteRun;
import org.neurosa.connectors.KafkaSettings;
import org.neurosa.connectors.PipelineClient;
import org.neurosa.connectors.Topic;
import org.neurosa.connectors.records.Request;
import org.neurosa.infra.DataDirectory;
import org.neurosa.infra.EmbeddedPipeline;
import org.neurosa.infra.Ports;
import org.neurosa.jobs.JobSettings;
import org.neurosa.monitor.Monitor;
import org.neurosa.monitor.MonitorSettings;

/** A pipeline for one request, in a temporary directory that goes when it is closed. */
final class PipelineSolver implements AutoCloseable {
  private static final long HEALTH_CHECK_NANOS = Duration.ofSeconds(2).toNanos();

  private final KafkaSettings kafka = KafkaSettings.of(Ports.LOOPBACK + ":" + Ports.free());
  private final String formerTemporary = System.getProperty("java.io.tmpdir");
  private final Path root;
  private final Interrupts interrupts;
  private final FatalErrorHook fatalErrorHook;
  private @Nullable DataDirectory directory;
  private @Nullable EmbeddedPipeline pipeline;
  private @Nullable Monitor monitor;

  PipelineSolver(Interrupts interrupts) {
    this.interrupts = interrupts;
    try {
      root = Files.createTempDirectory(Path.of(formerTemporary), "neurosa-");
    } catch (IOException e) {
      throw new IllegalStateException(
          formerTemporary + " cannot be written. Set TMPDIR to a directory that can.", e);
    }
    fatalErrorHook = new FatalErrorHook(interrupts, root, this::deleteFiles);
  }

  /** Starts the pipeline and returns the request's result. A signal cancels the run. */
  Result solve(Request request, boolean monitored, Progress progress) {
    progress.stage("starting Kafka and Flink (--local does without them)");
    directory = DataDirectory.open(root, "one run");
    System.setProperty("java.io.tmpdir", directory.scratch().toString());
    JobSettings settings =
        EmbeddedPipeline.defaults(kafka)
            .withRecordBytes(Topic.MAX_RECORD_BYTES)
            .withCheckpointInterval(Duration.ofMinutes(5));
    int threads = Runtime.getRuntime().availableProcessors();
    EmbeddedPipeline running = EmbeddedPipeline.withBroker(directory, settings, threads);
    pipeline = running;
    if (monitored) {
      monitor = Monitor.start(kafka, MonitorSettings.loopback(0));
      progress.note("monitor at " + monitor.address(request.id()));
    }
    // A long wait adds no delay, since a fetch returns when a record arrives. Frequent empty
    // fetches would take time from the PEs.
    KafkaSettings patient = kafka.withProperties(Map.of("fetch.max.wait.ms", "5000"));
    try (var client = PipelineClient.connect(patient);
        var run = RemoteRun.start(client, request)) {
      boolean cancelled = false;
      long checkedAt = System.nanoTime();
      while (run.answer().isEmpty()) {
        if (interrupts.received() && !cancelled) {
          cancelled = true;
          client.cancel(request.id());
        }
        run.poll().ifPresent(progress);
        if (System.nanoTime() - checkedAt > HEALTH_CHECK_NANOS) {
          checkedAt = System.nanoTime();
          // The job is not restarted: with one request and no outside service, it would fail in the
          // same way.
          Throwable failure = running.poll().orElse(null);
          if (failure != null) {
            throw new IllegalStateException("the job failed", failure);
          }
        }
      }
      return run.answer().get();
    }
  }

  @Override
  public void close() {
    try {
      if (monitor != null) {
        monitor.close();
      }
      if (pipeline != null) {
        pipeline.close();
      }
      if (directory != null) {
        directory.close();
      }
    } finally {
      System.setProperty("java.io.tmpdir", formerTemporary);
      deleteFiles();
      fatalErrorHook.close();
    }
  }

  private void deleteFiles() {
    FileUtils.deleteDirectoryQuietly(root.toFile());
  }
}
