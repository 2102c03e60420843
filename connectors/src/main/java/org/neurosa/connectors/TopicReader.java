package org.neurosa.connectors;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.jspecify.annotations.Nullable;
import org.neurosa.schemas.MalformedRecordException;
import org.slf4j.LoggerFactory;

/**
 * Reads a topic's committed records from its start. It logs a warning of those that it cannot
 * decode, and goes on. It is for one thread. Its methods throw {@link PipelineException} if Kafka
 * fails.
 */
public final class TopicReader<T> implements AutoCloseable {
  private static final Duration SCAN_POLL = Duration.ofMillis(20);

  /** Longer than Kafka's default timeout of a transaction, which may block a scan until then. */
  private static final Duration SCAN_PATIENCE = Duration.ofSeconds(90);

  private static final int MAX_WARNINGS = 3;

  private final KafkaSettings kafka;
  private final KafkaConsumer<byte[], byte[]> consumer;
  private final List<TopicPartition> partitions;
  private final Function<ConsumerRecord<byte[], byte[]>, @Nullable T> decoder;
  private Predicate<String> keys = key -> true;
  private @Nullable String awaitedKey;
  private int unreadable;
  private boolean tombstones;

  TopicReader(
      KafkaSettings kafka,
      Topic topic,
      Function<ConsumerRecord<byte[], byte[]>, @Nullable T> decoder) {
    this.kafka = kafka;
    this.decoder = decoder;
    consumer = Clients.consumer(kafka, true);
    try {
      partitions = Clients.call(kafka, () -> Clients.partitions(consumer, kafka.topic(topic)));
      if (partitions.isEmpty()) {
        throw Clients.missing(kafka, topic);
      }
    } catch (PipelineException e) {
      close();
      throw e;
    }
    consumer.assign(partitions);
    consumer.seekToBeginning(partitions);
  }

  /** Skips, without decoding them, the records whose key {@code wanted} does not accept. */
  TopicReader<T> withKeys(Predicate<String> wanted) {
    keys = wanted;
    return this;
  }

  /** Gives the decoder the records that have a key and no value too. */
  TopicReader<T> withTombstones() {
    tombstones = true;
    return this;
  }

  /** Fails at a newer release's record with this key, so that nobody waits for it for ever. */
  public TopicReader<T> awaiting(String key) {
    awaitedKey = key;
    return this;
  }

  /** Skips what the topic holds by now. */
  public TopicReader<T> skipToEnd() {
    endOffsets().forEach(consumer::seek);
    return this;
  }

  /** Skips the records that are older than {@code age}. */
  public TopicReader<T> skipToLast(Duration age) {
    skipToEnd();
    var since = new HashMap<TopicPartition, Long>();
    partitions.forEach(p -> since.put(p, System.currentTimeMillis() - age.toMillis()));
    Clients.call(kafka, () -> consumer.offsetsForTimes(since, Clients.PATIENCE))
        .forEach(
            (partition, first) -> {
              if (first != null) {
                consumer.seek(partition, first.offset());
              }
            });
    return this;
  }

  /** Goes to an offset of the first partition. */
  void seek(long offset) {
    consumer.seek(partitions.get(0), offset);
  }

  /** Skips the records before these offsets. */
  void seek(Map<TopicPartition, Long> offsets) {
    offsets.forEach(consumer::seek);
  }

  long position() {
    return Clients.call(kafka, () -> consumer.position(partitions.get(0), Clients.PATIENCE));
  }

  /**
   * Returns the next records, waiting up to {@code timeout} for some. It may return none sooner.
   * While the broker is away it returns none, and it goes on when the broker is back.
   */
  public List<Received<T>> poll(Duration timeout) {
    var values = new ArrayList<Received<T>>();
    var records = Clients.call(kafka, () -> consumer.poll(timeout));
    for (var record : records) {
      T value;
      try {
        value = decode(record);
      } catch (PipelineException e) {
        // The next call starts here again, so an outage of the schema registry loses nothing.
        records
            .partitions()
            .forEach(each -> consumer.seek(each, records.records(each).get(0).offset()));
        throw e;
      }

      if (value != null) {
        values.add(new Received<>(value, record.offset(), record.timestamp(), headersOf(record)));
      }
    }
    return values;
  }

