package org.neurosa.connectors;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.lang.ref.WeakReference;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.common.TopicPartition;
import org.neurosa.connectors.records.Origin;
import org.neurosa.connectors.records.ResultParts;

/**
 * The requests that had their answer when a job started, or when it last caught up. Its operators
 * in one process share one of these, so the topics are read once and held once. Any thread may use
 * it.
 */
public final class Answered {
  /** What the heap holds for an answer, and for a result's id beside that id's characters. */
  private static final int ORIGIN_BYTES = 80;

  private static final int ID_BYTES = 200;

  private static final Map<String, WeakReference<Answered>> BY_ATTEMPT = new HashMap<>();

  private final Set<Origin> origins = ConcurrentHashMap.newKeySet();
  private final Map<String, String> hashesById = new ConcurrentHashMap<>();
  private final Map<String, Long> lastOffsets = new ConcurrentHashMap<>();
  private final AtomicLong bytes = new AtomicLong();
  private final Map<Topic, Map<TopicPartition, Long>> readUpTo = new EnumMap<>(Topic.class);

  /**
   * Returns the one of a start of a job, which {@code attempt} names. Call {@link #catchUp} next.
   */
  public static Answered of(String attempt) {
    synchronized (BY_ATTEMPT) {
      BY_ATTEMPT.values().removeIf(gone -> gone.get() == null);
      WeakReference<Answered> known = BY_ATTEMPT.get(attempt);
      Answered answered = known == null ? null : known.get();
      if (answered == null) {
        answered = new Answered();
        BY_ATTEMPT.put(attempt, new WeakReference<>(answered));
      }
      return answered;
    }
  }

  /** Reads the results and rejections that were committed since the last call. */
  public Answered catchUp(KafkaSettings kafka) {
    return catchUp(kafka, List.of(Topic.RESULTS, Topic.REJECTED));
  }

  /**
   * Leaves the rejections out. A running job needs none of its own, and they would fill its budget.
   */
  public void catchUpOnResults(KafkaSettings kafka) {
    catchUp(kafka, List.of(Topic.RESULTS));
  }

  private synchronized Answered catchUp(KafkaSettings kafka, List<Topic> topics) {
    try (var client = PipelineClient.connect(kafka)) {
      for (Topic topic : topics) {
        // These ends lie past any open transaction, behind which a committed answer may wait.
        Map<TopicPartition, Long> ends = client.endOffsets(topic);
        Map<TopicPartition, Long> from = readUpTo.getOrDefault(topic, Map.of());
        if (ends.entrySet().stream()
            .anyMatch(end -> end.getValue() > from.getOrDefault(end.getKey(), 0L))) {
          try (var reader = new TopicReader<>(kafka, topic, r -> Answer.headOf(topic, r))) {
            reader
                .withKeys(key -> topic == Topic.REJECTED || ResultParts.idOf(key).equals(key))
                .seek(from);
            reader.scanTo(ends, received -> add(received.value()));
          }
          readUpTo.put(topic, ends);
        }
      }
    }
    return this;
  }

  /** Returns an estimate of the heap that it takes. */
  public long bytes() {
    return bytes.get();
  }

  public void add(Answer answer) {

    if (answer.content().topic() == Topic.RESULTS) {
      String id = new String(answer.content().key(), UTF_8);
      if (hashesById.put(id, answer.requestHash()) == null) {
        bytes.addAndGet(ID_BYTES + 2L * id.length());
      }
      String last = answer.content().headers().getOrDefault(Answer.LAST_OFFSET, "");
      if (!last.isEmpty()) {
        lastOffsets.put(id, Long.parseLong(last));
      }
    }
    if (origins.add(answer.origin())) {
      bytes.addAndGet(ORIGIN_BYTES);
    }
  }

  public boolean contains(Origin origin) {
    return origins.contains(origin);
  }

  /** Returns the hash of the request whose result has this id. */
  public Optional<String> requestHash(String id) {
    return Optional.ofNullable(hashesById.get(id));
  }

  /** Returns whether a standing run dealt with a change before it ended. */
  public boolean tookChange(String id, Origin change) {
    return change.offset() <= lastOffsets.getOrDefault(id, -1L);
  }
}
