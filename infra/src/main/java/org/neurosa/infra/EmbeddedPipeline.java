package org.neurosa.infra;

import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.neurosa.connectors.KafkaSettings;
import org.neurosa.jobs.JobSettings;
import org.neurosa.jobs.NeuroSaJob;

/** The whole pipeline in this process: the job, and its broker unless Kafka runs elsewhere. */
public final class EmbeddedPipeline implements AutoCloseable {
  private final @Nullable EmbeddedKafka broker;
  private final EmbeddedJob job;

  private EmbeddedPipeline(@Nullable EmbeddedKafka broker, EmbeddedJob job) {
    this.broker = broker;
    this.job = job;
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
        () -> EmbeddedKafka.start(directory.kafka(), port, Map.of()));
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
    // Flink and Kafka each take seconds to load, so they do it side by side.
    CompletableFuture<EmbeddedJob> job =
        CompletableFuture.supplyAsync(
            () -> new EmbeddedJob(directory, settings, parallelism), EmbeddedPipeline::onNewThread);
    EmbeddedKafka broker = null;
    try {
      broker = startBroker.get();
      NeuroSaJob.prepareTopics(settings);
      job.join().submit();
      return new EmbeddedPipeline(broker, job.join());
    } catch (RuntimeException e) {
      job.thenAccept(EmbeddedJob::close).exceptionally(neverStarted -> null).join();
      if (broker != null) {
        broker.close();
      }
      throw e instanceof CompletionException && e.getCause() instanceof RuntimeException cause
          ? cause
          : e;
    }
  }

  /**
   * Returns the failure after which the job has restarted, if it has since the last call.
   *
   * @throws IllegalStateException if the job has ended for good
   */
  public Optional<Throwable> poll() {
    return job.poll();
  }

  /** Saves the open runs as they are, where a crash would lose the work since a checkpoint. */
  public void checkpoint() {
    job.checkpoint();
  }

  @Override
  public void close() {
    try {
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
