package org.neurosa.infra;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.flink.api.common.JobStatus;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.core.execution.RecoveryClaimMode;
import org.apache.flink.runtime.client.JobInitializationException;
import org.apache.flink.runtime.executiongraph.ErrorInfo;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.runtime.jobgraph.SavepointRestoreSettings;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.flink.runtime.minicluster.MiniClusterConfiguration;
import org.apache.flink.runtime.state.BackendBuildingException;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.util.ExceptionUtils;
import org.neurosa.connectors.PipelineException;
import org.neurosa.jobs.JobSettings;
import org.neurosa.jobs.NeuroSaJob;
import org.slf4j.LoggerFactory;

/** The job on a Flink cluster inside this process. It resumes from its directory's checkpoint. */
final class EmbeddedJob implements AutoCloseable {
  private static final Duration LAST_CHECKPOINT = Duration.ofSeconds(20);

  static {
    // Flink's two actor systems would each wake 100 times a second, to time nothing shorter than
    // seconds.
    System.getProperties().putIfAbsent("pekko.scheduler.tick-duration", "100ms");
  }

  private final MiniCluster cluster;
  private final JobGraph graph;
  private final Checkpoints checkpoints;
  private long reportedAt;

  /** Starts the cluster and lays out the job, neither of which needs Kafka yet. */
  EmbeddedJob(DataDirectory directory, JobSettings settings, int parallelism) {
    Configuration config = configuration(directory, parallelism);
    var env = new StreamExecutionEnvironment(config);
    NeuroSaJob.build(env, settings);
    var streams = env.getStreamGraph();
    streams.setJobName(NeuroSaJob.NAME);
    graph = streams.getJobGraph();
    checkpoints = new Checkpoints(directory.checkpoints());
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

  /** Starts the job from the best checkpoint for this log, and returns what was passed over. */
  List<String> submit(LogEnds log, long firstRequest) {
    Checkpoints.Start start;
    try {
      start = checkpoints.choose(log, firstRequest);
    } catch (IOException e) {
      throw new UncheckedIOException("the checkpoints cannot be read", e);
    }
    // Flink deletes a checkpoint that it has claimed once it has newer ones.
    start
        .checkpoint()
        .map(
            path ->
                SavepointRestoreSettings.forPath("file:" + path, false, RecoveryClaimMode.CLAIM))
        .ifPresent(graph::setSavepointRestoreSettings);
    cluster.submitJob(graph).join();
    return start.warnings();
  }

  /** Makes the newest checkpoint safe against a power cut. Until then, an older one serves. */
  void seal(Supplier<LogEnds> log) {
    try {
      checkpoints.seal(graph.getJobID().toHexString(), log);
    } catch (IOException | UncheckedIOException | PipelineException e) {
      LoggerFactory.getLogger(EmbeddedJob.class).warn("A checkpoint was not sealed", e);
    }
  }

  /**
   * Returns the failure after which the job has restarted, if it has since the last call.
   *
   * @throws IllegalStateException if it has ended for good, or cannot restore its checkpoint
   */
  Optional<Throwable> poll() {
    var execution = cluster.getArchivedExecutionGraph(graph.getJobID()).join();
    ErrorInfo failure = execution.getFailureInfo();
    if (failure != null && isFailedRestore(of(failure))) {
      throw unrestorable(of(failure));
    }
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

  /** Flink would try the same checkpoint again for ever. */
  private static boolean isFailedRestore(Throwable failure) {
    return ExceptionUtils.findThrowable(failure, OutOfMemoryError.class).isEmpty()
        && Stream.of(BackendBuildingException.class, JobInitializationException.class)
            .anyMatch(kind -> ExceptionUtils.findThrowable(failure, kind).isPresent());
  }

  private IllegalStateException unrestorable(Throwable failure) {
    String checkpoint;
    try {
      checkpoint = checkpoints.newest().map(Path::toString).orElse("that the job last took");
    } catch (IOException e) {
      return new IllegalStateException("the checkpoints cannot be read", e);
    }
    Throwable root = failure;
    while (root.getCause() != null) {
      root = root.getCause();
    }
    return new IllegalStateException(
        ("the checkpoint %s cannot be restored: %s. Put it back from a backup, or delete it: the"
                + " next start then uses an older one, or the requests that Kafka still holds.")
            .formatted(
                checkpoint, Objects.requireNonNullElse(root.getMessage(), "it is cut short")),
        failure);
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
            Map.entry("execution.checkpointing.num-retained", Integer.toString(Checkpoints.KEPT)),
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
