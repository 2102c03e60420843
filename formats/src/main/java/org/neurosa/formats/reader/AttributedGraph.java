package org.neurosa.formats.reader;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.neurosa.formats.text.FileLimits;
import org.neurosa.formats.text.Numbers;
import org.neurosa.formats.text.Quote;

/** Nodes and edges with named attributes, as GML, GraphML and NetworkX have them. */
final class AttributedGraph {
  private final Input input;
  private final ParsedProblem parsed;
  private final List<String> weightNames;
  private final BitSet declared = new BitSet();
  private final List<Integer> firstMention = new ArrayList<>();
  private final List<String> labels = new ArrayList<>();
  private final Set<String> otherNumeric = new LinkedHashSet<>();
  private String usedName = "";
  private long edges;
  private long weightedEdges;

  /** Takes the attributes that hold an edge's weight by default, the likeliest first. */
  AttributedGraph(Input input, String... usualWeights) {
    this.input = input;
    this.parsed = ParsedProblem.ofGraph(input);
    String chosen = input.options().weightColumn();
    this.weightNames = chosen == null ? List.of(usualWeights) : List.of(key(chosen));
    parsed.usesWeightColumn();
  }

  /** Returns the spelling under which an attribute is to be stored. */
  static String key(String name) {
    return name.strip().toLowerCase(Locale.ROOT);
  }

  void node(String id, @Nullable String label, @Nullable String weight, int line) {
    int node = mention(id, line);
    if (declared.get(node)) {
      throw input.source().error(line, "node " + Quote.of(id) + " is declared twice. Rename one.");
    }
    declared.set(node);
    if (label != null && label.length() <= FileLimits.LABEL_CHARACTERS) {
      labels.set(node, label);
    }
    if (weight != null) {
      parsed.linear(node, number(weight, line), line);
    }
  }

  void edge(String source, String target, Map<String, String> attributes, int line) {
    int from = mention(source, line);
    int to = mention(target, line);
    edges++;
    for (String name : input.ignoresWeights() ? List.<String>of() : weightNames) {
      String weight = attributes.get(name);
      if (weight != null) {
        usedName = name;
        weightedEdges++;
        parsed.entry(from, to, number(weight, line), line);
        return;
      }
    }
    if (edges == 1) {
      attributes.forEach(
          (name, value) -> {
            if (Numbers.isNumber(value.strip())) {
              otherNumeric.add(Quote.of(name));
            }
          });
    }
    parsed.entry(from, to, line);
  }

  /** Checks that every end of an edge is a node, and prefers labels to ids if they are distinct. */
  void resolveNodes() {
    int undeclared = declared.nextClearBit(0);
    if (undeclared < labels.size()) {
      throw input
          .source()
          .error(
              firstMention.get(undeclared),
              "the edge ends at "
                  + Quote.of(parsed.variables().label(undeclared))
                  + ", which is not the id of any node. Declare the node.");
    }
    if (!labels.contains("") && new HashSet<>(labels).size() == labels.size()) {
      parsed.variables().rename(labels);
    }
  }

  ParsedProblem parsed() {
    String others = otherNumeric.isEmpty() ? "" : " " + String.join(" or ", otherNumeric);
    if (weightedEdges > 0) {
      parsed.diagnostics().note("weights from " + Quote.of(usedName) + " (--weight-column)");
      if (weightedEdges < edges) {
        parsed
            .diagnostics()
            .warn((edges - weightedEdges) + " of " + edges + " edges lack a weight and weigh 1.");
      }
    } else if (!input.ignoresWeights() && input.options().weightColumn() != null) {
      throw input
          .source()
          .error(
              1,
              "no edge has the attribute "
                  + Quote.of(weightNames.get(0))
                  + ". Pass --weight-column"
                  + (others.isEmpty() ? " none." : others + "."));
    } else if (!input.ignoresWeights()) {
      parsed.diagnostics().note("every edge weighs 1 (--weight-column" + others + ")");
    }
    return parsed;
  }

  private int mention(String id, int line) {
    int node = parsed.variables().labelled(id, line);
    if (node == labels.size()) {
      labels.add("");
      firstMention.add(line);
    }
    return node;
  }

  private double number(String text, int line) {
    double value = text.contains(",") ? Double.NaN : Numbers.parse(text.strip());
    if (Double.isNaN(value)) {
      throw input
          .source()
          .error(
              line,
              "the weight " + Quote.of(text) + " is not a finite number. Write one such as -1.5.");
    }
    return value;
  }
}
