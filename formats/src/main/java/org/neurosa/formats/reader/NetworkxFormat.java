package org.neurosa.formats.reader;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.neurosa.Option;
import org.neurosa.formats.text.FileLimits;
import org.neurosa.formats.text.Lines;
import org.neurosa.formats.text.PythonText;
import org.neurosa.formats.text.Quote;

/** What NetworkX's {@code write_edgelist} writes, with any delimiter: {@code a b {'weight': 2}}. */
final class NetworkxFormat implements Format {
  /** A spreadsheet puts quotes around a dict that holds its delimiter. */
  private static final Pattern DICT_START = Pattern.compile("([\\h,;|])\"?\\{(?=['\"}])");

  @Override
  public List<String> names() {
    return List.of("networkx");
  }

  @Override
  public boolean recognises(Input input) {
    return findFirstEdge(Lines.ofWords(input.source()), new ArrayList<>());
  }

  @Override
  public ParsedProblem read(Input input) {
    var graph = new AttributedGraph(input, "weight");
    var lines = Lines.ofWords(input.source());
    var titles = new ArrayList<SkippedLines.Line>();
    if (!findFirstEdge(lines, titles)) {
      throw input
          .source()
          .error(
              1, "no line has the form 'a b {attributes}'. Check " + Option.FORMAT.mention() + ".");
    }
    do {
      readEdge(lines, graph);
    } while (lines.next());
    ParsedProblem parsed = graph.parsed();
    parsed.variables().sortIfNumeric();
    SkippedLines.warnAboutTitles(titles, parsed);
    SkippedLines.warnAboutComments(input.source(), line -> dictStart(line) != null, parsed);
    return parsed;
  }

  private static void readEdge(Lines lines, AttributedGraph graph) {
    String line = text(lines);
    if (line.isEmpty()) {
      return;
    }
    Matcher dict = dictStart(line);
    List<String> ends = dict == null ? List.of() : ends(line.substring(0, dict.end(1)));
    if (dict == null || ends.size() != 2) {
      throw lines.error(
          "expected two labels and {attributes}, but the line is "
              + Quote.of(line)
              + ". If labels hold spaces, write the file with delimiter=','.");
    }
    var attributes = new Attributes();
    for (String item : PythonText.split(line.substring(dict.end(), line.lastIndexOf('}')), ",")) {
      List<String> pair = PythonText.split(item, ":");
      if (pair.size() == 2) {
        attributes.put(PythonText.plain(pair.get(0)), PythonText.plain(pair.get(1)));
      }
    }
    graph.edge(ends.get(0), ends.get(1), attributes, lines.line());
  }

  /** Returns a line without the empty cells that a spreadsheet leaves at its end. */
  private static String text(Lines lines) {
    String line = lines.raw();
    int end = line.length();
    while (end > 0 && ",; \t".indexOf(line.charAt(end - 1)) >= 0) {
      end--;
    }
    return line.substring(0, end).strip();
  }

  /** Splits two labels at the delimiter that follows the second. */
  private static List<String> ends(String text) {
    String bare = text.stripTrailing();
    char last = bare.isEmpty() ? ' ' : bare.charAt(bare.length() - 1);
    String delimiters =
        ",;|".indexOf(last) >= 0 ? String.valueOf(last) : text.endsWith("\t") ? "\t" : " \t\u00a0";
    List<String> ends = PythonText.split(text, delimiters);
    // A label may hold a lone bracket or quote, which NetworkX writes as it is.
    return ends.size() == 2 ? ends : List.of(text.split("[" + delimiters + "]+"));
  }

  /** A line with a brace is never a title: it may be an edge with spaces in a label. */
  private static boolean findFirstEdge(Lines lines, List<SkippedLines.Line> titles) {
    while (titles.size() <= FileLimits.TITLE_LINES && lines.next()) {
      String line = text(lines);
      if (line.contains("{")) {
        return dictStart(line) != null;
      }
      titles.add(new SkippedLines.Line(lines.line(), line));
    }
    return false;
  }

  private static @Nullable Matcher dictStart(String line) {
    Matcher start = DICT_START.matcher(line);
    return (line.endsWith("}") || line.endsWith("}\"")) && start.find() ? start : null;
  }
}
