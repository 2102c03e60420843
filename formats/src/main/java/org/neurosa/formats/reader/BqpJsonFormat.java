package org.neurosa.formats.reader;

import java.util.ArrayList;
import java.util.List;
import org.neurosa.formats.text.Json;
import org.neurosa.formats.text.Quote;

/** The bqpjson format: {@code scale * (offset + linear terms + quadratic terms)}, minimised. */
final class BqpJsonFormat implements Format {
  private static final List<String> REQUIRED =
      List.of("variable_domain", "variable_ids", "linear_terms", "quadratic_terms");

  @Override
  public List<String> names() {
    return List.of("bqpjson", "json");
  }

  @Override
  public boolean recognises(Input input) {
    return REQUIRED.stream().anyMatch(input.jsonFields()::contains);
  }

  @Override
  public ParsedProblem read(Input input) {
    var header = new Header(input);
    ParsedProblem parsed = header.parsed();
    var json = new Json(input.source());
    json.document(
        field -> {
          if (field.equals("linear_terms") || field.equals("quadratic_terms")) {
            boolean linear = field.equals("linear_terms");
            json.array(() -> new Term(json, parsed).add(linear, header.scale));
          }
        });
    return parsed;
  }

  private static String id(Json json) {
    return json.isText() ? json.text() : Long.toString(json.natural());
  }

  /** All but the terms, which may come first and so take a second pass. */
  private static final class Header {
    private final Input input;
    private final Json json;
    private final List<String> missing = new ArrayList<>(REQUIRED);
    private final List<String> ids = new ArrayList<>();
    private String domain = "";
    private int domainLine;
    private int idLine;
    private double scale = 1;
    private double offset;

    Header(Input input) {
      this.input = input;
      this.json = new Json(input.source());
    }

    ParsedProblem parsed() {
      json.document(this::readField);
      if (!missing.isEmpty()) {
        throw input.source().error(1, "the bqpjson field '" + missing.get(0) + "' is missing.");
      }
      ParsedProblem parsed =
          ParsedProblem.ofModel(
              input, Vartypes.kind(domain, input.source(), domainLine), domainLine);
      for (String id : ids) {
        parsed.variables().addNew(id, idLine);
      }
      parsed.offset(scale * offset, 1);
      return parsed;
    }

    private void readField(String field) {
      missing.remove(field);
      switch (field) {
        case "variable_domain" -> {
          domain = json.text();
          domainLine = json.line();
        }
        case "variable_ids" -> {
          idLine = json.line();
          json.array(
              () -> {
                input.checkGrowth(ids.size() + 1L, 0, idLine);
                ids.add(id(json));
              });
        }
        case "scale" -> scale = json.number();
        case "offset" -> offset = json.number();
        default -> {}
      }
    }
  }

  private static final class Term {
    private final Json json;
    private final ParsedProblem parsed;
    private int head = -1;
    private int tail = -1;
    private double coefficient = Double.NaN;

    Term(Json json, ParsedProblem parsed) {
      this.json = json;
      this.parsed = parsed;
    }

    void add(boolean linear, double scale) {
      json.object(
          field -> {
            if (field.equals("coeff")) {
              coefficient = json.number();
            } else if (field.equals(linear ? "id" : "id_head")) {
              head = variable();
            } else if (field.equals("id_tail")) {
              tail = variable();
            }
          });
      if (Double.isNaN(coefficient) || head < 0 || (!linear && (tail < 0 || tail == head))) {
        throw json.error(
            linear
                ? "a linear term needs 'id' and 'coeff'."
                : "a quadratic term needs 'coeff', 'id_head' and a different 'id_tail'.");
      }
      if (linear) {
        parsed.linear(head, scale * coefficient, json.line());
      } else {
        parsed.entry(head, tail, scale * coefficient, json.line());
      }
    }

    private int variable() {
      String id = id(json);
      if (!parsed.variables().has(id)) {
        throw json.error("the id " + Quote.of(id) + " is not in 'variable_ids'. Add it there.");
      }
      return parsed.variables().labelled(id, json.line());
    }
  }
}
