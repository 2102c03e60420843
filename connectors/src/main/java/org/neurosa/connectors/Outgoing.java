package org.neurosa.connectors;

import org.apache.kafka.clients.producer.ProducerRecord;
import org.neurosa.engine.state.StateReader;
import org.neurosa.engine.state.StateWriter;

/**
 * A record that the job has encoded and is about to write.
 *
 * @param key empty for none
 */
public record Outgoing(Topic topic, byte[] key, byte[] value) {
  public ProducerRecord<byte[], byte[]> toRecord(KafkaSettings kafka) {
    return new ProducerRecord<>(kafka.topic(topic), key.length == 0 ? null : key, value);
  }

  public byte[] toBytes() {
    return StateWriter.versioned().putString(topic.name()).putBytes(key).putBytes(value).toBytes();
  }

  public static Outgoing fromBytes(byte[] bytes) {
    var in = StateReader.versioned(bytes);
    return new Outgoing(Topic.valueOf(in.getString()), in.getBytes(), in.getBytes());
  }
}
