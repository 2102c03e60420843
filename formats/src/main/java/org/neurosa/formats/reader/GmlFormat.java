package org.neurosa.formats.reader;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.neurosa.formats.text.Source;

/** GML graphs: nested lists of keys and values. */
final class GmlFormat implements Format {
  private static final Pattern START =
      Pattern.compile("(?im)(?:^|\")\\h*+(graph)\\s*+\\[\\s*+(?:\\]|#|\\w++[\\s\\[]|\\w*+\\z)");

  @Override
  public List<String> names() {
    return List.of("gml");
  }

  @Override
  public boolean recognises(Input input) {
    return START.matcher(input.source().head()).find();
  }

  @Override
  public ParsedProblem read(Input input) {
    Source source = input.source();
    Matcher start = START.matcher(source.head());
    if (!start.find()) {
      throw source.error(1, "the GML list 'graph [' is missing. Add it, or pass --format.");
    }
    var tokens = new GmlTokens(source, source.offsetInHead(start.end(1)));
    var graph = new AttributedGraph(input, "weight", "value");
    tokens.next();
    while (tokens.nextKey()) {
      String key = tokens.key();
      int line = tokens.line();
      Map<String, String> values = tokens.opensList() ? readList(tokens) : Map.of();
      if (key.equals("node")) {
        String id = take(values, "id", source, line);
        graph.node(id, values.get("label"), values.get("weight"), line);
      } else if (key.equals("edge")) {
        String from = take(values, "source", source, line);
        graph.edge(from, take(values, "target", source, line), values, line);
      }
    }
    tokens.requireEnd();
    graph.resolveNodes();
    return graph.parsed();
  }

  /** Returns a list's plain values. Lists within it, such as graphics, are skipped. */
  private static Map<String, String> readList(GmlTokens tokens) {
    var values = new LinkedHashMap<String, String>();
    while (tokens.nextKey()) {
      if (tokens.opensList()) {
        readList(tokens);
      } else {
        values.put(tokens.key(), tokens.value());
      }
    }
    return values;
  }

  private static String take(Map<String, String> values, String key, Source source, int line) {
    if (!values.containsKey(key)) {
      throw source.error(line, "this node or edge has no '" + key + "'. Add one.");
    }
    return values.remove(key);
  }
}
