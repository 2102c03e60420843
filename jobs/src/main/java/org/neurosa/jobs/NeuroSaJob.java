package org.neurosa.jobs;

import java.time.Duration;
import java.util.List;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.DeploymentOptions;
import org.apache.flink.configuration.PipelineOptions;
import org.apache.flink.configuration.ReadableConfig;
import org.apache.flink.configuration.StateBackendOptions;
import org.apache.flink.core.execution.CheckpointingMode;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.neurosa.InvalidInputException;
import org.neurosa.connectors.KafkaSettings;
import org.neurosa.connectors.OutageException;
import org.neurosa.connectors.Outgoing;
import org.neurosa.connectors.PipelineException;
import org.neurosa.connectors.Topics;
import org.neurosa.connectors.flink.Sinks;
import org.neurosa.connectors.flink.Sources;
import org.neurosa.jobs.loop.PeKey;
import org.neurosa.jobs.loop.ToArbiter;
import org.neurosa.jobs.loop.ToPe;
import org.neurosa.jobs.operators.ArbiterOperator;
import org.neurosa.jobs.operators.PlannerOperator;
import org.neurosa.jobs.operators.ProcessingElementOperator;
import org.neurosa.jobs.operators.StreamTypes;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The job: the planner, PE and arbiter operators, in a loop through the spikes topic.
 *
 * <pre>{@code
 * JobSettings settings = JobSettings.of(KafkaSettings.of("localhost:9092"));
 * NeuroSaJob.prepareTopics(settings);
 * NeuroSaJob.build(env, settings);
 * env.executeAsync(NeuroSaJob.NAME);
 * }</pre>
 */
public final class NeuroSaJob {
  public static final String NAME = "NeuroSA";

  /** The executor that Flink sets where it calls {@link #main} inside a JobManager. */
  private static final String IN_JOB_MANAGER = "embedded";

  private static final long RETRY_MILLIS = 1000;

  private NeuroSaJob() {}

  /** The entry point for {@code flink run}; {@code --help} lists the options. */
  public static void main(String[] arguments) throws Exception {
    if (List.of(arguments).contains("--help")) {
      System.out.println(JobArguments.USAGE);
      return;
    }
    JobSettings settings = JobArguments.parse(arguments);
    var env = StreamExecutionEnvironment.getExecutionEnvironment();
    requireCheckpointDirectory(env.getConfiguration());
    prepare(settings, env.getConfiguration());
    build(env, settings);
    env.execute(NAME);
  }

  /**
   * Prepares the topics. Inside a JobManager, as on Kubernetes, it waits out an outage: Flink would
   * mark the job as failed for good. Someone who typed {@code flink run} gets the error.
   */
  public static void prepare(JobSettings settings, ReadableConfig config)
      throws InterruptedException {
    Logger log = LoggerFactory.getLogger(NeuroSaJob.class);
    while (true) {
      try {
        prepareTopics(settings);
        Topics.retentionRisks(settings.kafka()).forEach(log::warn);
        return;
      } catch (OutageException e) {
        if (!IN_JOB_MANAGER.equals(config.get(DeploymentOptions.TARGET))) {
          throw e;
        }
        log.warn("The job waits, as {}", e.getMessage());
        Thread.sleep(RETRY_MILLIS);
      }
    }
  }

  /** In the JobManager's heap, Flink caps a state at 5 MB: one large request would loop the job. */
  static void requireCheckpointDirectory(ReadableConfig config) {
    String storage = config.getOptional(CheckpointingOptions.CHECKPOINT_STORAGE).orElse("");
    if (config.getOptional(CheckpointingOptions.CHECKPOINTS_DIRECTORY).orElse("").isBlank()
        || storage.equalsIgnoreCase("jobmanager")) {
      throw new InvalidInputException(
          "Flink would keep checkpoints in memory, which holds no large request. Set"
              + " execution.checkpointing.dir to a directory that all its machines share, in"
              + " config.yaml or with `flink run -D`, and leave execution.checkpointing.storage unset.");
    }
  }

