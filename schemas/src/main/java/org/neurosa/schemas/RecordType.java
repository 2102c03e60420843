package org.neurosa.schemas;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Locale;
import java.util.Objects;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericRecord;
import org.jspecify.annotations.Nullable;

/**
 * The kinds of record on the topics. They are generic Avro records, since Avro refuses generated
 * classes that a JVM has not been told to trust.
 */
public enum RecordType {
  REQUEST,
  SPIKES,
  SNAPSHOT,
  RESULT,
  REJECTION,
  HEARTBEAT;

  @SuppressWarnings("ImmutableEnumChecker") // A cache: a short command needs few of the schemas.
  private volatile @Nullable SingleObject binary;

  public Schema schema() {
    return binary().schema();
  }

  /** Encodes a record. The JSON of a request leaves out the fields that have their default. */
  public byte[] encode(GenericRecord record, RecordEncoding encoding) {
    return encoding == RecordEncoding.AVRO
        ? binary().write(record)
        : PlainJsonWriter.write(record, this == REQUEST);
  }

  /**
   * Decodes a record in either encoding. An unknown field is an error in a request, where it is
   * most likely a misspelt option, and is skipped elsewhere, where a newer job may have added it.
   *
   * @throws MalformedRecordException if the bytes do not fit the schema
   */
  public GenericRecord decode(byte[] bytes) {
    return SingleObject.isMarked(bytes)
        ? binary().read(bytes)
        : PlainJsonReader.read(schema(), bytes, this == REQUEST);
  }

  /** Returns the {@code id} of a record that may be broken elsewhere, or else the empty string. */
  public String findId(byte[] bytes) {
    try {
      return SingleObject.isMarked(bytes)
          ? String.valueOf(binary().read(bytes).get("id"))
          : PlainJsonReader.findText(bytes, "id");
    } catch (MalformedRecordException e) {
      return "";
    }
  }

  private SingleObject binary() {
    SingleObject known = binary;
    if (known == null) {
      String file = name().toLowerCase(Locale.ROOT) + ".avsc";
      try (InputStream in = Objects.requireNonNull(RecordType.class.getResourceAsStream(file))) {
        known = new SingleObject(new Schema.Parser().parse(in));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      binary = known;
    }
    return known;
  }
}
