package org.neurosa.connectors;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.function.Function;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;
import org.neurosa.Result;
import org.neurosa.connectors.records.AssignmentRow;
import org.neurosa.connectors.records.ChangeRequest;
import org.neurosa.connectors.records.Command;
import org.neurosa.connectors.records.Feedback;
import org.neurosa.connectors.records.Part;
import org.neurosa.connectors.records.Rejection;
import org.neurosa.connectors.records.Request;
import org.neurosa.connectors.records.ResultParts;
import org.neurosa.connectors.records.RunRevision;
import org.neurosa.connectors.records.RunSnapshot;
import org.neurosa.connectors.records.Spikes;
import org.neurosa.schemas.RecordEncoding;
import org.neurosa.schemas.RecordType;

/**
 * Sends requests to a pipeline and reads what it writes, in either encoding. Any thread may use it.
 * Its methods throw {@link PipelineException} within seconds if Kafka cannot be reached.
 *
 * <pre>{@code
 * try (var client = PipelineClient.connect(KafkaSettings.of("localhost:9092"));
 *     var results = client.results("demo")) {
 *   client.submit(new Request("demo", ProblemData.of("3 2\n1 2 1\n2 3 1\n"), Options.defaults()));
 *   List<Received<Result>> next = results.poll(Duration.ofSeconds(1));
 * }
 * }</pre>
 */
public final class PipelineClient implements AutoCloseable {
  private static final long HEARTBEAT_POLL_MILLIS = 50;

  private final KafkaSettings kafka;

  /** Asks the broker about topics and offsets; whoever uses it holds its lock. */
  private final KafkaConsumer<byte[], byte[]> probe;

  private @Nullable KafkaProducer<byte[], byte[]> producer;

  private PipelineClient(KafkaSettings kafka) {
    this.kafka = kafka;
    probe = Clients.consumer(kafka, false);
  }

  /** Connects, and checks that the broker answers and has the requests topic. */
  public static PipelineClient connect(KafkaSettings kafka) {
    var client = new PipelineClient(kafka);
    try {
      if (client.endOffsets(Topic.REQUESTS).isEmpty()) {
        throw Clients.missing(kafka, Topic.REQUESTS);
      }
      return client;
    } catch (PipelineException e) {
      client.close();
      throw e;
    }
  }

  /**
   * Sends a request, in parts if it is large, and waits until Kafka has it.
   *
   * @return its offset, which a {@link Rejection} of it carries too
   */
  public long submit(Request request) {
    return submit(request, Map.of());
  }

  /** Sends a request with headers, which come back on its result or rejection. */
  public long submit(Request request, Map<String, String> headers) {
    return send(request, headers);
  }

  /** Sends a change, waits until Kafka has it, and returns its offset. */
  public long submit(ChangeRequest change) {
    return send(change, Map.of());
  }

  /** Sends a change without waiting. Changes keep their order, and the future gives the offset. */
  public CompletableFuture<Long> stream(ChangeRequest change) {
    return stream(change, Map.of());
  }

  /** Does the same, with headers that come back if the change is rejected. */
  @SuppressWarnings("FutureReturnValueIgnored") // The callback has the outcome.
  public CompletableFuture<Long> stream(ChangeRequest change, Map<String, String> headers) {
    var offset = new CompletableFuture<Long>();
    var parts = parts(change, headers);
    for (var part : parts) {
      boolean last = part.equals(parts.get(parts.size() - 1));
      Clients.call(
          kafka,
          () ->
              producer()
                  .send(
                      part,
                      (sent, failure) -> {
                        if (failure != null) {
                          offset.completeExceptionally(Clients.explain(kafka, failure));
                        } else if (last) {
                          offset.complete(sent.offset());
                        }
                      }));
    }
    return offset;
  }

  /** Asks the job to end a run with its best state so far. An unknown or ended id is ignored. */
  public void cancel(String id) {
    send(new Command.Cancel(id), Map.of());
  }

  /**
   * Waits for the next heartbeat, which a job sends twice a second, and returns whether one came.
   * Where the topic for them is missing nobody can tell, and the answer is true.
   */
  public boolean isJobRunning(Duration patience) {
    long deadline = System.nanoTime() + patience.toNanos();
    if (!hasHeartbeats()) {
      return true;
    }
    Map<TopicPartition, Long> before = endOffsets(Topic.HEARTBEATS);
    return Clients.call(
        kafka,
        () -> {
          while (before.equals(endOffsets(Topic.HEARTBEATS))) {
            if (System.nanoTime() >= deadline) {
              return false;
            }
            Thread.sleep(HEARTBEAT_POLL_MILLIS);
          }
          return true;
        });
  }

