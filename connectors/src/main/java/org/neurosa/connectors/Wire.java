package org.neurosa.connectors;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.neurosa.schemas.MalformedRecordException;
import org.neurosa.schemas.RecordEncoding;
import org.neurosa.schemas.RecordType;
import org.neurosa.schemas.RegistryFrame;

/**
 * Turns records into what the topics hold, and back. With a schema registry that is Confluent's
 * wire format, under the subjects {@code TOPIC-value}; without one, they stay as they are. Any
 * thread may use it.
 */
public final class Wire {
  private final KafkaSettings kafka;
  private final @Nullable SchemaRegistry registry;
  private final Map<String, RegistryFrame> bySubject = new ConcurrentHashMap<>();
  private final Map<Integer, RegistryFrame> byId = new ConcurrentHashMap<>();

  Wire(KafkaSettings kafka, @Nullable SchemaRegistry registry) {
    this.kafka = kafka;
    this.registry = registry;
  }

  /** Registers the schema of every topic, so that an outage of the registry holds up no write. */
  public void register() {
    for (Topic topic : Topic.values()) {
      if (registry != null) {
        frame(registry, kafka.topic(topic) + "-value", topic.type());
      }
    }
    if (registry != null) {
      keyFrame(registry);
    }
  }

  /** Takes a value in JSON or the single-object encoding. */
  public byte[] write(Topic topic, byte[] value) {
    RecordType type = topic.type();
    return registry == null
        ? value
        : frame(registry, kafka.topic(topic) + "-value", type).write(type.decode(value));
  }

  /** Only this topic has a record as its key. The others have plain text. */
  byte[] writeAssignmentKey(byte[] key) {
    return registry == null ? key : keyFrame(registry).write(RecordType.ASSIGNMENT_KEY.decode(key));
  }

  private RegistryFrame keyFrame(SchemaRegistry from) {
    return frame(from, kafka.topic(Topic.ASSIGNMENTS) + "-key", RecordType.ASSIGNMENT_KEY);
  }

  private RegistryFrame frame(SchemaRegistry from, String subject, RecordType type) {
    RegistryFrame frame = bySubject.get(subject);
    if (frame == null) {
      int id = from.idOf(subject, type.schema().toString());
      frame = new RegistryFrame(id, type.schema());
      bySubject.put(subject, frame);
      byId.put(id, frame);
    }
    return frame;
  }

  /**
   * Returns a value as {@link RecordType#decode} takes it.
   *
   * @throws MalformedRecordException if it does not fit its schema, or the registry has none
   * @throws PipelineException if the registry does not answer
   */
  public byte[] read(Topic topic, byte[] value) {
    return read(topic.type(), value);
  }

  byte[] read(RecordType type, byte[] value) {
    if (registry == null || !RegistryFrame.isFramed(value)) {
      return value;
    }
    int id = RegistryFrame.idOf(value);
    RegistryFrame frame = byId.get(id);
    if (frame == null) {
      String schema =
          registry
              .schemaOf(id)
              .orElseThrow(
                  () ->
                      new MalformedRecordException(
                          MalformedRecordException.Fault.SYNTAX,
                          "the record names schema "
                              + id
                              + ", which the registry does not have. Write it with the pipeline's registry."));
      frame = RegistryFrame.parse(id, schema);
      byId.put(id, frame);
    }
    // A rejection quotes the start of its request, which people can read as JSON.
    RecordEncoding plain = type == RecordType.REQUEST ? RecordEncoding.JSON : RecordEncoding.AVRO;
    return type.encode(frame.read(type, value), plain);
  }
}