  private static Map<String, String> headersOf(ConsumerRecord<byte[], byte[]> record) {
    var headers = new HashMap<String, String>();
    for (var header : record.headers()) {
      if (header.value() != null) {
        headers.put(header.key(), new String(header.value(), UTF_8));
      }
    }
    return headers;
  }

  /** Hands over all that the topic holds by now. {@link #poll} then goes on from there. */
  public void scan(Consumer<Received<T>> each) {
    scanTo(endOffsets(), each);
  }

  void scanTo(Map<TopicPartition, Long> ends, Consumer<Received<T>> each) {
    long progressAt = System.nanoTime();
    for (long left = left(ends); left > 0; ) {
      poll(SCAN_POLL).forEach(each);
      long before = left;
      left = left(ends);
      if (left < before) {
        progressAt = System.nanoTime();
      } else if (System.nanoTime() - progressAt > SCAN_PATIENCE.toNanos()) {
        throw Clients.explain(kafka, new TimeoutException());
      } else if (System.nanoTime() - progressAt > Clients.PATIENCE.toNanos()) {
        // This fails if the broker is gone, and not merely slow.
        endOffsets();
      }
    }
  }

  /** Hands over the records up to an offset of the first partition, and maybe some beyond it. */
  void scanThrough(long offset, Consumer<Received<T>> each) {
    TopicPartition first = partitions.get(0);
    scanTo(Map.of(first, Math.min(offset + 1, endOffsets().getOrDefault(first, 0L))), each);
  }

  private long left(Map<TopicPartition, Long> ends) {
    return Clients.call(
        kafka,
        () ->
            ends.entrySet().stream()
                .mapToLong(
                    end -> end.getValue() - consumer.position(end.getKey(), Clients.PATIENCE))
                .map(left -> Math.max(0, left))
                .sum());
  }

  private Map<TopicPartition, Long> endOffsets() {
    return Clients.call(kafka, () -> consumer.endOffsets(partitions, Clients.PATIENCE));
  }

  private @Nullable T decode(ConsumerRecord<byte[], byte[]> record) {
    if ((record.value() == null && (!tombstones || record.key() == null))
        || !keys.test(keyOf(record))) {
      return null;
    }
    try {
      return decoder.apply(record);
    } catch (IllegalArgumentException e) {
      String fault =
          "offset %d of %s cannot be read: %s"
              .formatted(record.offset(), record.topic(), e.getMessage());
      if (keyOf(record).equals(awaitedKey) && isOfANewerRelease(e)) {
        throw new PipelineException(fault + " Use a client of the job's release.");
      }
      // Anyone with access can write to a topic, and one stray record must not hide the others.
      if (++unreadable <= MAX_WARNINGS) {
        LoggerFactory.getLogger(TopicReader.class)
            .warn(
                "{}{}",
                fault.replaceAll("\\p{Cc}", " "),
                unreadable == MAX_WARNINGS ? " Further such records are not reported." : "");
      }
      return null;
    }
  }

  /** A record that fits its schema and is still refused names a problem or mapping that is new. */
  private static boolean isOfANewerRelease(IllegalArgumentException failure) {
    return !(failure instanceof MalformedRecordException malformed)
        || malformed.fault() == MalformedRecordException.Fault.UNKNOWN_SCHEMA;
  }

  static String keyOf(ConsumerRecord<byte[], byte[]> record) {
    return record.key() == null ? "" : new String(record.key(), UTF_8);
  }

  @Override
  public void close() {
    Clients.close(consumer);
  }
}
