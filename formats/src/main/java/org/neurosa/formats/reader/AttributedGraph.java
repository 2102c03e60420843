package org.neurosa.formats.reader;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.neurosa.Option;
import org.neurosa.formats.text.Numbers;
import org.neurosa.formats.text.Quote;

/** Nodes and edges with named attributes, as GML, GraphML and NetworkX have them. */
final class AttributedGraph {
  private static final int LISTED_NAMES = 4;

  private final Input input;
  private final ParsedProblem parsed;
  private final List<String> weightNames;
  private final NodeWeights nodeWeights;
  private final BitSet declared = new BitSet();
  private final List<Integer> firstMention = new ArrayList<>();
  private final List<String> labels = new ArrayList<>();
  private final Set<String> otherNumeric = new LinkedHashSet<>();
  private String usedName = "";
  private long edges;
  private long weightedEdges;
  private int firstUnweightedLine;

  /** Takes the attributes that hold an edge's weight by default, the likeliest first. */
  AttributedGraph(Input input, String... usualWeights) {
    this.input = input;
    this.parsed = ParsedProblem.ofGraph(input);
    this.nodeWeights = new NodeWeights(input);
    String chosen = input.options().weightColumn();
    this.weightNames =
        chosen == null || !input.usesEdgeWeights()
            ? List.of(usualWeights)
            : List.of(chosen.strip());
    parsed.usesWeightColumn();
  }

  Diagnostics diagnostics() {
    return parsed.diagnostics();
  }

  void markAsDirected() {
    parsed.markAsDirected();
  }

  void node(String id, @Nullable String label, Attributes attributes, int line) {
    int node = mention(id, line);
    if (declared.get(node)) {
      throw input.source().error(line, "node " + Quote.of(id) + " is declared twice. Rename one.");
    }
    declared.set(node);
    if (label != null) {
      parsed.variables().checkLength(label, line);
      labels.set(node, label);
    }
    nodeWeights.add(node, attributes, line);
  }

  void edge(String source, String target, Attributes attributes, int line) {
    int from = mention(source, line);
    int to = mention(target, line);
    edges++;
    for (String name : input.wantsNoWeights() ? List.<String>of() : weightNames) {
      String weight = attributes.get(name);
      if (weight != null && !input.usesEdgeWeights()) {
        parsed.ignoreEdgeWeight(Numbers.parse(weight.strip()), line);
      } else if (weight != null) {
        usedName = name;
        weightedEdges++;
        parsed.entry(from, to, parsed.number(weight, line), line);
        return;
      }
    }
    if (firstUnweightedLine == 0) {
      firstUnweightedLine = line;
    }
    if (otherNumeric.isEmpty()) {
      otherNumeric.addAll(attributes.numericNames());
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
    parsed.variables().renameIfDistinct(labels, diagnostics());
  }

  ParsedProblem parsed() {
    nodeWeights.addTo(parsed);
    if (!input.ignoresWeights()) {
      describeEdgeWeights();
    }
    return parsed;
  }

  private void describeEdgeWeights() {
    String others =
        otherNumeric.stream().limit(LISTED_NAMES).map(Quote::of).collect(joining(" or "));
    if (weightedEdges > 0) {
      diagnostics()
          .note("weights from " + Quote.of(usedName) + " (" + Option.WEIGHT_COLUMN.mention() + ")");
      if (weightedEdges < edges) {
        diagnostics()
            .warn(
                "%s of %s edges lack a weight and weigh 1, the first on line %s."
                    .formatted(edges - weightedEdges, edges, firstUnweightedLine));
      }
    } else if (input.options().weightColumn() != null && !nodeWeights.useChosenAttribute()) {
      throw input
          .source()
          .error(
              1,
              "no edge has the attribute %s. Pass %s with %s."
                  .formatted(
                      Quote.of(weightNames.get(0)),
                      Option.WEIGHT_COLUMN.mention(),
                      others.isEmpty() ? "none" : others));
    } else {
      diagnostics().note("every edge weighs 1 (" + Option.WEIGHT_COLUMN.mention() + ")");
      if (!others.isEmpty()) {
        diagnostics()
            .warn(
                "every edge weighs 1, although edges have numbers. To use those, choose the"
                    + " weight column "
                    + others
                    + ".");
      }
    }
  }

  private int mention(String id, int line) {
    int node = parsed.variables().labelled(id, line);
    if (node == labels.size()) {
      labels.add("");
      firstMention.add(line);
    }
    return node;
  }
}
