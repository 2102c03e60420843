package org.neurosa.connectors.records;

import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.jspecify.annotations.Nullable;
import org.neurosa.InvalidInputException;
import org.neurosa.engine.spelling.Components;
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

  /** Puts each component of a Java record into the field of its name, or of its alias. */
  Fields putAll(Record values) {
    Components.of(values)
        .forEach((name, value) -> put(field(name).name(), toAvro(field(name).schema(), value)));
    return this;
  }

  /** Makes a Java record from the fields that its components name. */
  <R> R as(Class<R> type) {
    return Components.make(type, (name, wanted) -> fromAvro(wanted, record.get(field(name).pos())));
  }

  private Schema.Field field(String name) {
    Schema schema = record.getSchema();
    Schema.Field field = schema.getField(name);
    return field != null
        ? field
        : schema.getFields().stream()
            .filter(other -> other.aliases().contains(name))
            .findFirst()
            .orElseThrow(
                () ->
                    new IllegalStateException(schema.getName() + "'s schema lacks " + name + "."));
  }

  private static @Nullable Object toAvro(Schema schema, @Nullable Object value) {
    Schema type = innermost(schema);
    if (value instanceof Record nested) {
      return of(type).putAll(nested).record();
    } else if (value instanceof List<?> items) {
      return items.stream().map(item -> toAvro(type, item)).toList();
    } else if (value instanceof Enum<?>) {
      return type.getType() == Schema.Type.ENUM
          ? new GenericData.EnumSymbol(type, value)
          : value.toString();
    }
    return value;
  }

  private static @Nullable Object fromAvro(Type wanted, @Nullable Object value) {
    if (wanted instanceof ParameterizedType list && value instanceof Collection<?> items) {
      Type item = list.getActualTypeArguments()[0];
      return items.stream().map(each -> fromAvro(item, each)).toList();
    } else if (value instanceof GenericRecord nested) {
      return new Fields(nested).as((Class<?>) wanted);
    } else if (value != null && wanted instanceof Class<?> type && type.isEnum()) {
      return Arrays.stream(type.getEnumConstants())
          .filter(constant -> constant.toString().equals(value.toString()))
          .findFirst()
          .orElseThrow(
              () ->
                  new InvalidInputException(
                      "this release knows no %s called '%s'. Upgrade."
                          .formatted(type.getSimpleName(), value)));
    }
    return value instanceof CharSequence ? value.toString() : value;
  }

  private Schema innermost(String name) {
    return innermost(record.getSchema().getField(name).schema());
  }

  private static Schema innermost(Schema type) {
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

  /** Returns the names of the fields that do not have their default. */
  List<String> given() {
    return record.getSchema().getFields().stream()
        .filter(field -> !RecordType.hasDefault(record, field))
        .map(Schema.Field::name)
        .toList();
  }
}
