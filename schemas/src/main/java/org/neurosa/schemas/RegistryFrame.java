package org.neurosa.schemas;

import java.nio.ByteBuffer;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericRecord;
import org.neurosa.schemas.MalformedRecordException.Fault;

/**
 * One schema of a registry, in Confluent's wire format: a zero, the schema's id, then the record.
 */
public final class RegistryFrame {
  private static final int HEADER_BYTES = 5;
  private final byte[] header;
  private final SingleObject body;

  public RegistryFrame(int id, Schema schema) {
    header = ByteBuffer.allocate(HEADER_BYTES).put((byte) 0).putInt(id).array();
    body = new SingleObject(schema, schema);
  }

  /** Takes a schema as a registry gives it, or throws {@link MalformedRecordException}. */
  public static RegistryFrame parse(int id, String text) {
    try {
      Schema schema = new Schema.Parser().setValidateDefaults(false).parse(text);
      if (schema.getType() != Schema.Type.RECORD) {
        throw new AvroRuntimeException("no record");
      }
      return new RegistryFrame(id, schema);
    } catch (RuntimeException e) {
      throw new MalformedRecordException(
          Fault.SYNTAX,
          "schema "
              + id
              + " of the registry is not an Avro record that stands alone. Write with one that is.");
    }
  }

  public static boolean isFramed(byte[] bytes) {
    return bytes.length >= HEADER_BYTES && bytes[0] == 0;
  }

  /** Returns the schema's id in bytes that {@link #isFramed}. */
  public static int idOf(byte[] bytes) {
    return ByteBuffer.wrap(bytes).getInt(1);
  }

  public int id() {
    return idOf(header);
  }

  public byte[] write(GenericRecord record) {
    return body.write(header, record);
  }

  /** Does as {@link RecordType#findText}. */
  public String findText(byte[] bytes, String field) {
    return body.findText(bytes, HEADER_BYTES, field);
  }

  /**
   * Returns a record of {@code type}'s own schema. Fields are matched by name as in JSON, which
   * takes more than Avro's resolution does: SQL engines write a symbol as text, and null for a
   * default.
   */
  public GenericRecord read(RecordType type, byte[] bytes) {
    GenericRecord written = body.read(bytes, HEADER_BYTES);
    return body.schema().equals(type.schema())
        ? written
        : PlainJsonReader.read(type.schema(), PlainJsonWriter.write(written, false), false);
  }
}
