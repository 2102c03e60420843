package org.neurosa.infra;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.neurosa.connectors.KafkaSettings;
import org.neurosa.connectors.PipelineClient;
import org.neurosa.connectors.Topic;
import org.neurosa.connectors.Topics;
import org.neurosa.jobs.JobSettings;
import org.neurosa.jobs.NeuroSaJob;

/** The whole pipeline in this process: the job, and its broker unless Kafka runs elsewhere. */
public final class EmbeddedPipeline implements AutoCloseable {
  /** The broker confirms a record only once it is on the disk, a transaction's own records too. */
  private static final Map<String, String> FLUSH_EACH = Map.of("log.flush.interval.messages", "1");

  /** The job writes these again after a crash, and a flush would slow every round. */
  private static final List<Topic> UNFLUSHED =
      List.of(Topic.SPIKES, Topic.SNAPSHOTS, Topic.HEARTBEATS);

  private final DataDirectory directory;
  private final @Nullable EmbeddedKafka broker;
  private final EmbeddedJob job;
  private final PipelineClient client;
  private final List<String> warnings;

  private EmbeddedPipeline(
      DataDirectory directory,
      KafkaSettings kafka,
      @Nullable EmbeddedKafka broker,
      EmbeddedJob job) {
    this.directory = directory;
    this.broker = broker;
    this.job = job;
    client = PipelineClient.connect(kafka);
    try {
      // Another Kafka's topics may have been made anew, and the checkpoint's runs must then go on.
      LogEnds log = broker == null ? LogEnds.WHOLE : LogEnds.of(client);
      warnings = job.submit(log, client.start(Topic.REQUESTS));
    } catch (RuntimeException e) {
      client.close();
      throw e;
    }
  }

  /** Returns the settings that suit a job in this process, with a PE for each core. */
  public static JobSettings defaults(KafkaSettings kafka) {
    Runtime jvm = Runtime.getRuntime();
    return JobSettings.of(kafka)
        .withDefaultPes(jvm.availableProcessors())
        .withHeapBytes(jvm.maxMemory())
        .withRunBytes(jvm.maxMemory());
  }

  /** Starts a broker on the loopback port that the settings name, and the job on it. */
  public static EmbeddedPipeline withBroker(
      DataDirectory directory, JobSettings settings, int parallelism) {
    String server = settings.kafka().bootstrapServer();
    int port = Integer.parseInt(server.substring(server.lastIndexOf(':') + 1));
    return start(
        directory,
        settings,
        parallelism,
        () -> EmbeddedKafka.start(directory.kafka(), port, FLUSH_EACH));
  }

  /** Starts the job on a Kafka that is running. */
  public static EmbeddedPipeline onKafka(
      DataDirectory directory, JobSettings settings, int parallelism) {
    return start(directory, settings, parallelism, () -> null);
  }

  private static EmbeddedPipeline start(
      DataDirectory directory,
      JobSettings settings,
      int parallelism,
      Supplier<@Nullable EmbeddedKafka> startBroker) {
    // The job's graph carries the schemas' ids.
    settings.kafka().wire().register();
    // Flink and Kafka each take seconds to load, so they do it side by side.
    CompletableFuture<EmbeddedJob> job =
        CompletableFuture.supplyAsync(
            () -> new EmbeddedJob(directory, settings, parallelism), EmbeddedPipeline::onNewThread);
    EmbeddedKafka broker = null;
    try {
      broker = startBroker.get();
      NeuroSaJob.prepareTopics(settings);
      if (broker != null) {
        Topics.set(settings.kafka(), UNFLUSHED, "flush.messages", Long.toString(Long.MAX_VALUE));
      }
      return new EmbeddedPipeline(directory, settings.kafka(), broker, job.join());
    } catch (RuntimeException e) {
      job.thenAccept(EmbeddedJob::close).exceptionally(neverStarted -> null).join();
      if (broker != null) {
        broker.close();
      }
      directory.requireSpace();
      throw e instanceof CompletionException && e.getCause() instanceof RuntimeException cause
          ? cause
          : e;
    }
  }

  /** Returns which checkpoints the start passed over, and what it did instead. */
  public List<String> warnings() {
    return warnings;
  }

  /**
   * Seals a new checkpoint, and returns the failure after which the job has restarted, if it has
   * since the last call. Call it about once a second.
   *
   * @throws IllegalStateException if the job has ended for good, or the disk is full
   */
  public Optional<Throwable> poll() {
    directory.requireSpace();
    job.seal(() -> LogEnds.of(client));
    return job.poll();
  }

  /** Saves the open runs as they are, where a crash would lose the work since a checkpoint. */
  public void checkpoint() {
    job.checkpoint();
    job.seal(() -> LogEnds.of(client));
  }

  @Override
  public void close() {
    try {
      client.close();
      job.close();
    } finally {
      if (broker != null) {
        broker.close();
      }
    }
  }

  private static void onNewThread(Runnable task) {
    new Thread(task, "neurosa-start").start();
  }
}
