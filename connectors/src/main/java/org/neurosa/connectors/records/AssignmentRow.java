package org.neurosa.connectors.records;

import org.jspecify.annotations.Nullable;
import org.neurosa.schemas.RecordEncoding;
import org.neurosa.schemas.RecordType;

/**
 * A record of the assignments topic.
 *
 * @param value null once the variable is gone
 */
public record AssignmentRow(String id, String variable, @Nullable Double value) {
  /**
   * Returns the key, which is JSON in both plain encodings, so that a change of encoding leaves no
   * row behind.
   */
  public byte[] key() {
    return fields(RecordType.ASSIGNMENT_KEY).encode(RecordType.ASSIGNMENT_KEY, RecordEncoding.JSON);
  }

  /** Returns null for a tombstone. */
  public byte @Nullable [] encode(long revision, RecordEncoding encoding) {
    return value == null
        ? null
        : fields(RecordType.ASSIGNMENT)
            .put("value", value == value.intValue() ? (Object) value.intValue() : value)
            .put("revision", revision)
            .encode(RecordType.ASSIGNMENT, encoding);
  }

  private Fields fields(RecordType type) {
    return Fields.of(type).put("id", id).put("variable", variable);
  }

  public static AssignmentRow decode(byte[] bytes) {
    Fields in = Fields.decode(RecordType.ASSIGNMENT, bytes);
    return new AssignmentRow(
        in.text("id"), in.text("variable"), ((Number) in.record().get("value")).doubleValue());
  }

  public static AssignmentRow tombstone(byte[] key) {
    Fields in = Fields.decode(RecordType.ASSIGNMENT_KEY, key);
    return new AssignmentRow(in.text("id"), in.text("variable"), null);
  }
}
