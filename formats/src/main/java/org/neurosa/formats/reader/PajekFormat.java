package org.neurosa.formats.reader;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.neurosa.Option;
import org.neurosa.formats.text.FileLimits;
import org.neurosa.formats.text.Lines;
import org.neurosa.formats.text.Quote;

/** Pajek networks: {@code *Vertices n}, their labels, and sections of edges. */
final class PajekFormat implements Format {
  private static final Pattern LABEL = Pattern.compile("\\h*+\\H++\\h++(?:\"([^\"]*+)\"|(\\H++))");

  @Override
  public List<String> names() {
    return List.of("pajek", "net");
  }

  @Override
  public boolean recognises(Input input) {
    return findHeader(Lines.ofWords(input.source()));
  }

  @Override
  public ParsedProblem read(Input input) {
    var lines = Lines.ofWords(input.source());
    if (!findHeader(lines)) {
      throw input
          .source()
          .error(
              1,
              "the line '*Vertices n' is missing. Add it, or pass "
                  + Option.FORMAT.mention()
                  + ".");
    }
    ParsedProblem parsed = ParsedProblem.ofGraph(input);
    Variables variables = parsed.variables();
    variables.declare(lines.natural(1, "the number of vertices"), 0, 1, lines.line());
    readLabels(lines, parsed);
    if (lines.size() == 0) {
      throw lines.error("the file ends before '*Edges' or '*Arcs', so it may be cut short.");
    }
    while (lines.size() > 0) {
      String section = lines.text(0).toLowerCase(Locale.ROOT);
      switch (section) {
        case "*edges", "*arcs" -> readEdges(lines, section.equals("*arcs"), parsed);
        case "*edgeslist", "*arcslist" -> readLists(lines, section.equals("*arcslist"), parsed);
        case "*matrix" -> readMatrix(lines, parsed);
        default ->
            throw lines.error(
                "the section %s is not part of one network. Save the network alone, as a .net file."
                    .formatted(Quote.of(lines.text(0))));
      }
    }
    return parsed;
  }

  private static boolean findHeader(Lines lines) {
    for (int titles = 0; titles <= FileLimits.TITLE_LINES && lines.next(); titles++) {
      if (lines.is(0, "*vertices")) {
        return true;
      }
    }
    return false;
  }

  /** Moves to the next line, and returns whether it is still in the section. */
  private static boolean nextInSection(Lines lines) {
    return lines.next() && (lines.digits(0) >= 0 || !lines.text(0).startsWith("*"));
  }

  private static void readLabels(Lines lines, ParsedProblem parsed) {
    Variables variables = parsed.variables();
    String[] labels = new String[variables.count()];
    boolean named = false;
    while (nextInSection(lines)) {
      int vertex = variables.numbered(lines, 0);
      Matcher label = LABEL.matcher(lines.raw());
      if (label.lookingAt()) {
        labels[vertex] = label.group(1) == null ? label.group(2) : label.group(1);
        variables.checkLength(labels[vertex], lines.line());
        named |= !labels[vertex].equals(variables.label(vertex));
      }
    }
    if (named) {
      Arrays.setAll(labels, v -> labels[v] == null ? variables.label(v) : labels[v]);
      variables.renameIfDistinct(List.of(labels), parsed.diagnostics());
    }
  }

  /** Words after the ends or the weight say how to draw the edge. */
  private static void readEdges(Lines lines, boolean directed, ParsedProblem parsed) {
    while (nextInSection(lines)) {
      int from = parsed.variables().numbered(lines, 0);
      int to = parsed.variables().numbered(lines, 1);
      boolean styleFollows = lines.size() > 3 && lines.text(2).matches("\\p{Alpha}\\w?\\w?");
      if (lines.size() == 2 || styleFollows) {
        parsed.entry(from, to, lines.line());
      } else {
        parsed.entry(from, to, lines.value(2), lines.line());
      }
      if (directed) {
        parsed.markAsDirected();
      }
    }
  }

  private static void readLists(Lines lines, boolean directed, ParsedProblem parsed) {
    while (nextInSection(lines)) {
      int from = parsed.variables().numbered(lines, 0);
      for (int cell = 1; cell < lines.size(); cell++) {
        parsed.entry(from, parsed.variables().numbered(lines, cell), lines.line());
      }
      if (directed) {
        parsed.markAsDirected();
      }
    }
  }

  private static void readMatrix(Lines lines, ParsedProblem parsed) {
    int n = parsed.variables().count();
    int headerLine = lines.line();
    long cell = 0;
    while (nextInSection(lines)) {
      for (int word = 0; word < lines.size(); word++, cell++) {
        double value = lines.value(word);
        if (value != 0 && cell < (long) n * n) {
          parsed.entry((int) (cell / n), (int) (cell % n), value, lines.line());
        }
      }
    }
    if (cell != (long) n * n) {
      throw lines.error(
          "the matrix below line %s has %s values, not %s by %s. Save the network with '*Edges'."
              .formatted(headerLine, cell, n, n));
    }
  }
}
