package org.neurosa.formats.reader;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.apache.commons.text.similarity.LevenshteinDistance;
import org.jspecify.annotations.Nullable;
import org.neurosa.Option;
import org.neurosa.formats.text.Quote;

/**
 * The weights of an {@link AttributedGraph}'s nodes. They come from the attribute that the weight
 * column names if any node has it, which is known only at the end, and else from {@code weight}.
 */
final class NodeWeights {
  private static final String USUAL = "weight";
  private static final LevenshteinDistance TYPING_ERRORS = new LevenshteinDistance(2);

  private record Weight(int node, String text, int line) {}

  /** One attribute, over all nodes. */
  private static final class Column {
    private final String name;
    private final List<Weight> weights = new ArrayList<>();
    private int firstMissingLine;

    Column(String name) {
      this.name = name;
    }

    void add(int node, Attributes attributes, int line) {
      String text = attributes.get(name);
      if (text != null) {
        weights.add(new Weight(node, text, line));
      } else if (firstMissingLine == 0) {
        firstMissingLine = line;
      }
    }
  }

  private final Input input;
  private final Column usual = new Column(USUAL);
  private final @Nullable Column chosen;
  private String misspelt = "";

  NodeWeights(Input input) {
    this.input = input;
    String name = input.options().weightColumn();
    boolean applies = !input.wantsNoWeights() && input.usesVertexWeights();
    this.chosen = name != null && applies ? new Column(name.strip()) : null;
  }

  void add(int node, Attributes attributes, int line) {
    usual.add(node, attributes, line);
    if (chosen != null) {
      chosen.add(node, attributes, line);
    }
    if (usual.firstMissingLine == line) {
      attributes.numericNames().stream()
          .filter(name -> !name.equalsIgnoreCase("height") && resemblesWeight(name))
          .forEach(name -> misspelt = name);
    }
  }

  boolean useChosenAttribute() {
    return chosen != null && !chosen.weights.isEmpty();
  }

  void addTo(ParsedProblem parsed) {
    boolean set = input.kind().isSet();
    if (set && input.wantsNoWeights()) {
      parsed.diagnostics().note("every vertex weighs 1 (" + Option.WEIGHT_COLUMN.mention() + ")");
      return;
    }
    Column column = chosen != null && useChosenAttribute() ? chosen : usual;
    for (Weight weight : column.weights) {
      double value = parsed.number(weight.text(), weight.line());
      parsed.linear(weight.node(), value, weight.line());
    }
    if (input.usesVertexWeights()) {
      describe(column, parsed.variables().count(), parsed.diagnostics());
    }
  }

  private void describe(Column column, int nodes, Diagnostics diagnostics) {
    boolean set = input.kind().isSet();
    if (chosen != null && useChosenAttribute()) {
      diagnostics.note(
          "vertex weights from "
              + Quote.of(chosen.name)
              + " ("
              + Option.WEIGHT_COLUMN.mention()
              + ")");
    } else if (chosen != null && set) {
      diagnostics.warn(
          ("the weight column has no effect: no node has the attribute %s, and %s ignores"
                  + " edge weights.")
              .formatted(Quote.of(chosen.name), input.kind()));
    }
    if (!column.weights.isEmpty() && column.firstMissingLine > 0) {
      diagnostics.warn(
          "%s of %s nodes lack the attribute %s and weigh %s, the first on line %s."
              .formatted(
                  nodes - column.weights.size(),
                  nodes,
                  Quote.of(column.name),
                  set ? 1 : 0,
                  column.firstMissingLine));
    } else if (column.weights.isEmpty() && !misspelt.isEmpty()) {
      diagnostics.warn(
          ("the node attribute %s on line %s is ignored. If it is the weight, choose it as"
                  + " the weight column.")
              .formatted(Quote.of(misspelt), column.firstMissingLine));
    }
  }

  private static boolean resemblesWeight(String name) {
    return TYPING_ERRORS.apply(name.toLowerCase(Locale.ROOT), USUAL) > 0;
  }
}
