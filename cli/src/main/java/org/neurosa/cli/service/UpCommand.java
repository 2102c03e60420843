package org.neurosa.cli.service;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.neurosa.InvalidInputException;
import org.neurosa.cli.console.Failures;
import org.neurosa.cli.console.Sizes;
import org.neurosa.cli.exit.FatalErrorHook;
import org.neurosa.cli.exit.Interrupts;
import org.neurosa.connectors.KafkaSettings;
import org.neurosa.connectors.PipelineClient;
import org.neurosa.connectors.Topic;
import org.neurosa.connectors.Topics;
import org.neurosa.infra.DataDirectory;
import org.neurosa.infra.EmbeddedPipeline;
import org.neurosa.infra.Ports;
import org.neurosa.jobs.JobSettings;
import org.neurosa.jobs.loop.PeKey;
import org.neurosa.monitor.Monitor;
import org.neurosa.monitor.MonitorSettings;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Runs the service. */
@Command(
    name = "up",
    description = "Runs broker, job and monitor until stopped. Started again, it resumes its runs.",
    footer = "  neurosa up --data-dir neurosa-data")
public final class UpCommand implements Callable<Integer> {
  private static final Duration TICK = Duration.ofSeconds(1);
  private static final int KAFKA_PORT = 9092;

  @Spec private CommandSpec spec;

  @Option(
      names = "--data-dir",
      paramLabel = "DIR",
      description = "For topics and checkpoints. Default: ~/.local/share/neurosa.")
  private @Nullable Path dataDir;

  @Option(
      names = "--kafka-port",
      paramLabel = "PORT",
      description = "The embedded broker's port; 0 is any free one. Default: 9092.")
  private @Nullable Integer kafkaPort;

  @Mixin private MonitorFlags monitorFlags;
  @Mixin private KafkaFlags kafkaFlags;

  @Option(
      names = "--parallelism",
      paramLabel = "N",
      description = "The threads that run PEs. Default: 1 a core.")
  private int parallelism = Runtime.getRuntime().availableProcessors();

  @Option(
      names = "--pes",
      paramLabel = "N",
      description = "The PEs of a request that names none. Default: 1 a core.")
  private int pes = Runtime.getRuntime().availableProcessors();

  @Option(
      names = "--run-bytes",
      paramLabel = "SIZE",
      converter = Sizes.class,
      description = "The heap that one run may need. Default: all of it.")
  private @Nullable Long runBytes;

  @Option(
      names = "--checkpoint-interval",
      paramLabel = "TIME",
      description = "How much work a crash can cost. Default: 5s.")
  private @Nullable Duration checkpointInterval;

  @Option(
      names = "--parts-timeout",
      paramLabel = "TIME",
      description = "How long to wait for the next part of a request. Default: 1m.")
  private @Nullable Duration partsTimeout;

  @Mixin private JobFlags jobFlags;

  @Override
  public Integer call() throws InterruptedException {
    boolean embedded = !kafkaFlags.namesServer();
    int port = checkedPort(embedded);
    KafkaSettings kafka =
        embedded ? kafkaFlags.settings(Ports.LOOPBACK + ":" + port) : kafkaFlags.settings();
    JobSettings job = jobSettings(kafka, embedded);
    MonitorSettings web = monitorFlags.settings();
    String owner =
        kafka.topic(Topic.REQUESTS)
            + " on "
            + (embedded ? "the embedded broker" : kafka.bootstrapServer());
    try (var interrupts = new Interrupts();
        var unused = new FatalErrorHook(interrupts, dataDir(), () -> {});
        var directory = DataDirectory.open(dataDir(), owner)) {
      Ports.requireFree(web.host(), web.port(), "--port");
      if (embedded) {
        Ports.requireFree(Ports.LOOPBACK, port, "--kafka-port");
      }
      // Libraries unpack native code there, which a crash would leave behind.
      System.setProperty("java.io.tmpdir", directory.scratch().toString());
      spec.commandLine().getErr().println("starting in " + directory.root());
      try (EmbeddedPipeline pipeline =
              embedded
                  ? EmbeddedPipeline.withBroker(directory, job, parallelism)
                  : EmbeddedPipeline.onKafka(directory, job, parallelism);
          Monitor monitor = Monitor.start(kafka, web)) {
        pipeline.warnings().forEach(this::warn);
        if (!embedded) {
          Topics.retentionRisks(kafka).forEach(this::warn);
        }
        awaitHeartbeat(pipeline, kafka, interrupts);
        if (!interrupts.received()) {
          String addresses = kafka.bootstrapServer() + ", monitor at " + monitor.address();
          spec.commandLine().getOut().println("ready: Kafka at " + addresses);
        }
        var stopped = new CountDownLatch(1);
        interrupts.onReceipt(stopped::countDown);
        while (!stopped.await(TICK.toMillis(), TimeUnit.MILLISECONDS)) {
          reportRestart(pipeline);
        }
        spec.commandLine().getErr().println("stopping; open runs go on at the next start");
        pipeline.checkpoint();
      }
    }
    return 0;
  }

  private void awaitHeartbeat(
      EmbeddedPipeline pipeline, KafkaSettings kafka, Interrupts interrupts) {
    try (var client = PipelineClient.connect(kafka)) {
      do {
        reportRestart(pipeline);
      } while (!interrupts.received() && !client.isJobRunning(TICK));
    }
  }

  private void warn(String warning) {
    spec.commandLine().getErr().println("warning: " + warning);
  }

  private void reportRestart(EmbeddedPipeline pipeline) {
    pipeline
        .poll()
        .map(failure -> Instant.now() + " warning: the job restarts: " + Failures.cause(failure))
        .ifPresent(spec.commandLine().getErr()::println);
  }

  private int checkedPort(boolean embedded) {
    if (!embedded && kafkaPort != null) {
      throw new InvalidInputException(
          "--kafka-port is for the embedded broker, which --bootstrap-server replaces. Drop one.");
    }
    if (embedded && kafkaFlags.namesConfig()) {
      throw new InvalidInputException(
          "--kafka-config is for a Kafka of your own. Name that with --bootstrap-server.");
    }
    int port = Objects.requireNonNullElse(kafkaPort, KAFKA_PORT);
    if (port < 0 || port > 65_535) {
      throw new InvalidInputException("--kafka-port must be 0 to 65535, but it is " + port + ".");
    }
    return port == 0 ? Ports.free() : port;
  }

  private JobSettings jobSettings(KafkaSettings kafka, boolean embedded) {
    if (parallelism < 1 || parallelism > PeKey.KEY_GROUPS) {
      throw new InvalidInputException(
          "--parallelism must be 1 to " + PeKey.KEY_GROUPS + ", but it is " + parallelism + ".");
    }
    JobSettings job =
        EmbeddedPipeline.defaults(kafka).withDefaultPes(pes).withEncoding(kafkaFlags.encoding());
    job = embedded ? job.withRecordBytes(Topic.MAX_RECORD_BYTES) : job;
    return jobFlags
        .applyTo(job)
        .withRunBytes(Objects.requireNonNullElse(runBytes, job.runBytes()))
        .withPartsTimeout(Objects.requireNonNullElse(partsTimeout, job.partsTimeout()))
        .withCheckpointInterval(
            Objects.requireNonNullElse(checkpointInterval, job.checkpointInterval()));
  }

  private Path dataDir() {
    String home = System.getenv().getOrDefault("HOME", System.getProperty("user.home"));
    return dataDir != null ? dataDir : Path.of(home, ".local", "share", "neurosa");
  }
}