  /** Returns whether the topic for heartbeats exists and may be used. */
  public boolean hasHeartbeats() {

    synchronized (probe) {
      return Clients.call(
          kafka,
          () -> {
            try {
              return !Clients.partitions(probe, kafka.topic(Topic.HEARTBEATS)).isEmpty();
            } catch (AuthorizationException e) {
              return false;
            }
          });
    }
  }

  /** Reads the valid requests, with their parts joined, and the cancels. It skips changes. */
  public TopicReader<Command> requests() {
    return new TopicReader<>(kafka, Topic.REQUESTS, new CommandDecoder(kafka.wire()));
  }

  /** Fetches the request at an offset again, unless retention has removed it. */
  public Optional<Request> request(long offset) {
    var found = new ArrayList<Request>();
    // Other records may lie between its parts, so look further back each time.
    for (long back = 0; found.isEmpty(); back = 8 * back + 64) {
      try (TopicReader<Command> reader = requests()) {
        reader.seek(Math.max(0, offset - back));
        reader.scanThrough(
            offset,
            received -> {
              if (received.offset() == offset && received.value() instanceof Request request) {
                found.add(request);
              }
            });
      }
      if (back >= offset) {
        break;
      }
    }
    return found.stream().findFirst();
  }

  /**
   * Returns where the next record of the requests topic at or after an offset is, or will be at the
   * earliest. The marks and aborted records of transactions take offsets too.
   */
  public long nextRequestFrom(long offset) {
    if (end(Topic.REQUESTS) <= offset) {
      return offset;
    }
    try (var reader = new TopicReader<>(kafka, Topic.REQUESTS, Part::of).withTombstones()) {
      reader.seek(offset);
      var offsets = new ArrayList<Long>();
      reader.scan(record -> offsets.add(record.offset()));
      long next = offsets.isEmpty() ? reader.position() : offsets.get(0);
      return start(Topic.REQUESTS) <= offset ? next : offset;
    }
  }

  public TopicReader<RunSnapshot> snapshots() {
    return reader(Topic.SNAPSHOTS, RunSnapshot::decode);
  }

  public TopicReader<RunSnapshot> snapshots(String id) {
    return snapshots().withKeys(id::equals);
  }

  public TopicReader<Result> results() {
    var parts = new ResultParts();
    return new TopicReader<>(
        kafka,
        Topic.RESULTS,
        record -> parts.accept(kafka.wire().read(Topic.RESULTS, record.value()), record));
  }

  public TopicReader<Result> results(String id) {
    return results().withKeys(key -> ResultParts.idOf(key).equals(id)).awaiting(id);
  }

  /** Reads the rejections. One with a run's id may concern another request: compare the offset. */
  public TopicReader<Rejection> rejections() {
    return reader(Topic.REJECTED, Rejection::decode);
  }

  public TopicReader<RunRevision> revisions() {
    return reader(Topic.REVISIONS, RunRevision::decode);
  }

  public TopicReader<RunRevision> revisions(String id) {
    return revisions().withKeys(id::equals);
  }

  public TopicReader<AssignmentRow> assignments() {
    Wire wire = kafka.wire();
    return new TopicReader<>(
            kafka,
            Topic.ASSIGNMENTS,
            record ->
                record.value() == null
                    ? AssignmentRow.tombstone(wire.read(RecordType.ASSIGNMENT_KEY, record.key()))
                    : AssignmentRow.decode(wire.read(Topic.ASSIGNMENTS, record.value())))
        .withTombstones();
  }

  /** Returns the latest revision of each standing run whose id is {@code wanted}. */
  public Map<String, RunRevision> latestRevisions(Predicate<String> wanted) {
    var latest = new HashMap<String, RunRevision>();
    if (end(Topic.REVISIONS) > 0) {
      Function<ConsumerRecord<byte[], byte[]>, Map.Entry<String, Optional<RunRevision>>> decoder =
          record ->
              Map.entry(
                  TopicReader.keyOf(record),
                  Optional.ofNullable(record.value())
                      .map(value -> RunRevision.decode(kafka.wire().read(Topic.REVISIONS, value))));
      try (var reader = new TopicReader<>(kafka, Topic.REVISIONS, decoder)) {
        reader
            .withKeys(wanted)
            .withTombstones()
            .scanTo(
                endOffsets(Topic.REVISIONS),
                row ->
                    latest.compute(
                        row.value().getKey(), (id, old) -> row.value().getValue().orElse(null)));
      }
    }
    return latest;
  }

