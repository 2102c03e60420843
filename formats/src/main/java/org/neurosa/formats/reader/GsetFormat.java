package org.neurosa.formats.reader;

import java.util.List;
import org.neurosa.Option;
import org.neurosa.ProblemKind;
import org.neurosa.formats.text.Lines;
import org.neurosa.formats.text.Numbers;

/** A header {@code n m} and m lines {@code i j v}: Gset and rudy graphs, and QUBO lists. */
final class GsetFormat implements Format {
  private static final int SAMPLE = 50;
  private static final String OTHERWISE =
      " If the file has no header 'n m', pass " + Option.FORMAT.mention() + ".";

  @Override
  public List<String> names() {
    return List.of("gset", "rudy", "biqmac", "orlib");
  }

  @Override
  public boolean recognises(Input input) {
    var lines = Lines.ofNumbers(input.source());
    if (!lines.nextNumeric() || (lines.size() == 1 && !(lines.digits(0) > 0 && lines.next()))) {
      return false;
    }
    // A header with a number too many would otherwise pass for an edge to a vertex m.
    if (lines.size() == 3 && lines.number(1) > lines.number(0) && isPossible(lines)) {
      return rowsInRange(input) == lines.number(1);
    }
    // An empty first cell is the corner of a matrix with numbers for labels.
    if (lines.size() != 2 || !lines.isNumeric() || ",;".indexOf(lines.raw().charAt(0)) >= 0) {
      return false;
    }
    double n = lines.number(0);
    double m = lines.number(1);
    boolean loneEdge = n < 2 && m > n;
    boolean delimited = lines.isDelimited();
    boolean fits = isPossible(lines);
    boolean titled = lines.line() > firstLine(input);
    int rows = 0;
    int weighted = 0;
    for (; rows < SAMPLE && lines.next(); rows++) {
      weighted += lines.size() > 2 ? 1 : 0;
    }
    if (rows == 0) {
      return titled ? fits && !delimited : !loneEdge;
    }
    if (2 * weighted >= rows) {
      return true;
    }
    // A first line of two numbers is a header only if it counts the pairs below it, or more than a
    // file that was cut short has left.
    long pairs = fits && !delimited && input.kind().isGraph() ? rowsInRange(input) : -1;
    return pairs > 0 && (pairs == m || pairs == 2 * m || (pairs < m && m >= n));
  }

  @Override
  public ParsedProblem read(Input input) {
    var lines = Lines.ofNumbers(input.source());
    if (!lines.nextNumeric()) {
      throw input
          .source()
          .error(
              1, "the header 'n m' is missing. Add it, or pass " + Option.FORMAT.mention() + ".");
    }
    if (lines.size() == 1) {
      skipProblemCount(lines);
    }
    if (lines.size() != 2) {
      throw lines.error("the header must be two numbers, 'n m'." + OTHERWISE);
    }
    ParsedProblem parsed = ParsedProblem.ofGraphOrModel(input);
    parsed.declare(
        lines.natural(0, "the number of vertices"),
        lines.natural(1, "the number of edges"),
        1,
        lines.line());
    if (input.kind() == ProblemKind.QUBO) {
      parsed.markAsTriangle();
    }
    if (lines.next()) {
      boolean weighted = lines.size() != 2;
      do {
        EntryLine.read(lines, 0, weighted, parsed);
      } while (lines.next());
    }
    return parsed;
  }

  /** A file of OR-Library starts with the number of its problems. */
  private static void skipProblemCount(Lines lines) {
    long problems = lines.natural(0, "the number of problems");
    if (problems != 1) {
      throw lines.error(
          "this reads as an OR-Library file of "
              + problems
              + " problems. Copy one of them, from its 'n m' line on, to a file of its own.");
    }
    lines.next();
  }

  private static boolean isPossible(Lines header) {
    return header.number(1) <= header.number(0) * (header.number(0) - 1) / 2;
  }

  private static int firstLine(Input input) {
    var lines = Lines.ofNumbers(input.source());
    lines.next();
    return lines.line();
  }

  /** Counts the rows below a supposed header, or returns −1 if one is outside its range. */
  private static long rowsInRange(Input input) {
    var lines = Lines.ofNumbers(input.source());
    lines.nextNumeric();
    double n = lines.number(0);
    long rows = 0;
    double lowest = 1;
    double highest = 0;
    for (; lines.next(); rows++) {
      for (int cell = 0; cell < 2; cell++) {
        double vertex = lines.number(cell);
        lowest = Math.min(lowest, vertex);
        highest = Math.max(highest, vertex);
        if (!Numbers.isNatural(vertex) || highest - lowest >= n) {
          return -1;
        }
      }
    }
    return rows;
  }
}
