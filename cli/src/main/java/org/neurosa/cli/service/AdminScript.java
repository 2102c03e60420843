package org.neurosa.cli.service;

import java.util.Arrays;
import java.util.stream.Collectors;
import org.neurosa.connectors.KafkaSettings;
import org.neurosa.connectors.Topic;
import org.neurosa.jobs.JobSettings;

/** What an administrator must create and allow, as shell commands. It needs no broker. */
final class AdminScript {
  private AdminScript() {}

  static String of(JobSettings job) {
    KafkaSettings kafka = job.kafka();
    String server = " --bootstrap-server " + kafka.bootstrapServer();
    var text =
        new StringBuilder(
            """
        # Topics. Add --replication-factor 3, or as many as there are brokers; the default is 1.
        # Leave the segment.* settings out if your Kafka refuses them.
        """);
    for (Topic topic : Topic.values()) {
      text.append("kafka-topics.sh").append(server).append(" --create --topic ");
      text.append(kafka.topic(topic)).append(" --partitions 1");
      topic.config(job.recordBytes()).forEach((k, v) -> text.append(" --config " + k + "=" + v));
      text.append('\n');
    }
    String topics =
        Arrays.stream(Topic.values())
            .map(topic -> " --topic " + kafka.topic(topic))
            .collect(Collectors.joining());
    String allow = "kafka-acls.sh" + server + " --add --allow-principal User:";
    return text
        + """
        # What the job needs.
        %1$sJOB --operation Read --operation Write --operation DescribeConfigs%2$s
        %1$sJOB --operation Read --group %3$s
        %1$sJOB --operation Write --transactional-id %4$s --resource-pattern-type prefixed
        # What clients and the monitor need.
        %1$sCLIENT --operation Read%2$s
        %1$sCLIENT --operation Write --topic %5$s
        """
            .formatted(
                allow,
                topics,
                quoted(job.groupId()),
                quoted(job.transactionalIdPrefix()),
                kafka.topic(Topic.REQUESTS));
  }

  private static String quoted(String word) {
    return word.matches("[\\w.-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
  }
}