  /** Returns the present answer of a standing run, or nothing if it has published none. */
  public Optional<Result> current(String id) {
    return Optional.ofNullable(PublishedTable.read(kafka, id::equals).get(id))
        .map(PublishedTable::toResult);
  }

  public TopicReader<Spikes> spikes() {
    return new TopicReader<>(
        kafka,
        Topic.SPIKES,
        record ->
            Feedback.decode(kafka.wire().read(Topic.SPIKES, record.value())) instanceof Spikes grant
                ? grant
                : null);
  }

  TopicReader<Feedback> feedback() {
    return reader(Topic.SPIKES, Feedback::decode);
  }

  /** Writes a tombstone for each key to the first partition, and waits until Kafka has them. */
  void erase(Topic topic, Function<Wire, List<byte[]>> keys) {
    send(
        keys.apply(kafka.wire()).stream()
            .map(key -> new ProducerRecord<byte[], byte[]>(kafka.topic(topic), 0, key, null))
            .toList());
  }

  /** Reads the grants of all of a run's PEs. */
  public TopicReader<Spikes> spikes(String id) {
    return spikes().withKeys(key -> key.lastIndexOf('/') == id.length() && key.startsWith(id));
  }

  private <T> TopicReader<T> reader(Topic topic, Function<byte[], T> decoder) {
    return new TopicReader<>(
        kafka, topic, record -> decoder.apply(kafka.wire().read(topic, record.value())));
  }

  private List<ProducerRecord<byte[], byte[]>> parts(Command command, Map<String, String> headers) {
    byte[] whole = kafka.wire().write(Topic.REQUESTS, command.encode(RecordEncoding.JSON));
    var parts = Part.split(kafka.topic(Topic.REQUESTS), command.id(), whole);
    for (var each : parts) {
      headers.forEach((name, value) -> each.headers().add(name, value.getBytes(UTF_8)));
    }
    return parts;
  }

  long send(Command command, Map<String, String> headers) {
    return send(parts(command, headers));
  }

  private long send(List<ProducerRecord<byte[], byte[]>> parts) {
    // A producer alone would take its whole delivery timeout to notice that the broker is gone.
    endOffsets(Topic.REQUESTS);
    return Clients.call(
        kafka,
        () -> {
          List<Future<RecordMetadata>> sent = parts.stream().map(producer()::send).toList();
          long offset = -1;
          for (Future<RecordMetadata> part : sent) {
            offset = part.get().offset();
          }
          return offset;
        });
  }

  private synchronized KafkaProducer<byte[], byte[]> producer() {
    if (producer == null) {
      Properties properties = kafka.producerProperties(Topic.DEFAULT_RECORD_BYTES);
      producer =
          new KafkaProducer<>(properties, new ByteArraySerializer(), new ByteArraySerializer());
    }
    return producer;
  }

  /** Returns the first offset that a topic still holds, summed over its partitions. */
  public long start(Topic topic) {
    synchronized (probe) {
      var partitions = endOffsets(topic).keySet();
      return sum(Clients.call(kafka, () -> probe.beginningOffsets(partitions, Clients.PATIENCE)));
    }
  }

  /** Returns the offset of a topic's next record, summed over its partitions. */
  public long end(Topic topic) {
    return sum(endOffsets(topic));
  }

  private static long sum(Map<TopicPartition, Long> offsets) {
    return offsets.values().stream().mapToLong(Long::longValue).sum();
  }

  /** Returns the ends of a topic's partitions, or none if it does not exist. */
  Map<TopicPartition, Long> endOffsets(Topic topic) {
    synchronized (probe) {
      return Clients.call(
          kafka,
          () -> probe.endOffsets(Clients.partitions(probe, kafka.topic(topic)), Clients.PATIENCE));
    }
  }

  /** Closes this client, but not the readers that it has made. */
  @Override
  public synchronized void close() {
    if (producer != null) {
      producer.close(Duration.ZERO);
    }
    synchronized (probe) {
      Clients.close(probe);
    }
  }
}
