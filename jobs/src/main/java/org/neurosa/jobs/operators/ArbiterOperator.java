package org.neurosa.jobs.operators;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ThreadLocalRandom;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.typeinfo.PrimitiveArrayTypeInfo;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.core.fs.Path;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.runtime.checkpoint.CheckpointOptions;
import org.apache.flink.runtime.state.CheckpointStreamFactory;
import org.apache.flink.runtime.state.StateInitializationContext;
import org.apache.flink.runtime.state.StateSnapshotContext;
import org.apache.flink.streaming.api.operators.OperatorSnapshotFutures;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.util.OutputTag;
import org.jspecify.annotations.Nullable;
import org.neurosa.connectors.Answered;
import org.neurosa.connectors.BestSnapshots;
import org.neurosa.connectors.KafkaSettings;
import org.neurosa.connectors.Outgoing;
import org.neurosa.connectors.PipelineClient;
import org.neurosa.connectors.PublishedTable;
import org.neurosa.connectors.Transactional;
import org.neurosa.connectors.flink.HeartbeatWriter;
import org.neurosa.connectors.records.Heartbeat;
import org.neurosa.jobs.loop.Aside;
import org.neurosa.jobs.loop.OpenRuns;
import org.neurosa.jobs.loop.Publisher;
import org.neurosa.jobs.loop.RequestSettings;
import org.neurosa.jobs.loop.StandingRuns;
import org.neurosa.jobs.loop.ToArbiter;
import org.neurosa.jobs.loop.Totals;

/** Hosts the {@link OpenRuns}: plans and bursts go in; grants, snapshots and answers come out. */
@SuppressWarnings("NullAway.Init") // Flink calls initializeState and open before all else.
public final class ArbiterOperator extends TickingOperator<ToArbiter, Outgoing> {
  public static final OutputTag<Transactional> ANSWERS =
      new OutputTag<>("answers", StreamTypes.ANSWER);

  private static final long serialVersionUID = 1;

  /** A run with fewer variables and terms is answered within tens of milliseconds. */
  private static final long LARGE_RUN = 100_000;

  private final KafkaSettings kafka;
  private final RequestSettings settings;
  private final Duration checkpointInterval;
  private transient OpenRuns runs;
  private transient ListState<byte[]> savedRuns;
  private transient ListState<ToArbiter> savedMessages;
  private transient StandingRuns standing;
  private transient List<ToArbiter> restoredStanding;

  private transient ExecutorService largeRuns;
  private transient BlockFiles files;
  private transient boolean savepoint;
  private transient boolean timerSet;

  /** Snapshots before this time are no better than the saved runs. 0.1.0 saved no such time. */
  private transient ListState<Long> recalledUntil;

  private transient Liveness liveness;
  private transient @Nullable HeartbeatWriter heartbeats;
  private transient volatile int openRuns;

  public ArbiterOperator(
      KafkaSettings kafka, RequestSettings settings, Duration checkpointInterval) {
    this.kafka = kafka;
    this.settings = settings;
    this.checkpointInterval = checkpointInterval;
  }

  @Override
  public void initializeState(StateInitializationContext context) throws Exception {
    savedRuns = state("runs", PrimitiveArrayTypeInfo.BYTE_PRIMITIVE_ARRAY_TYPE_INFO);
    savedMessages = state("plans", StreamTypes.TO_ARBITER);
    largeRuns = Threads.many("neurosa-large-run");
    files = blockFiles();
    restoredStanding = StandingRunsState.read(context, files);
    recalledUntil = state("recalled-until", Types.LONG);
    runs = new OpenRuns(publisher(), new Aside(this::workAside, LARGE_RUN));
    runs.restore(savedRuns.get(), savedMessages.get(), now());
    // The state would otherwise keep the plans of ended runs in the heap until a checkpoint.
    savedMessages.clear();
  }

