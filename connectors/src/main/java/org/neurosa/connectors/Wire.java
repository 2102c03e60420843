package org.neurosa.connectors;

import java.util.HashMap;
import java.util.LinkedHashMap;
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

  /** Starts with the ids that {@link #ids} gave in another process. */
  Wire(KafkaSettings kafka, @Nullable SchemaRegistry registry, Map<String, Integer> ids) {
    this.kafka = kafka;
    this.registry = registry;
    subjects()
        .forEach(
            (subject, type) -> {
              Integer id = ids.get(subject);
              if (id != null) {
                remember(subject, type, id);
              }
            });
  }

  private Map<String, RecordType> subjects() {
    var subjects = new LinkedHashMap<String, RecordType>();
    for (Topic topic : Topic.values()) {
      subjects.put(subjectOf(topic), topic.type());
    }
    subjects.put(keySubject(), RecordType.ASSIGNMENT_KEY);
    return subjects;
  }

  private String subjectOf(Topic topic) {
    return kafka.topic(topic) + "-value";
  }

  private String keySubject() {
    return kafka.topic(Topic.ASSIGNMENTS) + "-key";
  }

  /** Registers the schema of every topic, so that an outage of the registry holds up no write. */
  public void register() {
    SchemaRegistry known = registry;
    if (known != null) {
      // Requests are read by their fields' names. Avro's rules would refuse a schema of Flink SQL.
      known.openToAnySchema(subjectOf(Topic.REQUESTS));
      subjects().forEach((subject, type) -> frame(known, subject, type));
    }
  }

  /** Returns the ids of NeuroSA's own schemas that are known by now, by subject. */
  Map<String, Integer> ids() {
    var ids = new HashMap<String, Integer>();
    bySubject.forEach((subject, frame) -> ids.put(subject, frame.id()));
    return ids;
  }

  /** Takes a value in JSON or the single-object encoding. */
  public byte[] write(Topic topic, byte[] value) {
    RecordType type = topic.type();
    return registry == null
        ? value
        : frame(registry, subjectOf(topic), type).write(type.decode(value));
  }

  /** Only this topic has a record as its key. The others have plain text. */
  byte[] writeAssignmentKey(byte[] key) {
    return registry == null ? key : keyFrame(registry).write(RecordType.ASSIGNMENT_KEY.decode(key));
  }

  private RegistryFrame keyFrame(SchemaRegistry from) {
    return frame(from, keySubject(), RecordType.ASSIGNMENT_KEY);
  }

  private RegistryFrame frame(SchemaRegistry from, String subject, RecordType type) {
    RegistryFrame frame = bySubject.get(subject);
    return frame != null
        ? frame
        : remember(subject, type, from.idOf(subject, type.schema().toString()));
  }

  private RegistryFrame remember(String subject, RecordType type, int id) {
    var frame = new RegistryFrame(id, type.schema());
    bySubject.put(subject, frame);
    byId.put(id, frame);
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
    // A rejection quotes the start of its request, which people can read as JSON.
    RecordEncoding plain = type == RecordType.REQUEST ? RecordEncoding.JSON : RecordEncoding.AVRO;
    return type.encode(frameOf(registry, value).read(type, value), plain);
  }

  /**
   * Does as {@link RecordType#findText} for a request or its start. It throws as {@link #read}
   * does.
   */
  public String findInRequest(byte[] value, String field) {
    return registry == null || !RegistryFrame.isFramed(value)
        ? RecordType.REQUEST.findText(value, field)
        : frameOf(registry, value).findText(value, field);
  }

  private RegistryFrame frameOf(SchemaRegistry from, byte[] value) {
    int id = RegistryFrame.idOf(value);
    RegistryFrame frame = byId.get(id);
    if (frame == null) {
      frame = RegistryFrame.parse(id, from.schemaOf(id));
      byId.put(id, frame);
    }
    return frame;
  }
}
