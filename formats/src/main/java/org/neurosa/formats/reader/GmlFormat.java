package org.neurosa.formats.reader;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.neurosa.Option;
import org.neurosa.formats.text.Quote;
import org.neurosa.formats.text.Source;

/** GML graphs: nested lists of keys and values. */
final class GmlFormat implements Format {
  private static final Pattern START =
      Pattern.compile("(?im)(?:^|\")\\h*+(graph)\\s*+\\[\\s*+(?:\\]|#|\\w++[\\s\\[]|\\w*+\\z)");
  private static final Set<String> SINGLE_KEYS = Set.of("id", "source", "target", "weight");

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
      throw source.error(
          1, "the GML list 'graph [' is missing. Add it, or pass " + Option.FORMAT.mention() + ".");
    }
    var tokens = new GmlTokens(source, source.offsetInHead(start.end(1)));
    var graph = new AttributedGraph(input, "weight", "value");
    tokens.next();
    while (tokens.nextKey()) {
      String key = tokens.key().toLowerCase(Locale.ROOT);
      int line = tokens.line();
      if (key.equals("directed") && tokens.value().equals("1")) {
        graph.markAsDirected();
      }
      Attributes values =
          tokens.opensList() ? readList(tokens, graph.diagnostics()) : new Attributes();
      if (key.equals("node")) {
        graph.node(take(values, "id", source, line), values.get("label"), values, line);
      } else if (key.equals("edge")) {
        String from = take(values, "source", source, line);
        String to = take(values, "target", source, line);
        // These number an edge, and are no candidates for its weight.
        values.remove("id");
        values.remove("key");
        graph.edge(from, to, values, line);
      } else if (isNodeOrEdge(values)) {
        graph
            .diagnostics()
            .warnOnce(
                "the list %s on line %s is ignored, as it is not called 'node' or 'edge'."
                    .formatted(Quote.of(key), line),
                "ignored lists");
      }
    }
    tokens.requireEnd();
    graph.resolveNodes();
    return graph.parsed();
  }

  /** Returns a list's plain values. Lists within it, such as graphics, are skipped. */
  private static Attributes readList(GmlTokens tokens, Diagnostics diagnostics) {
    var values = new Attributes();
    while (tokens.nextKey()) {
      String key = tokens.key();
      int line = tokens.line();
      if (tokens.opensList()) {
        boolean named = key.equalsIgnoreCase("node") || key.equalsIgnoreCase("edge");
        if (isNodeOrEdge(readList(tokens, diagnostics)) && named) {
          throw tokens.unclosed("before the " + key + " on line " + line + ". Add its ']'.");
        }
      } else if (values.put(key, tokens.value()) && SINGLE_KEYS.contains(key)) {
        diagnostics.warnOnce(
            "line %s gives %s a second value, which replaces the first."
                .formatted(line, Quote.of(key)),
            "repeated keys");
      }
    }
    return values;
  }

  private static boolean isNodeOrEdge(Attributes values) {
    return values.get("id") != null || values.get("source") != null;
  }

  private static String take(Attributes values, String key, Source source, int line) {
    String value = values.remove(key);
    if (value == null) {
      throw source.error(line, "this node or edge has no '" + key + "'. Add one.");
    }
    return value;
  }
}
