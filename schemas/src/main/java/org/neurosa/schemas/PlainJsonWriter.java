package org.neurosa.schemas;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Collection;
import java.util.Map;
import java.util.Objects;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.jspecify.annotations.Nullable;

/** Writes a record as one line of JSON, without Avro's union wrappers. Bytes become Base64. */
final class PlainJsonWriter {
  private static final JsonFactory FACTORY = new JsonFactory();

  private final JsonGenerator json;
  private final boolean omitDefaults;

  private PlainJsonWriter(JsonGenerator json, boolean omitDefaults) {
    this.json = json;
    this.omitDefaults = omitDefaults;
  }

  static byte[] write(GenericRecord record, boolean omitDefaults) {
    var out = new ByteArrayOutputStream();
    try (JsonGenerator json = FACTORY.createGenerator(out)) {
      new PlainJsonWriter(json, omitDefaults).value(record);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return out.toByteArray();
  }

  private void value(@Nullable Object value) throws IOException {
    if (value instanceof GenericRecord record) {
      json.writeStartObject();
      for (Schema.Field field : record.getSchema().getFields()) {
        Object held = record.get(field.pos());
        if (!omitDefaults || !isDefault(field, held)) {
          json.writeFieldName(field.name());
          value(held);
        }
      }
      json.writeEndObject();
    } else if (value instanceof Map<?, ?> map) {
      json.writeStartObject();
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        json.writeFieldName(entry.getKey().toString());
        value(entry.getValue());
      }
      json.writeEndObject();
    } else if (value instanceof Collection<?> items) {
      json.writeStartArray();
      for (Object item : items) {
        // A variable's whole value goes without a fraction. A request's hash fixes its spelling.
        boolean whole = !omitDefaults && item instanceof Double d && d == (double) d.intValue();
        value(whole ? (Object) ((Double) item).intValue() : item);
      }
      json.writeEndArray();
    } else if (value instanceof ByteBuffer buffer) {
      byte[] bytes = new byte[buffer.remaining()];
      buffer.duplicate().get(bytes);
      json.writeBinary(bytes);
    } else if (value == null || value instanceof Number || value instanceof Boolean) {
      json.writeObject(value);
    } else {
      json.writeString(value.toString());
    }
  }

  static boolean isDefault(Schema.Field field, @Nullable Object value) {
    if (!field.hasDefaultValue()) {
      return false;
    }
    Object standard = GenericData.get().getDefaultValue(field);
    if (value instanceof Collection<?> items) {
      return items.isEmpty() && standard instanceof Collection<?> none && none.isEmpty();
    }
    return (value instanceof CharSequence && standard != null)
        ? value.toString().equals(standard.toString())
        : Objects.equals(value, standard);
  }
}
