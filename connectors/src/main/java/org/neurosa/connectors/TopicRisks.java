package org.neurosa.connectors;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Finds the settings of topics under which the job works today, and loses records later. */
final class TopicRisks {
  private static final long FOR_GOOD = Long.MAX_VALUE;

  private final KafkaSettings kafka;
  private final Map<Topic, Map<String, String>> configs;

  /** {@code configs} lacks the topics whose settings may not be read. */
  TopicRisks(KafkaSettings kafka, Map<Topic, Map<String, String>> configs) {
    this.kafka = kafka;
    this.configs = configs;
  }

  List<String> find() {
    var risks = new ArrayList<String>();
    for (Topic topic : Topic.values()) {
      if (configs.containsKey(topic)) {
        riskOf(topic).ifPresent(risk -> risks.add(kafka.topic(topic) + " " + risk));
      }
    }
    return risks;
  }

  private Optional<String> riskOf(Topic topic) {
    return switch (topic) {
      case REQUESTS, SPIKES -> compaction(topic);
      case RESULTS ->
          when(
              keptMillis(topic) < FOR_GOOD || isCapped(topic),
              "forgets results " + forgets(topic) + ". Set its cleanup.policy to compact.");
      case REVISIONS, ASSIGNMENTS ->
          when(
              keptMillis(topic) < FOR_GOOD || isCapped(topic),
              "forgets the answers of standing runs "
                  + forgets(topic)
                  + ". Set its cleanup.policy to compact.");
      case REJECTED -> compaction(topic).or(this::shortLivedRejections);
      case SNAPSHOTS, HEARTBEATS -> Optional.empty();
    };
  }

  private Optional<String> compaction(Topic topic) {
    return when(
        policy(topic).contains("compact"),
        "is compacted, which drops records that share a key. Set its cleanup.policy to delete.");
  }

  private Optional<String> shortLivedRejections() {
    return when(
        isCapped(Topic.REJECTED)
            || (configs.containsKey(Topic.REQUESTS)
                && keptMillis(Topic.REJECTED) < keptMillis(Topic.REQUESTS)),
        ("forgets rejections %s, so a request may outlive its own and be rejected twice. Set its"
                + " retention.bytes to -1, and its retention.ms above that of %s.")
            .formatted(forgets(Topic.REJECTED), kafka.topic(Topic.REQUESTS)));
  }

  private String forgets(Topic topic) {
    if (isCapped(topic)) {
      return "beyond " + setting(topic, "retention.bytes") + " bytes";
    }
    long hours = Duration.ofMillis(keptMillis(topic)).toHours();
    return hours >= 48 ? "after " + hours / 24 + " days" : "after " + keptMillis(topic) + " ms";
  }

  private long keptMillis(Topic topic) {
    long millis = Long.parseLong(setting(topic, "retention.ms"));
    return millis >= 0 && policy(topic).contains("delete") ? millis : FOR_GOOD;
  }

  private boolean isCapped(Topic topic) {
    return policy(topic).contains("delete")
        && Long.parseLong(setting(topic, "retention.bytes")) >= 0;
  }

  private String policy(Topic topic) {
    return setting(topic, "cleanup.policy");
  }

  /** A managed Kafka may hide a setting, which then counts as no limit. */
  private String setting(Topic topic, String name) {
    return configs.getOrDefault(topic, Map.of()).getOrDefault(name, "-1");
  }

  private static Optional<String> when(boolean holds, String risk) {
    return holds ? Optional.of(risk) : Optional.empty();
  }
}
