package org.neurosa.jobs.operators;

import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.typeinfo.PrimitiveArrayTypeInfo;
import org.apache.flink.runtime.state.StateInitializationContext;
import org.apache.flink.runtime.state.StateSnapshotContext;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.util.OutputTag;
import org.neurosa.connectors.Answered;
import org.neurosa.connectors.KafkaSettings;
import org.neurosa.connectors.PipelineClient;
import org.neurosa.connectors.PipelineException;
import org.neurosa.connectors.RequestArchive;
import org.neurosa.connectors.Topic;
import org.neurosa.connectors.records.LogEntry;
import org.neurosa.connectors.records.Part;
import org.neurosa.jobs.loop.LogPosition;
import org.neurosa.jobs.loop.RequestHandler;
import org.neurosa.jobs.loop.RequestSettings;
import org.neurosa.jobs.loop.ToArbiter;
import org.neurosa.jobs.loop.ToPe;
import org.neurosa.jobs.loop.Workers;

/** Hosts the {@link RequestHandler}: a request goes in; plans, a cancel or a rejection come out. */
@SuppressWarnings("NullAway.Init") // Flink calls initializeState before all else.
public final class PlannerOperator extends TickingOperator<LogEntry, ToArbiter> {
  public static final OutputTag<ToPe> PLANS = new OutputTag<>("plans", StreamTypes.TO_PE);

  private static final long serialVersionUID = 1;

  private static final long PULSE_MILLIS = 2000;

  /**
   * How often it looks for new results, and for offsets without a record behind the last request.
   */
  private static final long LOOK_MILLIS = 60_000;

  private static final long CLOSE_SECONDS = 5;

  private final KafkaSettings kafka;
  private final RequestSettings settings;
  private transient RequestHandler requests;
  private transient ListState<byte[]> ids;
  private transient ListState<Part> parts;
  private transient ListState<byte[]> queue;
  private transient ListState<byte[]> savedPosition;
  private transient LogPosition position;
  private transient Answered answered;

  private transient PipelineClient client;
  private transient ExecutorService light;
  private transient ExecutorService heavy;
  private transient WatchedWorker watchedLight;

  private transient long pulsedAt;
  private transient long lookedAt;
  private transient long lookedFrom;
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
    savedPosition = state("position", PrimitiveArrayTypeInfo.BYTE_PRIMITIVE_ARRAY_TYPE_INFO);
    client = PipelineClient.connect(kafka);
    position = new LogPosition(() -> client.start(Topic.REQUESTS), this::emit);
    position.restore(savedPosition.get());
    answered = readAnswered(kafka);
    light = Threads.prompt("neurosa-planner-light");
    watchedLight = new WatchedWorker(light, this::now);
    heavy = Threads.yielding("neurosa-planner-heavy");
    requests =
        new RequestHandler(
            settings,
            new RequestHandler.Topics(answered, RequestArchive.of(kafka), kafka.wire()),
            ThreadLocalRandom.current().nextLong(),
            new Workers(watchedLight, heavy, this::post),
            this::emit,
            plan -> emit(PLANS, plan));
    requests.restore(ids.get(), parts.get(), queue.get());
    getMetricGroup().addGroup("neurosa").gauge("waitingRuns", () -> waitingRuns);
  }

  @Override
  public void processElement(StreamRecord<LogEntry> entry) throws InterruptedException {
    if (entry.getValue() instanceof Part record) {
      while (requests.isFull()) {
        mailbox().yield();
      }
      position.read(record.origin().offset());
      requests.accept(record);
    } else if (entry.getValue() instanceof LogEntry.Resumed resumed) {
      position.resume(resumed.offset(), requests.firstNeededOffset());
      requests.resume();
    }
    wake();
  }

  @Override
  boolean tick(long nowMillis) {
    requests.tick(nowMillis);
    waitingRuns = requests.waitingRuns();
    if (nowMillis - pulsedAt >= PULSE_MILLIS && watchedLight.busyMillis() < PULSE_MILLIS) {
      pulsedAt = nowMillis;
      emit(new ToArbiter.Pulse());
    }
    if (nowMillis - lookedAt >= LOOK_MILLIS) {
      long from = position.next();
      if (lookedAt > 0 && from == lookedFrom) {
        look(
            () -> {
              long to = client.nextRequestFrom(from);
              post(() -> position.skip(from, to));
            });
      }
      if (lookedAt > 0 && requests.holdsRuns()) {
        look(
            () -> {
              answered.catchUpOnResults(kafka);
              post(requests::forgetEndedRuns);
            });
      }
      lookedAt = nowMillis;
      lookedFrom = from;
    }
    return requests.waitsForTheClock();
  }

  private void look(Runnable atKafka) {
    heavy.execute(
        () -> {
          try {
            atKafka.run();
          } catch (PipelineException e) {
            LOG.debug("The next look may find Kafka again.", e);
          }
        });
  }

  @Override
  public void close() throws Exception {
    if (heavy != null) {
      light.shutdownNow();
      heavy.shutdownNow();
      try {
        // Flink closes the job's class loader next, and a restart would read beside this worker.
        light.awaitTermination(CLOSE_SECONDS, TimeUnit.SECONDS);
        heavy.awaitTermination(CLOSE_SECONDS, TimeUnit.SECONDS);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
    }
    if (client != null) {
      client.close();
    }
    super.close();
  }

  @Override
  public void snapshotState(StateSnapshotContext context) throws Exception {
    ids.update(List.of(requests.saveIds()));
    parts.update(requests.saveParts());
    queue.update(List.of(requests.saveQueue()));
    savedPosition.update(position.save());
  }
}
