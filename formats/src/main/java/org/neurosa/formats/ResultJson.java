package org.neurosa.formats;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.List;
import org.neurosa.Result;
import org.neurosa.Solution;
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
      json.writeStringField("id", result.id());
      json.writeStringField("problem", result.problem().toString());
      json.writeStringField("sense", result.sense().name());
      json.writeNumberField("variables", result.variables());
      json.writeNumberField("objective", result.objective());
      json.writeStringField("assignment", result.assignment());
      writeStrings(json, "labels", result.labels());
      json.writeArrayFieldStart("solutions");
      for (Solution solution : result.solutions()) {
        json.writeStartObject();
        json.writeNumberField("objective", solution.objective());
        json.writeStringField("assignment", solution.assignment());
        json.writeEndObject();
      }
      json.writeEndArray();
      json.writeStringField("stopReason", result.stopReason().name());
      json.writeStringField("message", result.message());
      writeStrings(json, "warnings", result.warnings());
      json.writeNumberField("seed", result.seed());
      json.writeNumberField("pes", result.pes());
      json.writeStringField("mapping", result.mapping().toString());
      json.writeStringField("kernel", result.kernel());
      json.writeNumberField("hot", result.hot());
      json.writeNumberField("cold", result.cold());
      json.writeNumberField("round", result.round());
      json.writeNumberField("sweeps", result.sweeps());
      json.writeNumberField("steps", result.steps());
      json.writeNumberField("updates", result.updates());
      json.writeNumberField("elapsedMillis", result.elapsedMillis());
      json.writeNumberField("foundAtMillis", result.foundAtMillis());
      json.writeNumberField("foundAtRound", result.foundAtRound());
      json.writeEndObject();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    // JSON allows some controls in a string, but a terminal would obey them.
    return Quote.plain(text.toString());
  }

  private static void writeStrings(JsonGenerator json, String field, List<String> values)
      throws IOException {
    json.writeArrayFieldStart(field);
    for (String value : values) {
      json.writeString(value);
    }
    json.writeEndArray();
  }
}
