package org.neurosa.formats.reader;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.neurosa.Domain;
import org.neurosa.InvalidInputException;
import org.neurosa.OrderedSet;
import org.neurosa.Polynomial;
import org.neurosa.ProblemBuilder;
import org.neurosa.ProblemKind;
import org.neurosa.Row;
import org.neurosa.Sense;
import org.neurosa.SizeLimits;
import org.neurosa.engine.spelling.Names;
import org.neurosa.formats.text.Json;
import org.neurosa.formats.text.Quote;

/** NeuroSA's own JSON, which holds a problem of any kind, with any labels. */
final class ProblemJsonFormat implements Format {
  private static final int VERSION = 1;

  @Override
  public List<String> names() {
    return List.of("problem-json", "json");
  }

  @Override
  public boolean recognises(Input input) {
    return input.jsonFields().contains("neurosa");
  }

  @Override
  public Parsed read(Input input) {
    return new Document(input).read();
  }

  /** A domain as the file gives it, whose bounds may cross. */
  private record Bounded(Domain.Type type, double lower, double upper, int line) {}

  /** The fields of one file, which may come in any order. */
  private static final class Document {
    private final Input input;
    private final Json json;
    private final List<String> labels = new ArrayList<>();
    private final List<String> warnings = new ArrayList<>();
    private final List<Bounded> domains = new ArrayList<>();
    private final List<double[]> flows = new ArrayList<>();
    private final List<double[]> distances = new ArrayList<>();
    private final List<Row> rows = new ArrayList<>();
    private final List<OrderedSet> sets = new ArrayList<>();
    private Polynomial objective = Polynomial.ZERO;
    private ProblemKind kind = ProblemKind.MODEL;
    private Sense sense = Sense.MIN;
    private int variables;
    private int groups;
    private long lists;

    // The parts of the row, set or domain that is being read.
    private int setType;
    private String name = "";
    private double lower;
    private double upper;
    private Polynomial.Builder terms = Polynomial.builder();
    private double[] weights = new double[0];
    private double[] members = new double[0];

    Document(Input input) {
      this.input = input;
      json = new Json(input.source());
    }

    ParsedModel read() {
      json.document(this::readField);
      var model = new ParsedModel(input, kind, 1);
      int count =
          Math.max(variables, Math.max(labels.size(), Math.max(domains.size(), flows.size())));
      input.checkSize(count, 0, 1);
      if ((!labels.isEmpty() && labels.size() != count)
          || (!domains.isEmpty() && domains.size() != count)) {
        throw input
            .source()
            .error(
                1,
                "'labels' and 'domains' must have one entry for each of the "
                    + count
                    + " variables. Check their lengths.");
      }
      warnings.forEach(model.diagnostics()::warn);
      input.source().check(1, "", () -> fill(model.builder(), count));
      for (int v = 0; v < domains.size(); v++) {
        Bounded domain = domains.get(v);
        ModelVariables.Declaration declared =
            model.variables().add(labels.isEmpty() ? null : labels.get(v), domain.line());
        declared.type = domain.type();
        declared.bound(domain.lower(), domain.upper(), domain.line());
      }
      return model;
    }

    private void fill(ProblemBuilder builder, int count) {
      for (int v = 0; v < labels.size(); v++) {
        if (builder.variable(labels.get(v)) != v) {
          throw new InvalidInputException(
              "the label " + Quote.of(labels.get(v)) + " occurs twice. Rename one of them.");
        }
      }
      builder.variables(count);
      for (int t = 0; t < objective.terms(); t++) {
        builder.product(objective.coefficient(t), objective.factors(t));
      }
      rows.forEach(builder::row);
      sets.forEach(builder::sos);
      if (!flows.isEmpty() || !distances.isEmpty()) {
        builder.matrices(flows.toArray(double[][]::new), distances.toArray(double[][]::new));
      }
      if (groups != 0) {
        builder.groups(groups);
      }
      if (sense == Sense.MAX) {
        builder.maximize();
      }
    }

    private void readField(String field) {
      switch (field) {
        case "neurosa" -> {
          if (json.number() > VERSION) {
            throw json.error("a newer NeuroSA wrote this problem. Use that version to read it.");
          }
        }
        case "problem" -> kind = parsed(ProblemKind::named);
        case "sense" ->
            sense =
                parsed(text -> Names.parse(Sense.class, field, text, InvalidInputException::new));
        case "variables" -> variables = whole(json.number());
        case "groups" -> groups = whole(json.number());
        case "labels" -> json.array(() -> labels.add(json.text()));
        case "warnings" -> json.array(() -> warnings.add(json.text()));
        case "domains" -> json.array(() -> domains.add(readDomain()));
        case "flows" -> json.array(() -> flows.add(readNumbers()));
        case "distances" -> json.array(() -> distances.add(readNumbers()));
        case "objective" -> objective = readTerms().build();
        case "sets" -> json.array(this::readSet);
        case "rows" -> json.array(this::readRow);
        default -> throw unknown(field);
      }
    }

