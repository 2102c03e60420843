package org.neurosa.formats;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.neurosa.Result;
import org.neurosa.engine.spelling.Components;
import org.neurosa.formats.text.Quote;

/** The result record as JSON. */
public final class ResultJson {
  /** The version of the record, which changes only when an old reader would misread it. */
  public static final int VERSION = 1;

  private ResultJson() {}

  /** Returns the record as one line, without a line break. */
  public static String write(Result result) {
    var text = new StringWriter();
    try (JsonGenerator json = new JsonFactory().createGenerator(text)) {
      json.writeStartObject();
      json.writeNumberField("version", VERSION);
      writeFields(json, result);
      json.writeEndObject();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    // JSON allows some controls in a string, but a terminal would obey them.
    return Quote.plain(text.toString());
  }

  /** A field's name and place are those in its Java record, so a new one needs nothing here. */
  private static void writeFields(JsonGenerator json, Record record) throws IOException {
    for (var field : Components.of(record).entrySet()) {
      json.writeFieldName(field.getKey());
      writeValue(json, field.getValue());
    }
  }

  private static void writeValue(JsonGenerator json, @Nullable Object value) throws IOException {
    if (value instanceof Record record) {
      json.writeStartObject();
      writeFields(json, record);
      json.writeEndObject();
    } else if (value instanceof List<?> items) {
      json.writeStartArray();
      for (Object item : items) {
        // A variable's whole value goes without a fraction.
        writeValue(
            json,
            item instanceof Double d && d == (double) d.intValue() ? (Object) d.intValue() : item);
      }
      json.writeEndArray();
    } else {
      json.writeObject(value instanceof Enum<?> ? value.toString() : value);
    }
  }
}
