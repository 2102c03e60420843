package org.neurosa.formats.reader;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.neurosa.Option;
import org.neurosa.formats.text.Lines;
import org.neurosa.formats.text.Quote;

/** DIMACS graphs, with optional weights on edges and vertices. */
final class DimacsFormat implements Format {
  private static final String HEADER = "'p edge n m'";
  private static final Set<String> GRAPHS =
      Set.of("edge", "edges", "col", "clq", "mis", "graph", "sp", "td", "tw");
  private static final Set<String> FORMULAS = Set.of("cnf", "wcnf", "sat", "knf", "cnf+", "wcnf+");

  @Override
  public List<String> names() {
    return List.of("dimacs", "col", "clq");
  }

  @Override
  public boolean recognises(Input input) {
    return ProblemLine.find(input)
            .map(DimacsFormat::word)
            .filter(word -> GRAPHS.contains(word) || FORMULAS.contains(word))
            .isPresent()
        || hasEdgeLines(input);
  }

  @Override
  public ParsedProblem read(Input input) {
    Lines lines = ProblemLine.require(input, HEADER);
    if (FORMULAS.contains(word(lines))) {
      throw lines.error(
          "this is a logical formula, not a graph. Write it as plain clauses, and read it with "
              + Option.FORMAT.mention("cnf")
              + " or "
              + Option.FORMAT.mention("wcnf")
              + ".");
    }
    EntryLine.requireSize(lines, 4, HEADER);
    ParsedProblem parsed = ParsedProblem.ofGraph(input);
    parsed.declare(
        lines.natural(2, "the number of vertices"),
        lines.natural(3, "the number of edges"),
        1,
        lines.line());
    while (lines.next()) {
      if (lines.is(0, "e") || lines.is(0, "a")) {
        EntryLine.read(lines, 1, lines.size() > 3, parsed);
      } else if (lines.is(0, "n") || lines.is(0, "v")) {
        readWeight(lines, parsed);
      } else if (lines.digits(0) >= 0) {
        EntryLine.read(lines, 0, lines.size() > 2, parsed);
      } else if (!lines.text(0).startsWith("c")) {
        throw lines.error(
            "expected 'e i j' or 'n i weight', but the line is "
                + Quote.of(lines.raw())
                + ". Start a comment with 'c'.");
      }
    }
    return parsed;
  }

  private static void readWeight(Lines line, ParsedProblem parsed) {
    EntryLine.requireSize(line, 3, "'n i weight'");
    int vertex = parsed.variables().numbered(line, 1);
    if (parsed.hasLinear(vertex)) {
      throw line.error("vertex " + line.text(1) + " has a weight already. Keep one of them.");
    }
    parsed.linear(vertex, line.value(2), line.line());
  }

  private static String word(Lines header) {
    return header.text(1).toLowerCase(Locale.ROOT);
  }

  /** Without this, a file with a lost or odd header would read as edges from a vertex 'e'. */
  private static boolean hasEdgeLines(Input input) {
    var lines = Lines.ofNumbers(input.source());
    int edges = 0;
    int rows = 0;
    for (; rows < 50 && lines.next(); rows++) {
      boolean edge = lines.is(0, "e") && lines.digits(1) >= 0 && lines.digits(2) >= 0;
      edges += edge && !lines.isDelimited() ? 1 : 0;
    }
    return edges > 0 && 2 * edges >= rows;
  }
}
