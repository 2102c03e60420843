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
import org.neurosa.connectors.KafkaSettings;
import org.neurosa.connectors.RequestArchive;
import org.neurosa.connectors.Topic;
import org.neurosa.connectors.records.Part;
import org.neurosa.jobs.loop.RequestHandler;
import org.neurosa.jobs.loop.RequestSettings;
import org.neurosa.jobs.loop.ToArbiter;
import org.neurosa.jobs.loop.ToPe;

/** Hosts the {@link RequestHandler}: a request goes in; plans, a cancel or a rejection come out. */
@SuppressWarnings("NullAway.Init") // Flink calls initializeState before all else.
public final class PlannerOperator extends TickingOperator<Part, ToArbiter> {
  public static final OutputTag<ToPe> PLANS = new OutputTag<>("plans", StreamTypes.TO_PE);

  private static final long serialVersionUID = 1;

  private final KafkaSettings kafka;
  private final RequestSettings settings;
  private transient RequestHandler requests;
  private transient ListState<byte[]> ids;
  private transient ListState<Part> parts;
  private transient ListState<byte[]> queue;
  private transient volatile int waitingRuns;

  public PlannerOperator(KafkaSettings kafka, RequestSettings settings) {
    this.kafka = kafka;
    this.settings = settings;
  }

  @Override
  public void initializeState(StateInitializationContext context) throws Exception {
    ids = state("ids", PrimitiveArrayTypeInfo.BYTE_PRIMITIVE_ARRAY_TYPE_INFO);
    parts = state("parts", StreamTypes.PART);
    queue = state("queue", PrimitiveArrayTypeInfo.BYTE_PRIMITIVE_ARRAY_TYPE_INFO);
    var topics =
        new RequestHandler.Topics(
            Answered.read(kafka),
            RequestArchive.of(kafka),
            value -> kafka.wire().read(Topic.REQUESTS, value));
    long attempt = ThreadLocalRandom.current().nextLong();
    requests = new RequestHandler(settings, topics, attempt, this::emit, plan -> emit(PLANS, plan));
    requests.restore(ids.get(), parts.get(), queue.get());
    getMetricGroup().addGroup("neurosa").gauge("waitingRuns", () -> waitingRuns);
  }

  @Override
  public void processElement(StreamRecord<Part> record) {
    requests.accept(record.getValue());
  }

  @Override
  void tick(long nowMillis) {
    requests.tick(nowMillis);
    waitingRuns = requests.waitingRuns();
  }

  @Override
  public void snapshotState(StateSnapshotContext context) throws Exception {
    ids.update(List.of(requests.saveIds()));
    parts.update(requests.saveParts());
    queue.update(List.of(requests.saveQueue()));
  }
}