    private Bounded readDomain() {
      if (json.isText()) {
        return switch (json.text()) {
          case "binary" -> new Bounded(Domain.Type.INTEGER, 0, 1, json.line());
          case "spin" -> new Bounded(Domain.Type.SPIN, -1, 1, json.line());
          default ->
              throw json.error(
                  "a domain is \"binary\", \"spin\", or an object with a 'type' and bounds. Correct it.");
        };
      }
      readBounded("type", "integer");
      return input
          .source()
          .placing(
              json.line(),
              () ->
                  new Bounded(
                      Names.parse(Domain.Type.class, "type", name, InvalidInputException::new),
                      lower,
                      upper,
                      json.line()));
    }

    private void readRow() {
      readBounded("name", "row " + (rows.size() + 1));
      if (weights.length != members.length) {
        throw json.error(
            "the row " + Quote.of(name) + " needs one of 'weights' for each of its 'variables'.");
      }
      for (int i = 0; i < members.length; i++) {
        terms.add(coefficient(weights[i]), whole(members[i]));
      }
      lists += 1 + members.length;
      input.checkGrowth(0, lists, json.line());
      rows.addAll(
          input
              .source()
              .placing(json.line(), () -> ParsedModel.rows(name, terms.build(), lower, upper)));
    }

    private void readSet() {
      name = "set " + (sets.size() + 1);
      setType = 1;
      var ordered = new ArrayList<Integer>();
      json.object(
          field -> {
            switch (field) {
              case "name" -> name = json.text();
              case "type" -> setType = whole(json.number());
              case "variables" -> json.array(() -> ordered.add(whole(json.number())));
              default -> throw unknown(field);
            }
          });
      input.checkGrowth(0, ++lists, json.line());
      sets.add(input.source().placing(json.line(), () -> new OrderedSet(name, setType, ordered)));
    }

    private void readBounded(String nameField, String usualName) {
      name = usualName;
      lower = Double.NEGATIVE_INFINITY;
      upper = Double.POSITIVE_INFINITY;
      terms = Polynomial.builder();
      weights = new double[0];
      members = weights;
      boolean ofRow = nameField.equals("name");
      json.object(
          field -> {
            if (field.equals(nameField)) {
              name = json.text();
            } else if (field.equals("lower")) {
              lower = json.isNull() ? lower : json.number();
            } else if (field.equals("upper")) {
              upper = json.isNull() ? upper : json.number();
            } else if (field.equals("terms") && ofRow) {
              terms = readTerms();
            } else if (field.equals("weights") && ofRow) {
              weights = readNumbers();
            } else if (field.equals("variables") && ofRow) {
              members = readNumbers();
            } else {
              throw unknown(field);
            }
          });
    }

    private Polynomial.Builder readTerms() {
      Polynomial.Builder sum = Polynomial.builder();
      json.array(
          () -> {
            double[] term = readNumbers();
            double coefficient = coefficient(term.length == 0 ? Double.NaN : term[0]);
            int[] factors = new int[term.length - 1];
            Arrays.setAll(factors, i -> whole(term[i + 1]));
            sum.add(coefficient, factors);
          });
      return sum;
    }

    private double coefficient(double value) {
      if (!(Math.abs(value) <= SizeLimits.WEIGHT)) {
        throw json.error("a term starts with a coefficient within ±1e100. Correct it.");
      }
      return value;
    }

    private double[] readNumbers() {
      DoubleStream.Builder list = DoubleStream.builder();
      json.array(() -> list.add(json.number()));
      double[] read = list.build().toArray();
      input.checkGrowth(0, ++lists, json.line());
      return read;
    }

    private int whole(double value) {
      if (value != (int) value) {
        throw json.error(value + " is not a whole number of 32 bits. Correct it.");
      }
      return (int) value;
    }

    private <T> T parsed(Function<String, T> parse) {
      String text = json.text();
      return input.source().placing(json.line(), () -> parse.apply(text));
    }

    private InvalidInputException unknown(String field) {
      return json.error("unknown field " + Quote.of(field) + ". Correct its name, or remove it.");
    }
  }
}
