package org.neurosa.formats.reader;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.neurosa.formats.text.FileLimits;
import org.neurosa.formats.text.Lines;
import org.neurosa.formats.text.Quote;

/** What NetworkX's {@code write_edgelist} writes by default: {@code a b {'weight': 2}}. */
final class NetworkxFormat implements Format {
  private static final Pattern ATTRIBUTE =
      Pattern.compile("[{ ]'([^']{1,200}+)': (?:np\\.\\w++\\()?'?([^,')}]*+)");

  @Override
  public List<String> names() {
    return List.of("networkx");
  }

  @Override
  public boolean recognises(Input input) {
    return findFirstEdge(Lines.ofWords(input.source()));
  }

  @Override
  public ParsedProblem read(Input input) {
    var graph = new AttributedGraph(input, "weight");
    var lines = Lines.ofWords(input.source());
    if (!findFirstEdge(lines)) {
      throw input.source().error(1, "no line has the form 'a b {attributes}'. Check --format.");
    }
    do {
      if (!isEdge(lines)) {
        throw lines.error(
            "expected two labels without spaces and {attributes}, but the line is "
                + Quote.of(lines.raw())
                + ". Correct it.");
      }
      var attributes = new LinkedHashMap<String, String>();
      Matcher attribute = ATTRIBUTE.matcher(lines.raw());
      while (attribute.find()) {
        attributes.put(AttributedGraph.key(attribute.group(1)), attribute.group(2));
      }
      graph.edge(lines.text(0), lines.text(1), attributes, lines.line());
    } while (lines.next());
    ParsedProblem parsed = graph.parsed();
    parsed.variables().sortIfNumeric();
    return parsed;
  }

  /** A line with a brace is never a title: it may be an edge with spaces in a label. */
  private static boolean findFirstEdge(Lines lines) {
    for (int titles = 0; titles <= FileLimits.TITLE_LINES && lines.next(); titles++) {
      String line = lines.raw().strip();
      if (line.contains("{")) {
        return line.endsWith(" {}") || (line.contains(" {'") && line.endsWith("}"));
      }
    }
    return false;
  }

  private static boolean isEdge(Lines line) {
    return line.text(2).startsWith("{") && line.raw().strip().endsWith("}");
  }
}
