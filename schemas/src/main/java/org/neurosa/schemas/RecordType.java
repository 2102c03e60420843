package org.neurosa.schemas;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericRecord;
import org.jspecify.annotations.Nullable;
import org.neurosa.schemas.MalformedRecordException.Fault;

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
  HEARTBEAT,
  REVISION,
  ASSIGNMENT,
  ASSIGNMENT_KEY;

  /** The folders under {@code released}, oldest first. Their schemas never change. */
  static final List<String> RELEASES = List.of("0.1.0", "0.2.0");

  @SuppressWarnings("ImmutableEnumChecker") // A cache: a short command needs few of the schemas.
  private volatile @Nullable SchemaHistory binary;

  public Schema schema() {
    return binary().schema();
  }

  /** Encodes a record. The JSON of a request leaves out the fields that have their default. */
  public byte[] encode(GenericRecord record, RecordEncoding encoding) {
    return encoding != RecordEncoding.JSON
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
    GenericRecord record = SingleObject.isMarked(bytes) ? binary().read(bytes) : readJson(bytes);
    if (this != REQUEST) {
      checkVersion(record);
    }
    return record;
  }

  private GenericRecord readJson(byte[] bytes) {
    try {
      return PlainJsonReader.read(schema(), bytes, this == REQUEST);
    } catch (MalformedRecordException e) {
      if (e.fault() == Fault.SYNTAX && RegistryFrame.isFramed(bytes)) {
        throw new MalformedRecordException(
            Fault.SYNTAX,
            "the record is not a JSON object, and starts as those of a schema registry do. To read such records, pass --encoding registry --schema-registry URL.");
      }
      throw e;
    }
  }

  /** Returns the {@code id} of a record that may be broken elsewhere, or else the empty string. */
  public String findId(byte[] bytes) {
    return findText(bytes, "id");
  }

  /** Does the same for any field of the top level. */
  public String findText(byte[] bytes, String field) {
    try {
      return SingleObject.isMarked(bytes)
          ? binary().encodingOf(bytes).findText(bytes, field)
          : PlainJsonReader.findText(bytes, field);
    } catch (MalformedRecordException e) {
      return "";
    }
  }

  /**
   * Returns a copy of a record that this release has encoded in Avro binary, with another value in
   * a top-level int.
   */
  public byte[] withInt(byte[] encoded, String field, int value) {
    return binary().encodingOf(encoded).withInt(encoded, field, value);
  }

  /** Returns which of the two plain encodings some bytes are in. */
  public static RecordEncoding encodingOf(byte[] bytes) {
    return SingleObject.isMarked(bytes) ? RecordEncoding.AVRO : RecordEncoding.JSON;
  }

  public static boolean hasDefault(GenericRecord record, Schema.Field field) {
    return PlainJsonWriter.isDefault(field, record.get(field.pos()));
  }

  /** A job raises an output's version only where an older reader would misread the record. */
  private void checkVersion(GenericRecord record) {
    Schema.Field field = schema().getField("version");
    if (field != null && (Integer) record.get(field.pos()) > (Integer) field.defaultVal()) {
      throw new MalformedRecordException(
          Fault.UNKNOWN_SCHEMA,
          "the record has version %s, but this release reads up to version %s. Upgrade."
              .formatted(record.get(field.pos()), field.defaultVal()));
    }
  }

  private SchemaHistory binary() {
    SchemaHistory known = binary;
    if (known == null) {
      known = new SchemaHistory(released(), load("").orElseThrow());
      binary = known;
    }
    return known;
  }

  /** Returns the schema of each release that had this kind of record. */
  List<Schema> released() {
    return RELEASES.stream().flatMap(name -> load("released/" + name + "/").stream()).toList();
  }

  private Optional<Schema> load(String folder) {
    String file = folder + name().toLowerCase(Locale.ROOT) + ".avsc";
    try (InputStream in = RecordType.class.getResourceAsStream(file)) {
      return in == null ? Optional.empty() : Optional.of(new Schema.Parser().parse(in));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
