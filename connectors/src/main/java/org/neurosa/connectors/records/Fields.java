package org.neurosa.connectors.records;

import java.nio.ByteBuffer;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.jspecify.annotations.Nullable;
import org.neurosa.schemas.RecordEncoding;
import org.neurosa.schemas.RecordType;

/** Typed access to a generic Avro record. */
record Fields(GenericRecord record) {
  /** Starts a record whose fields have their defaults. */
  static Fields of(RecordType type) {
    return of(type.schema());
  }

  private static Fields of(Schema schema) {
    var record = new GenericData.Record(schema);
    for (Schema.Field field : schema.getFields()) {
      if (field.hasDefaultValue()) {
        record.put(field.pos(), GenericData.get().getDefaultValue(field));
      }
    }
    return new Fields(record);
  }

  static Fields decode(RecordType type, byte[] bytes) {
    return new Fields(type.decode(bytes));
  }

  byte[] encode(RecordType type, RecordEncoding encoding) {
    return type.encode(record, encoding);
  }

  /** Starts a record of the type that the field {@code name} holds, alone or in a list. */
  Fields child(String name) {
    return of(innermost(name));
  }

  Fields put(String name, @Nullable Object value) {
    record.put(name, value);
    return this;
  }

  Fields putSymbol(String name, @Nullable Object symbol) {
    return put(name, symbol == null ? null : new GenericData.EnumSymbol(innermost(name), symbol));
  }

  <T> Fields putRecords(String name, List<T> items, Function<T, Fields> encode) {
    return put(name, items.stream().map(encode).map(Fields::record).toList());
  }

  private Schema innermost(String name) {
    Schema type = record.getSchema().getField(name).schema();
    if (type.isUnion()) {
      return type.getTypes().get(type.getTypes().size() - 1);
    }
    return type.getType() == Schema.Type.ARRAY ? type.getElementType() : type;
  }

  /** Returns a field that may be null, as the type that the schema gives it. */
  <T> @Nullable T optional(String name, Class<T> type) {
    return type.cast(record.get(name));
  }

  @Nullable String optionalText(String name) {
    return Objects.toString(record.get(name), null);
  }

  <E extends Enum<E>> @Nullable E optionalSymbol(String name, Class<E> type) {
    return record.get(name) == null ? null : Enum.valueOf(type, text(name));
  }

  String text(String name) {
    return record.get(name).toString();
  }

  boolean flag(String name) {
    return (Boolean) record.get(name);
  }

  int integer(String name) {
    return (Integer) record.get(name);
  }

  long whole(String name) {
    return (Long) record.get(name);
  }

  double real(String name) {
    return (Double) record.get(name);
  }

  byte[] bytes(String name) {
    ByteBuffer buffer = ((ByteBuffer) record.get(name)).duplicate();
    byte[] bytes = new byte[buffer.remaining()];
    buffer.get(bytes);
    return bytes;
  }

  <T> List<T> list(String name, Function<Object, T> item) {
    return ((Collection<?>) record.get(name)).stream().map(item).toList();
  }

  <T> List<T> records(String name, Function<Fields, T> decode) {
    return list(name, item -> decode.apply(new Fields((GenericRecord) item)));
  }
}
