package org.neurosa.connectors;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;

/**
 * A record that the job has encoded and is about to write.
 *
 * @param key empty for none
 */
public record Outgoing(Topic topic, byte[] key, byte[] value, Map<String, String> headers) {
  public Outgoing(Topic topic, byte[] key, byte[] value) {
    this(topic, key, value, Map.of());
  }

  public ProducerRecord<byte[], byte[]> toRecord(KafkaSettings kafka) {
    // The job reads the partitions that it found at its start, and would miss a grant in a new one.
    Integer partition = topic == Topic.SPIKES ? 0 : null;
    var record =
        new ProducerRecord<>(
            kafka.topic(topic),
            partition,
            key.length == 0 ? null : key,
            kafka.wire().write(topic, value));
    headers.forEach((name, text) -> record.headers().add(name, text.getBytes(UTF_8)));
    return record;
  }

  public byte[] toBytes() {
    var out = StateWriter.versioned().putString(topic.name()).putBytes(key).putBytes(value);
    headers.forEach((name, text) -> out.putString(name).putString(text));
    return out.toBytes();
  }

  public static Outgoing fromBytes(byte[] bytes) {
    var in = StateReader.versioned(bytes);
    Topic topic = Topic.valueOf(in.getString());
    byte[] key = in.getBytes();
    byte[] value = in.getBytes();
    var headers = new HashMap<String, String>();
    while (in.hasMore()) {
      headers.put(in.getString(), in.getString());
    }
    return new Outgoing(topic, key, value, headers);
  }
}
