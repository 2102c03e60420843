package org.neurosa.formats.reader;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.neurosa.formats.text.Json;
import org.neurosa.formats.text.Numbers;

/** What dimod's {@code to_serializable} writes: a binary quadratic model as parallel arrays. */
final class DimodJsonFormat implements Format {
  @Override
  public List<String> names() {
    return List.of("dimod-json", "json", "dimod", "bqm");
  }

  @Override
  public boolean recognises(Input input) {
    return input.source().isJson();
  }

  @Override
  public ParsedProblem read(Input input) {
    return new Model(input).parsed();
  }

  /** The fields come in any order, so all are read before any is used. */
  private static final class Model {
    private final Input input;
    private final Json json;
    private final Map<String, Integer> lines = new HashMap<>();
    private final Map<String, double[]> arrays = new HashMap<>();
    private final Map<String, Long> counts = new HashMap<>();
    private final List<String> labels = new ArrayList<>();
    private final List<String> quotedLabels = new ArrayList<>();
    private String domain = "";
    private double offset;
    private long read;

    Model(Input input) {
      this.input = input;
      this.json = new Json(input.source());
    }

    ParsedProblem parsed() {
      json.document(this::readField);
      int typeLine = line("variable_type");
      ParsedProblem parsed =
          ParsedProblem.ofModel(input, Vartypes.kind(domain, input.source(), typeLine), typeLine);
      // The labels 1 and "1" are two variables, which only their JSON tells apart.
      boolean clash = new HashSet<>(labels).size() < labels.size();
      int labelLine = line("variable_labels");
      for (String label : clash ? quotedLabels : labels) {
        parsed.variables().addNew(label, labelLine);
      }
      int n = labels.size();
      requireLength("variable_labels", n, counts.getOrDefault("num_variables", (long) n));
      double[] linear = array("linear_biases", n);
      for (int v = 0; v < n; v++) {
        parsed.linear(v, linear[v], line("linear_biases"));
      }
      int biasLine = line("quadratic_biases");
      long terms = arrays.getOrDefault("quadratic_biases", new double[0]).length;
      double[] biases = array("quadratic_biases", counts.getOrDefault("num_interactions", terms));
      double[] heads = array("quadratic_head", terms);
      double[] tails = array("quadratic_tail", terms);
      for (int t = 0; t < terms; t++) {
        int head = position(heads[t], "quadratic_head");
        int tail = position(tails[t], "quadratic_tail");
        if (head == tail) {
          throw input
              .source()
              .error(
                  biasLine, "interaction " + (t + 1) + " joins a variable to itself. Remove it.");
        }
        parsed.entry(head, tail, biases[t], biasLine);
      }
      parsed.offset(offset, lines.getOrDefault("offset", 1));
      return parsed;
    }

    private void readField(String field) {
      lines.put(field, json.line());
      switch (field) {
        case "variable_type" -> domain = json.text();
        case "offset" -> offset = json.number();
        case "num_variables", "num_interactions" -> counts.put(field, json.natural());
        case "variable_labels" -> json.array(this::readLabel);
        case "linear_biases", "quadratic_biases", "quadratic_head", "quadratic_tail" ->
            arrays.put(field, readNumbers(field.startsWith("linear")));
        default -> lines.remove(field);
      }
    }

    private void readLabel() {
      input.checkGrowth(labels.size() + 1L, 0, json.line());
      boolean text = json.isText();
      String label = text ? json.text() : json.compact();
      labels.add(label);
      quotedLabels.add(text ? '"' + label + '"' : label);
    }

    private double[] readNumbers(boolean ofVariables) {
      DoubleStream.Builder numbers = DoubleStream.builder();
      int line = json.line();
      read = 0;
      json.array(
          () -> {
            read++;
            input.checkGrowth(ofVariables ? read : 0, ofVariables ? 0 : read, line);
            numbers.add(json.number());
          });
      return numbers.build().toArray();
    }

    private int position(double value, String field) {
      if (!Numbers.isNatural(value) || value >= labels.size()) {
        throw input
            .source()
            .error(
                line(field),
                "'"
                    + field
                    + "' holds "
                    + (value == Math.rint(value) ? Long.toString((long) value) : value)
                    + ", which is not a position from 0 among the "
                    + labels.size()
                    + " of 'variable_labels'.");
      }
      return (int) value;
    }

    private double[] array(String field, long length) {
      double[] values = arrays.getOrDefault(field, new double[0]);
      requireLength(field, values.length, length);
      return values;
    }

    private void requireLength(String field, int found, long expected) {
      int line = line(field);
      if (found != expected) {
        throw input
            .source()
            .error(
                line,
                "'"
                    + field
                    + "' has "
                    + found
                    + " values, but the rest of the model calls for "
                    + expected
                    + ". Save the model again.");
      }
    }

    private int line(String field) {
      Integer line = lines.get(field);
      if (line == null) {
        throw input
            .source()
            .error(
                1,
                "the field '"
                    + field
                    + "' is missing. JSON has to be bqpjson, a graph from networkx.node_link_data,"
                    + " or a dimod model saved with"
                    + " json.dump(bqm.to_serializable(), file).");
      }
      return line;
    }
  }
}
