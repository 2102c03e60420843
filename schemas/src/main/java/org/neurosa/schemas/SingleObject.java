package org.neurosa.schemas;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Objects;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.BinaryData;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;
import org.neurosa.schemas.MalformedRecordException.Fault;

/** Avro's single-object encoding: a marker, the schema's fingerprint, then the record. */
final class SingleObject {
  private static final short MARKER = 0x01C3;
  private static final int HEADER_BYTES = 10;

  private final Schema schema;
  private final byte[] header;
  private final GenericDatumWriter<GenericRecord> writer;
  private final GenericDatumReader<GenericRecord> reader;

  /** Handles bytes in {@code schema}, and reads them as records of {@code readAs}. */
  SingleObject(Schema schema, Schema readAs) {
    this.schema = schema;
    writer = new GenericDatumWriter<>(schema);
    reader = new GenericDatumReader<>(schema, readAs);
    header =
        ByteBuffer.allocate(HEADER_BYTES)
            .order(ByteOrder.LITTLE_ENDIAN)
            .putShort(MARKER)
            .putLong(SchemaNormalization.parsingFingerprint64(schema))
            .array();
  }

  static boolean isMarked(byte[] bytes) {
    return bytes.length >= HEADER_BYTES && bytes[0] == (byte) MARKER && bytes[1] == MARKER >> 8;
  }

  /** Returns the fingerprint in bytes that {@link #isMarked}. */
  static long fingerprintOf(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getLong(Short.BYTES);
  }

  long fingerprint() {
    return fingerprintOf(header);
  }

  Schema schema() {
    return schema;
  }

  byte[] write(GenericRecord record) {
    return write(header, record);
  }

  byte[] write(byte[] head, GenericRecord record) {
    var out = new ByteArrayOutputStream();
    out.writeBytes(head);
    try {
      var encoder = EncoderFactory.get().binaryEncoder(out, null);
      writer.write(record, encoder);
      encoder.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return out.toByteArray();
  }

  GenericRecord read(byte[] bytes) {
    return read(bytes, HEADER_BYTES);
  }

  /** Reads the record that follows a header of any kind. */
  GenericRecord read(byte[] bytes, int from) {
    try {
      BinaryDecoder trial = body(bytes, from);
      walk(schema, trial);
      if (!trial.isEnd()) {
        throw new IOException("bytes are left over");
      }
      return withoutOldDefaults(reader.read(null, body(bytes, from)));
    } catch (IOException | RuntimeException e) {
      throw new MalformedRecordException(
          Fault.SYNTAX,
          "the Avro record is cut short or damaged. Encode it with the %s schema."
              .formatted(schema.getName()));
    }
  }

  /** A number that its writer's schema has by default was not given, and a field may now say so. */
  private GenericRecord withoutOldDefaults(GenericRecord record) {
    for (Schema.Field field : record.getSchema().getFields()) {
      Schema.Field written = schema.getField(field.name());
      if (written != null
          && field.schema().isNullable()
          && written.defaultVal() instanceof Double standard
          && standard.equals(record.get(field.pos()))) {
        record.put(field.pos(), null);
      }
    }
    return record;
  }

  /** Returns a top-level field as text if it comes before any fault, or else the empty string. */
  String findText(byte[] bytes, String name) {
    return findText(bytes, HEADER_BYTES, name);
  }

  String findText(byte[] bytes, int from, String name) {
    BinaryDecoder trial = body(bytes, from);
    BinaryDecoder in = body(bytes, from);
    try {
      for (Schema.Field field : schema.getFields()) {
        walk(field.schema(), trial);
        if (field.name().equals(name)) {
          return Objects.toString(new GenericDatumReader<>(field.schema()).read(null, in), "");
        }
        walk(field.schema(), in);
      }
      return "";
    } catch (IOException | RuntimeException e) {
      return "";
    }
  }

  byte[] withInt(byte[] bytes, String name, int value) {
    BinaryDecoder in = body(bytes, HEADER_BYTES);
    try {
      for (Schema.Field field : schema.getFields().subList(0, schema.getField(name).pos())) {
        walk(field.schema(), in);
      }
      int from = bytes.length - in.inputStream().available();
      in.readInt();
      int rest = in.inputStream().available();
      byte[] number = new byte[Long.BYTES];
      int size = BinaryData.encodeInt(value, number, 0);
      return ByteBuffer.allocate(from + size + rest)
          .put(bytes, 0, from)
          .put(number, 0, size)
          .put(bytes, bytes.length - rest, rest)
          .array();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static BinaryDecoder body(byte[] bytes, int from) {
    return DecoderFactory.get().binaryDecoder(bytes, from, bytes.length - from, null);
  }

  /** Proves that every declared length is backed by bytes, before Avro allocates that much. */
  private static void walk(Schema type, BinaryDecoder in) throws IOException {
    switch (type.getType()) {
      case RECORD -> {
        for (Schema.Field field : type.getFields()) {
          walk(field.schema(), in);
        }
      }
      case ARRAY, MAP -> {
        boolean map = type.getType() == Schema.Type.MAP;
        for (long left = in.readArrayStart();
            left > 0;
            left = left > 1 ? left - 1 : in.arrayNext()) {
          if (map) {
            in.skipString();
          }
          walk(map ? type.getValueType() : type.getElementType(), in);
        }
      }
      case UNION -> walk(type.getTypes().get(in.readIndex()), in);
      default -> GenericDatumReader.skip(type, in);
    }
  }
}
