package org.neurosa.formats.text;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.io.JsonEOFException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.IOException;
import java.io.StringWriter;
import java.util.function.Consumer;
import org.neurosa.InvalidInputException;

/** A cursor over JSON whose errors name their line. A value that nobody reads is skipped. */
public final class Json {
  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .disable(JsonFactory.Feature.CHARSET_DETECTION)
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS, JsonReadFeature.ALLOW_TRAILING_COMMA)
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxNestingDepth(FileLimits.NESTING)
                  .maxStringLength(FileLimits.BYTES)
                  .build())
          .build();

  private interface Step<T> {
    T take() throws IOException;
  }

  private final Source source;
  private final JsonParser parser;
  private String field = "";

  public Json(Source source) {
    this.source = source;
    try {
      parser = FACTORY.createParser(source.bytes());
    } catch (IOException e) {
      throw source.error(1, "this is not JSON: " + Quote.cause(e.getMessage()));
    }
  }

  /** Offers each field of the file's one object. */
  public void document(Consumer<String> reader) {
    if (!advance() || !parser.hasToken(JsonToken.START_OBJECT)) {
      throw error("JSON has to be one object here. Save a matrix or a list of values as CSV.");
    }
    object(reader);
    if (advance()) {
      throw error("more follows the end of the JSON object. Keep one object in a file.");
    }
  }

  /** Offers each field of the current object, with the cursor on its value. */
  public void object(Consumer<String> reader) {
    expect(parser.hasToken(JsonToken.START_OBJECT), "an object");
    while (advance() && !parser.hasToken(JsonToken.END_OBJECT)) {
      String name = attempt(parser::currentName);
      field = name;
      advance();
      reader.accept(name);
      attempt(parser::skipChildren);
    }
  }

  /** Offers each element of the current array. */
  public void array(Runnable reader) {
    expect(parser.hasToken(JsonToken.START_ARRAY), "an array");
    while (advance() && !parser.hasToken(JsonToken.END_ARRAY)) {
      reader.run();
      attempt(parser::skipChildren);
    }
  }

  public boolean isNull() {
    return parser.hasToken(JsonToken.VALUE_NULL);
  }

  public boolean isTrue() {
    return parser.hasToken(JsonToken.VALUE_TRUE);
  }

  public boolean isNumber() {
    return parser.currentToken().isNumeric();
  }

  public boolean isText() {
    return parser.hasToken(JsonToken.VALUE_STRING);
  }

  public String text() {
    expect(isText(), "text");
    return attempt(parser::getText);
  }

  /** Returns a finite number, which may be stored as text. */
  public double number() {
    if (parser.hasToken(JsonToken.VALUE_NUMBER_INT) && attempt(parser::getTextLength) < 10) {
      // A model has millions of these, and they need no text.
      return attempt(parser::getIntValue);
    }
    String text = attempt(parser::getText);
    double value = text.indexOf(',') < 0 ? Numbers.parse(text) : Double.NaN;
    expect(Double.isFinite(value), "a finite number");
    return value;
  }

  public long natural() {
    double value = number();
    expect(Numbers.isNatural(value), "a whole number from 0 up");
    return (long) value;
  }

  /** Returns any value as compact JSON. */
  public String compact() {
    return attempt(
        () -> {
          var text = new StringWriter();
          try (JsonGenerator copy = FACTORY.createGenerator(text)) {
            copy.copyCurrentStructure(parser);
          }
          return text.toString();
        });
  }

  public int line() {
    return parser.currentTokenLocation().getLineNr();
  }

  public InvalidInputException error(String cause) {
    return source.error(line(), cause);
  }

  private boolean advance() {
    return attempt(() -> parser.nextToken() != null);
  }

  private void expect(boolean holds, String what) {
    if (!holds) {
      String found = parser.hasCurrentToken() ? attempt(parser::getText) : "";
      throw error(Quote.of(field) + " must hold " + what + ", but has " + Quote.of(found) + ".");
    }
  }

  private <T> T attempt(Step<T> step) {
    try {
      return step.take();
    } catch (IOException e) {
      int line = parser.currentLocation().getLineNr();
      if (parser.getParsingContext().getNestingDepth() > FileLimits.NESTING) {
        throw source.error(line, FileLimits.tooDeep());
      }
      if (e instanceof JsonEOFException || Quote.cause(e.getMessage()).contains("end-of-input")) {
        throw source.error(line, "the JSON ends early, so the file is cut short. Copy it again.");
      }
      throw source.error(
          line, "the JSON is malformed: " + Quote.cause(e.getMessage()) + ". Correct it.");
    }
  }
}
