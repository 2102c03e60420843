package org.neurosa.formats;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import org.neurosa.Domain;
import org.neurosa.OrderedSet;
import org.neurosa.Polynomial;
import org.neurosa.Problem;
import org.neurosa.Row;
import org.neurosa.engine.formulation.Formulation;
import org.neurosa.engine.spelling.Names;

/** Writes a problem of any kind in the format {@code problem-json}. */
final class ProblemJson {
  private final JsonGenerator json;
  private final Problem problem;

  private ProblemJson(JsonGenerator json, Problem problem) {
    this.json = json;
    this.problem = problem;
  }

  static String write(Problem problem) {
    var text = new StringWriter();
    try (JsonGenerator json = new JsonFactory().createGenerator(text)) {
      new ProblemJson(json, problem).writeProblem();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  private void writeProblem() throws IOException {
    json.writeStartObject();
    json.writeNumberField("neurosa", 1);
    json.writeStringField("problem", problem.kind().toString());
    json.writeStringField("sense", problem.sense().name());
    json.writeNumberField("variables", problem.variables());
    writeTexts("labels", problem.labels());
    writeTexts("warnings", problem.warnings());
    if (problem.groups() > 0) {
      json.writeNumberField("groups", problem.groups());
    }
    if (Formulation.of(problem.kind()).hasDomains()) {
      writeDomains();
    }
    if (problem.hasMatrices()) {
      writeMatrix("flows", problem::flow);
      writeMatrix("distances", problem::distance);
    }
    writeObjective();
    json.writeArrayFieldStart("rows");
    for (Row row : problem.rows()) {
      json.writeStartObject();
      json.writeStringField("name", row.name());
      writeBounds(row.lower(), row.upper());
      json.writeArrayFieldStart("terms");
      writeTerms(row.sum());
      json.writeEndArray();
      json.writeEndObject();
    }
    json.writeEndArray();
    if (!problem.sets().isEmpty()) {
      writeSets();
    }
    json.writeEndObject();
  }

  private void writeSets() throws IOException {
    json.writeArrayFieldStart("sets");
    for (OrderedSet set : problem.sets()) {
      json.writeStartObject();
      json.writeStringField("name", set.name());
      json.writeNumberField("type", set.type());
      json.writeArrayFieldStart("variables");
      for (int variable : set.variables()) {
        json.writeNumber(variable);
      }
      json.writeEndArray();
      json.writeEndObject();
    }
    json.writeEndArray();
  }

  private void writeTexts(String field, List<String> texts) throws IOException {
    if (!texts.isEmpty()) {
      json.writeFieldName(field);
      json.writeArray(texts.toArray(String[]::new), 0, texts.size());
    }
  }

  private void writeDomains() throws IOException {
    json.writeArrayFieldStart("domains");
    for (int v = 0; v < problem.variables(); v++) {
      Domain domain = problem.domain(v);
      if (domain.equals(Domain.BINARY) || domain.equals(Domain.SPIN)) {
        json.writeString(domain.equals(Domain.SPIN) ? "spin" : "binary");
      } else {
        json.writeStartObject();
        json.writeStringField("type", Names.of(domain.type()));
        writeBounds(domain.lower(), domain.upper());
        json.writeEndObject();
      }
    }
    json.writeEndArray();
  }

  private void writeBounds(double lower, double upper) throws IOException {
    if (Double.isFinite(lower)) {
      json.writeNumberField("lower", lower);
    }
    if (Double.isFinite(upper)) {
      json.writeNumberField("upper", upper);
    }
  }

  private void writeMatrix(String field, ToDoubleBiFunction<Integer, Integer> entry)
      throws IOException {
    json.writeArrayFieldStart(field);
    for (int i = 0; i < problem.variables(); i++) {
      json.writeStartArray();
      for (int j = 0; j < problem.variables(); j++) {
        json.writeNumber(entry.applyAsDouble(i, j));
      }
      json.writeEndArray();
    }
    json.writeEndArray();
  }

  private void writeObjective() throws IOException {
    json.writeArrayFieldStart("objective");
    writeTerm(problem.offset());
    for (int v = 0; v < problem.variables(); v++) {
      if (problem.linear(v) != 0 || problem.kind().isSet()) {
        writeTerm(problem.linear(v), v);
      }
    }
    for (int t = 0; t < problem.terms(); t++) {
      writeTerm(problem.weight(t), problem.first(t), problem.second(t));
    }
    writeTerms(problem.products());
    json.writeEndArray();
  }

  private void writeTerms(Polynomial sum) throws IOException {
    for (int t = 0; t < sum.terms(); t++) {
      writeTerm(sum.coefficient(t), sum.factors(t));
    }
  }

  private void writeTerm(double coefficient, int... factors) throws IOException {
    json.writeStartArray();
    json.writeNumber(coefficient);
    for (int factor : factors) {
      json.writeNumber(factor);
    }
    json.writeEndArray();
  }
}
