package org.neurosa.jobs.operators;

import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.typeinfo.PrimitiveArrayTypeInfo;
import org.apache.flink.runtime.state.StateInitializationContext;
import org.apache.flink.runtime.state.StateSnapshotContext;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.util.OutputTag;
import org.neurosa.connectors.Answered;
import org.neurosa.connectors.RequestArchive;
import org.neurosa.connectors.records.Part;
import org.neurosa.jobs.JobSettings;
import org.neurosa.jobs.loop.RequestLog;
import org.neurosa.jobs.loop.ToArbiter;
import org.neurosa.jobs.loop.ToPe;

/** Runs the planner: a request goes in; plans, a cancel or a rejection come out. */
@SuppressWarnings("NullAway.Init") // Flink calls initializeState before all else.
public final class PlannerOperator extends TickingOperator<Part, ToArbiter> {
  public static final OutputTag<ToPe> PLANS = new OutputTag<>("plans", StreamTypes.TO_PE);

  private static final long serialVersionUID = 1;

  private final JobSettings settings;
  private transient RequestLog log;
  private transient ListState<byte[]> ids;
  private transient ListState<Part> parts;
  private transient ListState<byte[]> queue;
  private transient volatile int waitingRuns;

  public PlannerOperator(JobSettings settings) {
    this.settings = settings;
  }

  @Override
  public void initializeState(StateInitializationContext context) throws Exception {
    ids = state("ids", PrimitiveArrayTypeInfo.BYTE_PRIMITIVE_ARRAY_TYPE_INFO);
    parts = state("parts", StreamTypes.PART);
    queue = state("queue", PrimitiveArrayTypeInfo.BYTE_PRIMITIVE_ARRAY_TYPE_INFO);
    var topics =
        new RequestLog.Topics(Answered.read(settings.kafka()), RequestArchive.of(settings.kafka()));
    long attempt = ThreadLocalRandom.current().nextLong();
    log = new RequestLog(settings, topics, attempt, this::emit, plan -> emit(PLANS, plan));
    log.restore(ids.get(), parts.get(), queue.get());
    getMetricGroup().addGroup("neurosa").gauge("waitingRuns", () -> waitingRuns);
  }

  @Override
  public void processElement(StreamRecord<Part> record) {
    log.accept(record.getValue());
  }

  @Override
  void tick(long nowMillis) {
    log.tick(nowMillis);
    waitingRuns = log.waitingRuns();
  }

  @Override
  public void snapshotState(StateSnapshotContext context) throws Exception {
    ids.update(List.of(log.saveIds()));
    parts.update(log.saveParts());
    queue.update(List.of(log.saveQueue()));
  }
}
