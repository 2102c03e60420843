package org.neurosa.schemas;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.jspecify.annotations.Nullable;
import org.neurosa.schemas.MalformedRecordException.Fault;

/** Reads JSON as people write it: a union needs no wrapper, and a missing field has its default. */
final class PlainJsonReader {
  private static final int QUOTED_CHARS = 60;
  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          // Labels are field names in `fix`, and a shared table of them would grow for good.
          .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
          .streamReadConstraints(
              StreamReadConstraints.builder().maxStringLength(Integer.MAX_VALUE).build())
          .build();

  private final JsonParser json;
  private final boolean strict;

  private PlainJsonReader(JsonParser json, boolean strict) {
    this.json = json;
    this.strict = strict;
  }

  static GenericRecord read(Schema schema, byte[] bytes, boolean strict) {
    try (JsonParser json = FACTORY.createParser(bytes)) {
      JsonToken first = json.nextToken();
      if (first != JsonToken.START_OBJECT) {
        throw notJson(first == null ? "it is empty" : "it does not start with {");
      }
      GenericRecord record = new PlainJsonReader(json, strict).record(schema, "");
      if (json.nextToken() != null) {
        throw notJson("more follows its closing }");
      }
      return record;
    } catch (JsonProcessingException e) {
      JsonLocation at = e.getLocation();
      String cause =
          e.getOriginalMessage().replaceFirst("(?s)(: was expecting| \\(start marker).*", "");
      throw notJson(
          at == null
              ? cause
              : "line " + at.getLineNr() + ", column " + at.getColumnNr() + ": " + cause);
    } catch (IOException e) {
      throw notJson("it is not UTF-8 text");
    }
  }

  /** Returns a top-level text field if it comes before any fault, or else the empty string. */
  static String findText(byte[] bytes, String name) {
    try (JsonParser json = FACTORY.createParser(bytes)) {
      json.nextToken();
      for (String field = json.nextFieldName(); field != null; field = json.nextFieldName()) {
        if (json.nextToken().isScalarValue() && field.equals(name)) {
          return json.getValueAsString("");
        }
        json.skipChildren();
      }
      return "";
    } catch (IOException e) {
      return "";
    }
  }

  private static MalformedRecordException notJson(String cause) {
    return new MalformedRecordException(
        Fault.SYNTAX,
        "the record is not a JSON object (%s). Send one object, or Avro in the single-object encoding."
            .formatted(cause));
  }

  private GenericRecord record(Schema schema, String path) throws IOException {
    var record = new GenericData.Record(schema);
    for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
      Schema.Field field = schema.getField(name);
      JsonToken token = json.nextToken();
      if (field == null && strict) {
        String known =
            schema.getFields().stream().map(Schema.Field::name).collect(Collectors.joining(", "));
        throw new MalformedRecordException(
            Fault.UNKNOWN_FIELD,
            "unknown field '%s'. The fields are: %s.".formatted(shorten(path + name), known));
      } else if (field == null) {
        json.skipChildren();
      } else if (token != JsonToken.VALUE_NULL) {
        record.put(field.pos(), value(field.schema(), path + name));
      }
    }
    for (Schema.Field field : schema.getFields()) {
      if (record.get(field.pos()) == null) {
        if (!field.hasDefaultValue()) {
          throw new MalformedRecordException(
              Fault.VALUE, "the field '" + path + field.name() + "' is missing. Add it.");
        }
        record.put(field.pos(), GenericData.get().getDefaultValue(field));
      }
    }
    return record;
  }

  private Object value(Schema schema, String path) throws IOException {
    List<Schema> branches = schema.isUnion() ? schema.getTypes() : List.of(schema);
    for (Schema branch : branches) {
      Object value = tryAs(branch, path);
      if (value != null) {
        return value;
      }
    }
    String expected =
        branches.stream()
            .filter(branch -> branch.getType() != Schema.Type.NULL)
            .map(PlainJsonReader::describe)
            .collect(Collectors.joining(" or "));
    String found =
        switch (json.currentToken()) {
          case START_OBJECT -> "an object";
          case START_ARRAY -> "a list";
          case VALUE_STRING -> "the text \"" + shorten(json.getText()) + '"';
          default -> shorten(json.getText());
        };
    throw new MalformedRecordException(
        Fault.VALUE, "'%s' must be %s, but it is %s.".formatted(shorten(path), expected, found));
  }

  /**
   * Reads the value at the current token, or returns null, without moving, if it is another type.
   */
  private @Nullable Object tryAs(Schema schema, String path) throws IOException {
    JsonToken token = json.currentToken();
    boolean text = token == JsonToken.VALUE_STRING;
    return switch (schema.getType()) {
      case RECORD -> token == JsonToken.START_OBJECT ? record(schema, path + ".") : null;
      case MAP -> token == JsonToken.START_OBJECT ? map(schema.getValueType(), path) : null;
      case ARRAY -> token == JsonToken.START_ARRAY ? list(schema.getElementType(), path) : null;
      case STRING -> text ? json.getText() : null;
      case BYTES -> text ? ByteBuffer.wrap(json.getBinaryValue()) : null;
      case ENUM -> text ? symbol(schema, json.getText()) : null;
      case BOOLEAN -> token.isBoolean() ? json.getBooleanValue() : null;
      case INT, LONG -> token.isNumeric() ? whole(schema.getType()) : null;
      // JSON has no NaN or infinity, so the job writes them as text.
      case DOUBLE -> token.isNumeric() || (text && !strict) ? json.getValueAsDouble() : null;
      default -> null;
    };
  }

  private Map<String, Object> map(Schema values, String path) throws IOException {
    var map = new LinkedHashMap<String, Object>();
    for (String key = json.nextFieldName(); key != null; key = json.nextFieldName()) {
      json.nextToken();
      map.put(key, value(values, path + "." + key));
    }
    return map;
  }

  private List<Object> list(Schema items, String path) throws IOException {
    var list = new ArrayList<>();
    while (json.nextToken() != JsonToken.END_ARRAY) {
      list.add(value(items, path + "[" + list.size() + "]"));
    }
    return list;
  }

  private @Nullable Object symbol(Schema schema, String text) {
    String symbol =
        schema.getEnumSymbols().stream()
            .filter(text::equalsIgnoreCase)
            .findFirst()
            .orElse(strict ? null : schema.getEnumDefault());
    return symbol == null ? null : new GenericData.EnumSymbol(schema, symbol);
  }

  /** Takes 1e6 and 1000.0 too, which is how many languages print a whole number. */
  private @Nullable Object whole(Schema.Type type) throws IOException {
    try {
      long value = json.getDecimalValue().longValueExact();
      return type == Schema.Type.LONG ? (Object) value : (Object) Math.toIntExact(value);
    } catch (ArithmeticException | NumberFormatException e) {
      return null;
    }
  }

  private static String describe(Schema schema) {
    return switch (schema.getType()) {
      case RECORD, MAP -> "an object";
      case ARRAY -> "a list";
      case ENUM -> '"' + String.join("\" or \"", schema.getEnumSymbols()) + '"';
      case BOOLEAN -> "true or false";
      case INT -> "a whole number of 32 bits";
      case LONG -> "a whole number of 64 bits";
      case DOUBLE -> "a number";
      default -> "text in quotes";
    };
  }

  private static String shorten(String text) {
    return text.length() <= QUOTED_CHARS ? text : text.substring(0, QUOTED_CHARS) + "...";
  }
}
