package org.neurosa.connectors;

import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.neurosa.schemas.RecordType;

/** The topics of a pipeline. Each is made with one partition; only the requests must have one. */
public enum Topic {
  REQUESTS,
  SPIKES,
  SNAPSHOTS,
  RESULTS,
  REJECTED,
  /** Shows clients that a job is running. The job does without it if it is missing. */
  HEARTBEATS,
  /** With the next, the answers of standing runs. */
  REVISIONS,
  ASSIGNMENTS;

  /** The largest record that a broker takes by default. */
  public static final int DEFAULT_RECORD_BYTES = 1 << 20;

  /** No record is larger, since librdkafka by default stops for good at a response of 100 MB. */
  public static final int MAX_RECORD_BYTES = 64 << 20;

  private static final long MEGABYTE = 1 << 20;

  /** Returns the topic's configuration, for a job whose records are at most this large. */
  public Map<String, String> config(int recordBytes) {
    var config =
        new TreeMap<>(
            switch (this) {
              case REQUESTS -> keep(Duration.ofDays(30), -1);
              case SPIKES -> keep(Duration.ofDays(1), 512 * MEGABYTE);
              case SNAPSHOTS -> keep(Duration.ofDays(7), 1024 * MEGABYTE);
              case RESULTS -> Map.of("cleanup.policy", "compact");
              // A replay would repeat a rejection that its request outlived.
              case REJECTED -> keep(Duration.ofDays(60), -1);
              case HEARTBEATS -> keep(Duration.ofHours(1), 8 * MEGABYTE);
              case REVISIONS, ASSIGNMENTS -> table();
            });
    if (holdsStates() && recordBytes > DEFAULT_RECORD_BYTES) {
      config.put("max.message.bytes", Integer.toString(recordBytes));
      // Kafka refuses a record that is larger than a segment.
      config.computeIfPresent(
          "segment.bytes",
          (key, bytes) -> Long.toString(Math.max(Long.parseLong(bytes), recordBytes)));
    }
    return config;
  }

  RecordType type() {
    return switch (this) {
      case REQUESTS -> RecordType.REQUEST;
      case SPIKES -> RecordType.SPIKES;
      case SNAPSHOTS -> RecordType.SNAPSHOT;
      case RESULTS -> RecordType.RESULT;
      case REJECTED -> RecordType.REJECTION;
      case HEARTBEATS -> RecordType.HEARTBEAT;
      case REVISIONS -> RecordType.REVISION;
      case ASSIGNMENTS -> RecordType.ASSIGNMENT;
    };
  }

  /** Returns whether the size of a record grows with the problem. */
  boolean holdsStates() {
    return this == SPIKES || this == SNAPSHOTS || this == RESULTS;
  }

  /**
   * Kafka compacts only closed segments. The lag lets a reader finish the answer that it began
   * with.
   */
  private static Map<String, String> table() {
    return Map.of(
        "cleanup.policy",
        "compact",
        "min.compaction.lag.ms",
        Long.toString(Duration.ofMinutes(5).toMillis()),
        "segment.bytes",
        Long.toString(16 * MEGABYTE));
  }

  private static Map<String, String> keep(Duration time, long bytes) {
    // Retention drops whole segments, so a segment must be well below what is kept.
    return Map.of(
        "cleanup.policy", "delete",
        "retention.ms", Long.toString(time.toMillis()),
        "retention.bytes", Long.toString(bytes),
        "segment.ms", Long.toString(time.toMillis() / 4),
        "segment.bytes", Long.toString(bytes < 0 ? 256 * MEGABYTE : bytes / 4));
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
