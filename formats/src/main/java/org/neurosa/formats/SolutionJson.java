package org.neurosa.formats;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.neurosa.Assignment;
import org.neurosa.InvalidInputException;
import org.neurosa.ProblemKind;
import org.neurosa.Sense;
import org.neurosa.engine.spelling.Names;
import org.neurosa.formats.text.Json;
import org.neurosa.formats.text.Source;

/** Reads the solution in a result record, in a snapshot, or in a run of the HTTP API. */
final class SolutionJson {
  private final Source source;
  private final Json json;
  private final List<String> labels = new ArrayList<>();
  private final List<Double> values = new ArrayList<>();
  private @Nullable String bits;
  private int bitsLine;
  private @Nullable ProblemKind problem;
  private @Nullable Sense sense;
  private @Nullable Double objective;
  private @Nullable SolutionJson result;

  private SolutionJson(Source source, Json json) {
    this.source = source;
    this.json = json;
  }

  static SavedSolution read(Source source) {
    var json = new Json(source);
    var record = new SolutionJson(source, json);
    json.document(record::readField);
    return (record.result == null ? record : record.result).solution();
  }

  private void readField(String field) {
    if (json.isNull()) {
      return;
    }
    switch (field) {
      case "version" -> {
        if (json.isNumber() && json.number() > ResultJson.VERSION) {
          throw json.error("a newer NeuroSA wrote this result. Use that version to read it.");
        }
      }
      case "assignment" -> {
        bits = json.text();
        bitsLine = json.line();
      }
      case "labels" -> json.array(() -> labels.add(json.isText() ? json.text() : json.compact()));
      case "values" -> json.array(() -> values.add(json.number()));
      case "problem" -> problem = constant(ProblemKind.class, field);
      case "sense" -> sense = constant(Sense.class, field);
      case "objective" -> objective = json.number();
      case "result" -> {
        result = new SolutionJson(source, json);
        json.object(result::readField);
      }
      default -> {}
    }
  }

  private <E extends Enum<E>> E constant(Class<E> type, String field) {
    String name = json.text();
    return source.placing(
        json.line(), () -> Names.parse(type, field, name, InvalidInputException::new));
  }

  private SavedSolution solution() {
    String given = bits == null ? "" : bits;
    if (bits == null && values.isEmpty()) {
      throw source.error(1, "the field 'assignment' is missing. Use a result that NeuroSA wrote.");
    }
    return new SavedSolution(
        source.placing(bitsLine, () -> new Assignment(given, labels, values)),
        Optional.ofNullable(problem),
        Optional.ofNullable(sense),
        Optional.ofNullable(objective),
        SavedSolution.Origin.EXACT);
  }
}