  /**
   * Creates the missing topics if the settings say so, and checks all. Call it before the job runs.
   *
   * @throws PipelineException if Kafka cannot be reached, or the job could not work on these topics
   */
  public static void prepareTopics(JobSettings settings) {
    if (settings.createTopics()) {
      Topics.create(settings.kafka(), settings.recordBytes());
    }
    List<String> faults = Topics.check(settings.kafka(), settings.recordBytes());
    if (!faults.isEmpty()) {
      throw new PipelineException(String.join("\n", faults));
    }
    settings.kafka().wire().register();
  }

  /**
   * Adds the job to {@code env} without contacting Kafka. The PEs run at the environment's
   * parallelism, and all else at 1. Where checkpoints go and how to restart is left to the caller.
   */
  public static void build(StreamExecutionEnvironment env, JobSettings settings) {
    configure(env, settings);
    KafkaSettings kafka = settings.kafka().awaitingRegistry();
    var requests = Sources.requests(kafka, settings.groupId(), StreamTypes.LOG_ENTRY);
    var spikes = Sources.spikes(kafka, settings.groupId(), StreamTypes.SPIKES);

    SingleOutputStreamOperator<ToArbiter> planner =
        single(
                env.fromSource(
                    requests, WatermarkStrategy.noWatermarks(), "requests", StreamTypes.LOG_ENTRY),
                "requests")
            .transform(
                "planner",
                StreamTypes.TO_ARBITER,
                new PlannerOperator(kafka, settings.forRequests()));
    single(planner, "planner");

    DataStream<ToPe> grants =
        single(
            single(env.fromSource(spikes, WatermarkStrategy.noWatermarks(), "spikes"), "spikes")
                .map(ToPe::of, StreamTypes.TO_PE),
            "grants");

    DataStream<ToArbiter> bursts =
        planner
            .getSideOutput(PlannerOperator.PLANS)
            .union(grants)
            .keyBy(ToPe::key, StreamTypes.PE_KEY)
            .transform("pe", StreamTypes.TO_ARBITER, new ProcessingElementOperator())
            .uid("pe");

    SingleOutputStreamOperator<Outgoing> arbiter =
        planner
            .union(bursts)
            .transform(
                "arbiter",
                StreamTypes.OUTGOING,
                new ArbiterOperator(kafka, settings.forRequests(), settings.checkpointInterval()));
    single(arbiter, "arbiter");

    arbiter
        .sinkTo(Sinks.atLeastOnce(kafka, settings.recordBytes()))
        .name("spikes and snapshots")
        .uid("spikes-and-snapshots")
        .setParallelism(1);
    arbiter
        .getSideOutput(ArbiterOperator.ANSWERS)
        .sinkTo(Sinks.answers(kafka, settings.transactionalIdPrefix(), settings.recordBytes()))
        .name("answers")
        .uid("answers")
        .setParallelism(1);
  }

  private static <T> SingleOutputStreamOperator<T> single(
      SingleOutputStreamOperator<T> operator, String name) {
    return operator.name(name).uid(name).setParallelism(1);
  }

  private static void configure(StreamExecutionEnvironment env, JobSettings settings) {
    Duration interval = settings.checkpointInterval();
    var config = new Configuration();
    config.set(CheckpointingOptions.CHECKPOINTING_INTERVAL, interval);
    config.set(CheckpointingOptions.MIN_PAUSE_BETWEEN_CHECKPOINTS, interval.dividedBy(2));
    config.set(CheckpointingOptions.CHECKPOINTING_CONSISTENCY_MODE, CheckpointingMode.EXACTLY_ONCE);
    // An unaligned checkpoint could hold the end of a plan without the pieces before it.
    config.set(CheckpointingOptions.ENABLE_UNALIGNED, false);
    // A PE works on its state in place; any other backend would rebuild it for every grant.
    config.set(StateBackendOptions.STATE_BACKEND, "hashmap");
    config.set(PipelineOptions.GENERIC_TYPES, false);
    config.set(PipelineOptions.AUTO_GENERATE_UIDS, false);
    config.set(PipelineOptions.AUTO_WATERMARK_INTERVAL, Duration.ZERO);
    env.configure(config);
    env.setMaxParallelism(PeKey.KEY_GROUPS);
    env.setBufferTimeout(0);
  }
}
