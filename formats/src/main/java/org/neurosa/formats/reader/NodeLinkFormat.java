package org.neurosa.formats.reader;

import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.neurosa.formats.text.Json;

/** Node-link JSON, as NetworkX's {@code node_link_data} and D3 have it. */
final class NodeLinkFormat implements Format {
  @Override
  public List<String> names() {
    return List.of("node-link", "json");
  }

  @Override
  public boolean recognises(Input input) {
    return input.jsonFields().contains("nodes");
  }

  @Override
  public ParsedProblem read(Input input) {
    Set<String> fields = input.jsonFields();
    if (!fields.contains("nodes") || fields.contains("links") == fields.contains("edges")) {
      throw input
          .source()
          .error(
              1,
              "node-link JSON needs 'nodes', and either 'links' or 'edges'. Save the graph with"
                  + " json.dump(networkx.node_link_data(graph), file).");
    }
    var graph = new AttributedGraph(input, "weight", "value");
    readNodes(new Json(input.source()), graph);
    // The links may stand above the nodes, whose order is that of the variables.
    var json = new Json(input.source());
    json.document(
        field -> {
          if (field.equals("links") || field.equals("edges")) {
            json.array(() -> readLink(json, graph));
          } else if (field.equals("directed") && json.compact().equals("true")) {
            graph.markAsDirected();
          }
        });
    graph.resolveNodes();
    return graph.parsed();
  }

  /** D3's nodes may have a name and no id. Its links then give their positions. */
  private static void readNodes(Json json, AttributedGraph graph) {
    int[] position = {0};
    json.document(
        field -> {
          if (field.equals("nodes")) {
            json.array(
                () -> {
                  int line = json.line();
                  Attributes node = attributes(json);
                  String id = node.remove("id");
                  String fallback = Integer.toString(position[0]++);
                  String name = id == null ? node.get("name") : null;
                  graph.node(Objects.requireNonNullElse(id, fallback), name, node, line);
                });
          }
        });
  }

  private static void readLink(Json json, AttributedGraph graph) {
    int line = json.line();
    Attributes link = attributes(json);
    String source = link.remove("source");
    String target = link.remove("target");
    if (source == null || target == null) {
      throw json.error("a link needs 'source' and 'target'. Add them.");
    }
    link.remove("key");
    link.remove("id");
    graph.edge(source, target, link, line);
  }

  private static Attributes attributes(Json json) {
    var attributes = new Attributes();
    json.object(
        field -> {
          if (!json.isNull()) {
            attributes.put(field, json.isText() ? json.text() : json.compact());
          }
        });
    return attributes;
  }
}
