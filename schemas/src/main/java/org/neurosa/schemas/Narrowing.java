package org.neurosa.schemas;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.jspecify.annotations.Nullable;

/**
 * Copies a record into an older schema, if a reader of its own schema would get the same record
 * back: every field that the older schema lacks has its default, and every symbol is in it.
 */
final class Narrowing {
  /** Stands for a value that the older schema cannot hold, since null is a value. */
  private static final Object LOST = new Object();

  private Narrowing() {}

  static Optional<GenericRecord> to(Schema older, GenericRecord record) {
    return record(older, record.getSchema(), record) instanceof GenericRecord narrowed
        ? Optional.of(narrowed)
        : Optional.empty();
  }

  private static @Nullable Object value(Schema older, Schema own, @Nullable Object value) {
    if (older.equals(own)) {
      return value;
    } else if (own.isUnion()) {
      return value(older, own.getTypes().get(GenericData.get().resolveUnion(own, value)), value);
    } else if (older.isUnion()) {
      Integer branch = older.getIndexNamed(own.getFullName());
      return branch == null ? LOST : value(older.getTypes().get(branch), own, value);
    } else if (older.getType() != own.getType()) {
      return LOST;
    } else if (value instanceof GenericRecord record) {
      return record(older, own, record);
    } else if (value instanceof Collection<?> items) {
      var copy = new ArrayList<@Nullable Object>();
      items.forEach(item -> copy.add(value(older.getElementType(), own.getElementType(), item)));
      return copy.contains(LOST) ? LOST : copy;
    } else if (value instanceof Map<?, ?> map) {
      var copy = new LinkedHashMap<Object, @Nullable Object>();
      map.forEach((k, v) -> copy.put(k, value(older.getValueType(), own.getValueType(), v)));
      return copy.containsValue(LOST) ? LOST : copy;
    } else if (own.getType() == Schema.Type.ENUM) {
      String symbol = String.valueOf(value);
      return older.hasEnumSymbol(symbol) ? new GenericData.EnumSymbol(older, symbol) : LOST;
    }
    return value;
  }

  private static Object record(Schema older, Schema own, GenericRecord record) {
    var copy = new GenericData.Record(older);
    for (Schema.Field field : own.getFields()) {
      Object value = record.get(field.pos());
      Schema.Field kept = older.getField(field.name());
      if (kept != null) {
        Object narrowed = value(kept.schema(), field.schema(), value);
        if (LOST.equals(narrowed)) {
          return LOST;
        }
        copy.put(kept.pos(), narrowed);
      } else if (!PlainJsonWriter.isDefault(field, value)) {
        return LOST;
      }
    }
    return copy;
  }
}
