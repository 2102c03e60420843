package org.neurosa.connectors;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.kafka.common.TopicPartition;
import org.neurosa.connectors.records.Origin;

/** The requests that had their answer when a job started. */
public final class Answered {
  private final Set<Origin> origins = new HashSet<>();
  private final Map<String, String> hashesById = new HashMap<>();
  private final Map<String, Long> lastOffsets = new HashMap<>();

  /** Reads the committed results and rejections. */
  public static Answered read(KafkaSettings kafka) {
    var answered = new Answered();
    try (var client = PipelineClient.connect(kafka)) {
      for (Topic topic : List.of(Topic.RESULTS, Topic.REJECTED)) {
        // These ends lie past any open transaction, behind which a committed answer may wait.
        Map<TopicPartition, Long> ends = client.endOffsets(topic);
        if (ends.values().stream().anyMatch(end -> end > 0)) {
          try (var reader = new TopicReader<>(kafka, topic, r -> Answer.headOf(topic, r))) {
            reader.scanTo(ends, received -> answered.add(received.value()));
          }
        }
      }
    }
    return answered;
  }

  public void add(Answer answer) {
    origins.add(answer.origin());
    if (answer.content().topic() == Topic.RESULTS) {
      String id = new String(answer.content().key(), UTF_8);
      hashesById.put(id, answer.requestHash());
      String last = answer.content().headers().getOrDefault(Answer.LAST_OFFSET, "");
      if (!last.isEmpty()) {
        lastOffsets.put(id, Long.parseLong(last));
      }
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
