package org.neurosa.connectors.flink;

import java.util.Optional;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.connector.source.Source;
import org.apache.flink.connector.kafka.source.KafkaSource;
import org.apache.flink.connector.kafka.source.KafkaSourceBuilder;
import org.apache.flink.connector.kafka.source.enumerator.initializer.OffsetsInitializer;
import org.apache.flink.connector.kafka.source.reader.deserializer.KafkaRecordDeserializationSchema;
import org.apache.flink.util.Collector;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.neurosa.connectors.KafkaSettings;
import org.neurosa.connectors.Topic;
import org.neurosa.connectors.records.Feedback;
import org.neurosa.connectors.records.LogEntry;
import org.neurosa.connectors.records.Part;
import org.slf4j.LoggerFactory;

/** The job's two sources. Without a checkpoint, both start at the earliest offset. */
public final class Sources {
  private Sources() {}

  /** Reads the requests as they were received. The group's offsets only show the lag. */
  public static Source<LogEntry, ?, ?> requests(
      KafkaSettings kafka, String groupId, TypeInformation<LogEntry> type) {
    return new RequestSource(
        Sources.<LogEntry>builder(kafka, Topic.REQUESTS, groupId)
            .setProperty("isolation.level", "read_committed")
            // Small requests wait behind the parts of large ones, which would come one a trip.
            .setProperty("max.partition.fetch.bytes", Integer.toString(8 << 20))
            .setDeserializer(new PartDecoder(type))
            .build());
  }

  /** Reads this engine's grants and tasks, which close the loop. */
  public static KafkaSource<Feedback> spikes(
      KafkaSettings kafka, String groupId, TypeInformation<Feedback> type) {
    return Sources.<Feedback>builder(kafka, Topic.SPIKES, groupId)
        .setProperty("commit.offsets.on.checkpoint", "false")
        .setDeserializer(new SpikesDecoder(kafka, type))
        .build();
  }

  private static <T> KafkaSourceBuilder<T> builder(KafkaSettings kafka, Topic topic, String group) {
    return KafkaSource.<T>builder()
        // A fetch returns as soon as there is a record; this only bounds the wait when closing.
        .setProperty("fetch.max.wait.ms", "1000")
        .setProperties(kafka.properties())
        .setProperty("allow.auto.create.topics", "false")
        .setProperty("partition.discovery.interval.ms", "0")
        .setProperty("register.consumer.metrics", "false")
        .setClientIdPrefix(kafka.topic(topic))
        .setGroupId(group)
        .setTopics(kafka.topic(topic))
        .setStartingOffsets(OffsetsInitializer.earliest());
  }

  private record PartDecoder(TypeInformation<LogEntry> getProducedType)
      implements KafkaRecordDeserializationSchema<LogEntry> {
    @Override
    public void deserialize(ConsumerRecord<byte[], byte[]> record, Collector<LogEntry> out) {
      out.collect(Part.of(record));
    }
  }

  private record SpikesDecoder(KafkaSettings kafka, TypeInformation<Feedback> getProducedType)
      implements KafkaRecordDeserializationSchema<Feedback> {
    @Override
    public void deserialize(ConsumerRecord<byte[], byte[]> record, Collector<Feedback> out) {
      Optional<Feedback> spikes;
      try {
        byte[] value = record.value() == null ? new byte[0] : record.value();
        spikes =
            Feedback.ofThisEngine(
                kafka.wire().read(Topic.SPIKES, value), name -> Part.header(record, name));
      } catch (IllegalArgumentException e) {
        LoggerFactory.getLogger(Sources.class)
            .warn("Skipped offset {} of {}, which is no grant.", record.offset(), record.topic());
        return;
      }
      spikes.filter(item -> !(item instanceof Feedback.Exported)).ifPresent(out::collect);
    }
  }
}
