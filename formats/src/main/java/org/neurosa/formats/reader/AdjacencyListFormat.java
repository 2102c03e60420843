package org.neurosa.formats.reader;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.neurosa.formats.text.Lines;
import org.neurosa.formats.text.Numbers;
import org.neurosa.formats.text.PythonText;
import org.neurosa.formats.text.Quote;

/**
 * A vertex and its neighbours on each line: NetworkX's {@code write_adjlist}, or {@code a: b, c}.
 */
final class AdjacencyListFormat implements Format {
  private static final int SAMPLE = 50;

  /** NetworkX starts such a file with its command line and the time. */
  private static final Pattern NETWORKX_HEADER = Pattern.compile("#.*+\\R# GMT \\w");

  private static final Pattern WITH_COLON = Pattern.compile("([^:,;|{(\\t]++):(?:\\h++|$)([^:]*+)");

  @Override
  public List<String> names() {
    return List.of("adjlist", "adjacency");
  }

  /** Without either sign, rows of several lengths are more likely a faulty edge list. */
  @Override
  public boolean recognises(Input input) {
    return NETWORKX_HEADER.matcher(input.source().head()).lookingAt() || hasColons(input);
  }

  @Override
  public ParsedProblem read(Input input) {
    ParsedProblem parsed = ParsedProblem.ofGraph(input);
    Variables variables = parsed.variables();
    variables.sortIfNumeric();
    boolean colons = hasColons(input);
    boolean commas = hasCommas(input);
    var lines = Lines.ofWords(input.source());
    while (lines.next()) {
      List<String> labels = labels(lines, colons, commas);
      int vertex = variables.labelled(labels.get(0), lines.line());
      for (String neighbour : labels.subList(1, labels.size())) {
        parsed.entry(vertex, variables.labelled(neighbour, lines.line()), lines.line());
      }
    }
    SimilarLabels.warn(variables, parsed.diagnostics());
    return parsed;
  }

  private static List<String> labels(Lines lines, boolean colons, boolean commas) {
    String line = withoutComment(lines);
    if (line.endsWith("}")) {
      throw lines.error(
          "a multiline adjacency list is not read. Convert it with"
              + " networkx.write_gml(networkx.read_multiline_adjlist(file), 'graph.gml').");
    }
    var labels = new ArrayList<String>();
    Matcher colon = WITH_COLON.matcher(line);
    if (colons && colon.matches()) {
      labels.add(colon.group(1).strip());
      line = colon.group(2).replaceFirst("^\\[(.*)]$", "$1");
    }
    if (!colons || !labels.isEmpty()) {
      labels.addAll(PythonText.split(line, commas ? ",;" : " \t\u00a0"));
    }
    if (labels.isEmpty()) {
      throw lines.error(
          "expected a vertex and its neighbours, but the line is %s. Start a title with '# '."
              .formatted(Quote.of(line)));
    }
    labels.replaceAll(PythonText::plain);
    return labels;
  }

  private static boolean hasColons(Input input) {
    var lines = Lines.ofWords(input.source());
    int rows = 0;
    int matching = 0;
    int weighted = 0;
    boolean last = false;
    for (; rows < SAMPLE && lines.next(); rows++) {
      last = WITH_COLON.matcher(withoutComment(lines)).matches();
      matching += last ? 1 : 0;
      weighted += Numbers.isNumber(lines.text(2)) && !lines.text(0).matches("\\d+:") ? 1 : 0;
    }
    // Titles such as "Source: survey" may outnumber a tiny table, but do not end the file.
    return last && 2 * matching > rows && rows > 1 && weighted < rows;
  }

  private static boolean hasCommas(Input input) {
    for (var lines = Lines.ofWords(input.source()); lines.next(); ) {
      String line = withoutComment(lines);
      if (PythonText.endOfPart(line, 0, ",;") < line.length()) {
        return true;
      }
    }
    return false;
  }

  private static String withoutComment(Lines lines) {
    String line = lines.raw();
    int comment = line.indexOf(" # ");
    return (comment < 0 ? line : line.substring(0, comment)).strip();
  }
}