  @Override
  public void open() throws Exception {
    long since = 0;
    for (long millis : recalledUntil.get()) {
      since = millis;
    }
    Answered answered = readAnswered(kafka);
    runs.resume(answered, BestSnapshots.read(kafka, answered, since), now());
    var tables = PublishedTable.read(kafka, id -> answered.requestHash(id).isEmpty());
    standing =
        new StandingRuns(
            settings,
            publisher(),
            answered,
            tables,
            ThreadLocalRandom.current().nextLong(),
            new Aside(this::workAside, LARGE_RUN));
    standing.restore(restoredStanding, now());
    restoredStanding = List.of();
    countRuns();

    boolean restarted = getRuntimeContext().getTaskInfo().getAttemptNumber() > 0;
    liveness = new Liveness(restarted, checkpointInterval, now());
    try (var client = PipelineClient.connect(kafka)) {
      if (client.hasHeartbeats()) {
        heartbeats = HeartbeatWriter.start(kafka, settings.encoding(), this::heartbeat);
      }
    }
    MetricGroup group = getMetricGroup().addGroup("neurosa");
    Totals totals = runs.totals();
    group.gauge("rounds", totals::rounds);
    group.gauge("updates", totals::updates);
    group.gauge("acceptedSpikes", totals::acceptedSpikes);
    group.gauge("objective", totals::objective);
    group.gauge("openRuns", () -> openRuns);
    standing.totals().byName().forEach((name, figure) -> group.gauge(name, figure::get));
    super.open();
  }

  private BlockFiles blockFiles() {
    var config =
        new Configuration(
            getContainingTask().getEnvironment().getTaskManagerInfo().getConfiguration());
    config.addAll(getContainingTask().getJobConfiguration());
    return new BlockFiles(
        new Path(config.get(CheckpointingOptions.CHECKPOINTS_DIRECTORY)),
        getRuntimeContext().getJobInfo().getJobId().toHexString(),
        config.get(CheckpointingOptions.MAX_RETAINED_CHECKPOINTS),
        largeRuns);
  }

  private void workAside(Runnable task) {
    largeRuns.execute(
        () -> {
          task.run();
          post(this::takeBack);
        });
  }

  private void takeBack() {
    runs.decide(now());
    answerStanding();
    countRuns();
  }

  private Publisher publisher() {
    return new Publisher(settings.encoding(), this::emit, answer -> emit(ANSWERS, answer));
  }

  private void countRuns() {
    openRuns = runs.size() + standing.size();
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A failing timer fails the task.
  private void answerStanding() {
    long next = standing.decide(now());
    if (next != Long.MAX_VALUE && !timerSet) {
      timerSet = true;
      getProcessingTimeService()
          .registerTimer(
              next,
              time -> {
                timerSet = false;
                answerStanding();
              });
    }
  }

  private Optional<Heartbeat> heartbeat() {
    return liveness.isAlive(now()) ? Optional.of(new Heartbeat(openRuns)) : Optional.empty();
  }

  @Override
  public void processElement(StreamRecord<ToArbiter> message) {
    if (message.getValue() instanceof ToArbiter.Pulse) {
      liveness.plannerTicked(now());
      return;
    }
    wake();
    if (standing.accept(message.getValue(), now())) {
      answerStanding();
    } else {
      runs.accept(message.getValue(), now());
    }
    countRuns();
  }

  @Override
  boolean tick(long nowMillis) {
    runs.tick(nowMillis);
    standing.tick();
    answerStanding();
    countRuns();
    liveness.ticked(nowMillis);
    return runs.size() > 0 || !standing.allRest();
  }

  @Override
  public OperatorSnapshotFutures snapshotState(
      long checkpoint, long timestamp, CheckpointOptions options, CheckpointStreamFactory streams)
      throws Exception {
    savepoint = options.getCheckpointType().isSavepoint();
    if (!savepoint) {
      files.begin(checkpoint);
    }
    return super.snapshotState(checkpoint, timestamp, options, streams);
  }

  @Override
  public void snapshotState(StateSnapshotContext context) throws Exception {
    OpenRuns.Saved saved = runs.save();
    savedRuns.update(saved.runs());
    savedMessages.update(saved.messages());
    StandingRunsState.write(standing.save(), context, savepoint ? null : files);
    if (runs.hasRecalledAll()) {
      recalledUntil.update(List.of(now()));
    }
  }

  @Override
  public void notifyCheckpointComplete(long checkpoint) throws Exception {
    super.notifyCheckpointComplete(checkpoint);
    savedMessages.clear();

    files.completed(checkpoint);
    liveness.checkpointCompleted();
  }

  @Override
  public void close() throws Exception {
    if (heartbeats != null) {
      heartbeats.close();
    }
    if (largeRuns != null) {
      largeRuns.shutdownNow();
    }
    super.close();
  }
}
