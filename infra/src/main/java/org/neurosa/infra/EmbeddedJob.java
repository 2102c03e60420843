package org.neurosa.infra;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import org.apache.flink.api.common.JobStatus;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.core.execution.RecoveryClaimMode;
import org.apache.flink.runtime.executiongraph.ErrorInfo;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.runtime.jobgraph.SavepointRestoreSettings;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.flink.runtime.minicluster.MiniClusterConfiguration;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.neurosa.jobs.JobSettings;
import org.neurosa.jobs.NeuroSaJob;
import org.slf4j.LoggerFactory;

/** The job on a Flink cluster inside this process. It resumes from its directory's checkpoint. */
final class EmbeddedJob implements AutoCloseable {
  private static final Duration LAST_CHECKPOINT = Duration.ofSeconds(20);

  private final MiniCluster cluster;
  private final JobGraph graph;
  private long reportedAt;

  /** Starts the cluster and lays out the job, neither of which needs Kafka yet. */
  EmbeddedJob(DataDirectory directory, JobSettings settings, int parallelism) {
    Configuration config = configuration(directory, parallelism);
    var env = new StreamExecutionEnvironment(config);
    NeuroSaJob.build(env, settings);
    var streams = env.getStreamGraph();
    streams.setJobName(NeuroSaJob.NAME);
    graph = streams.getJobGraph();
    try {
      // Flink deletes a checkpoint that it has claimed once it has a newer one.
      directory
          .keepLatestCheckpoint()
          .map(
              path ->
                  SavepointRestoreSettings.forPath("file:" + path, false, RecoveryClaimMode.CLAIM))
          .ifPresent(graph::setSavepointRestoreSettings);
    } catch (IOException e) {
      throw new UncheckedIOException("the checkpoints cannot be read", e);
    }
    cluster =
        new MiniCluster(
            new MiniClusterConfiguration.Builder()
                .setConfiguration(config)
                .setNumSlotsPerTaskManager(parallelism)
                .build());
    try {
      cluster.start();
    } catch (Exception e) {
      throw new IllegalStateException("the Flink cluster did not start", e);
    }
  }

  void submit() {
    cluster.submitJob(graph).join();
  }

  /**
   * Returns the failure after which the job has restarted, if it has since the last call.
   *
   * @throws IllegalStateException if it has ended for good
   */
  Optional<Throwable> poll() {
    var execution = cluster.getArchivedExecutionGraph(graph.getJobID()).join();
    ErrorInfo failure = execution.getFailureInfo();
    if (execution.getState().isTerminalState()) {
      throw new IllegalStateException("the job has stopped", failure == null ? null : of(failure));
    }
    if (failure == null || failure.getTimestamp() <= reportedAt) {
      return Optional.empty();
    }
    reportedAt = failure.getTimestamp();
    return Optional.of(of(failure));
  }

  /** Takes a checkpoint, so that the next start repeats no work. Failing to loses no more. */
  void checkpoint() {
    try {
      if (cluster.getJobStatus(graph.getJobID()).join() == JobStatus.RUNNING) {
        cluster
            .triggerCheckpoint(graph.getJobID())
            .orTimeout(LAST_CHECKPOINT.toSeconds(), TimeUnit.SECONDS)
            .join();
      }
    } catch (CompletionException e) {
      LoggerFactory.getLogger(EmbeddedJob.class).warn("The last checkpoint failed", e);
    }
  }

  @Override
  public void close() {
    cluster.closeAsync().join();
  }

  private static Throwable of(ErrorInfo failure) {
    return failure.getException().deserializeError(EmbeddedJob.class.getClassLoader());
  }

  private static Configuration configuration(DataDirectory directory, int parallelism) {
    String scratch = directory.scratch().toString();
    String network = (16 + parallelism) + "m";
    return Configuration.fromMap(
        Map.ofEntries(
            Map.entry("parallelism.default", Integer.toString(parallelism)),
            Map.entry("io.tmp.dirs", scratch),
            Map.entry("web.tmpdir", scratch),
            Map.entry("execution.checkpointing.dir", "file:" + directory.checkpoints()),
            Map.entry(
                "execution.checkpointing.externalized-checkpoint-retention",
                "RETAIN_ON_CANCELLATION"),
            Map.entry("restart-strategy.type", "exponential-delay"),
            Map.entry("restart-strategy.exponential-delay.max-backoff", "10s"),
            Map.entry("metrics.fetcher.update-interval", "0"),
            Map.entry("jobmanager.bind-host", Ports.LOOPBACK),
            Map.entry("jobmanager.rpc.address", Ports.LOOPBACK),
            Map.entry("taskmanager.bind-host", Ports.LOOPBACK),
            Map.entry("rest.address", Ports.LOOPBACK),
            Map.entry("rest.bind-address", Ports.LOOPBACK),
            Map.entry("rest.bind-port", "0"),
            Map.entry("rest.server.numThreads", "1"),
            // No file may be uploaded, and no job that this process did not make may be run.
            Map.entry("rest.server.max-content-length", "1"),
            Map.entry("web.submit.enable", "false"),
            Map.entry("taskmanager.memory.network.min", network),
            Map.entry("taskmanager.memory.network.max", network),
            Map.entry("taskmanager.memory.managed.size", "0b"),
            // Within one process, silence means a long collection or a sleeping laptop, not death.
            Map.entry("heartbeat.timeout", "7d"),
            Map.entry("task.cancellation.timeout", "0")));
  }
}
