package org.neurosa.jobs.operators;

import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.typeinfo.PrimitiveArrayTypeInfo;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.runtime.state.StateInitializationContext;
import org.apache.flink.runtime.state.StateSnapshotContext;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.util.OutputTag;
import org.neurosa.connectors.Answer;
import org.neurosa.connectors.Answered;
import org.neurosa.connectors.Outgoing;
import org.neurosa.connectors.PipelineClient;
import org.neurosa.jobs.JobSettings;
import org.neurosa.jobs.loop.Publisher;
import org.neurosa.jobs.loop.Runs;
import org.neurosa.jobs.loop.ToArbiter;
import org.neurosa.jobs.loop.Totals;

/** Runs the arbiter: plans and bursts go in; grants, snapshots and answers come out. */
@SuppressWarnings("NullAway.Init") // Flink calls initializeState before all else.
public final class ArbiterOperator extends TickingOperator<ToArbiter, Outgoing> {
  public static final OutputTag<Answer> ANSWERS = new OutputTag<>("answers", StreamTypes.ANSWER);

  private static final long serialVersionUID = 1;
  private static final long HEARTBEAT_MILLIS = 500;

  private final JobSettings settings;
  private transient Publisher publisher;
  private transient Runs runs;
  private transient ListState<byte[]> savedRuns;
  private transient ListState<ToArbiter> savedPlans;
  private transient long heartbeatAt;

  public ArbiterOperator(JobSettings settings) {
    this.settings = settings;
  }

  @Override
  public void initializeState(StateInitializationContext context) throws Exception {
    savedRuns = state("runs", PrimitiveArrayTypeInfo.BYTE_PRIMITIVE_ARRAY_TYPE_INFO);
    savedPlans = state("plans", StreamTypes.TO_ARBITER);
    publisher = new Publisher(settings.encoding(), this::emit, answer -> emit(ANSWERS, answer));
    runs = new Runs(publisher);
    runs.restore(savedRuns.get(), savedPlans.get());
  }

  @Override
  public void open() throws Exception {
    super.open();
    try (var client = PipelineClient.connect(settings.kafka())) {
      heartbeatAt = client.hasHeartbeats() ? 0 : Long.MAX_VALUE;
    }
    if (runs.size() > 0) {
      runs.cancelAnswered(Answered.read(settings.kafka())::contains);
      runs.repeatGrants();
    }
    MetricGroup group = getMetricGroup().addGroup("neurosa");
    Totals totals = runs.totals();
    group.gauge("rounds", totals::rounds);
    group.gauge("updates", totals::updates);
    group.gauge("acceptedSpikes", totals::acceptedSpikes);
    group.gauge("objective", totals::objective);
    group.gauge("openRuns", runs::size);
  }

  @Override
  public void processElement(StreamRecord<ToArbiter> message) {
    runs.accept(message.getValue(), now());
  }

  @Override
  void tick(long nowMillis) {
    runs.tick(nowMillis);
    if (nowMillis >= heartbeatAt) {
      heartbeatAt = nowMillis + HEARTBEAT_MILLIS;
      publisher.heartbeat(runs.size());
    }
  }

  @Override
  public void snapshotState(StateSnapshotContext context) throws Exception {
    savedRuns.update(runs.saveRuns());
    savedPlans.update(runs.savePlans());
  }
}
