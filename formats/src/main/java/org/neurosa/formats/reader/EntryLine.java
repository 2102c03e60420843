package org.neurosa.formats.reader;

import org.neurosa.Option;
import org.neurosa.formats.text.Lines;
import org.neurosa.formats.text.Quote;

/** The line {@code i j v}, or {@code i j}, that most formats with a header share. */
final class EntryLine {
  private EntryLine() {}

  /** Adds the entry that starts at word {@code first}. */
  static void read(Lines line, int first, boolean weighted, ParsedProblem parsed) {
    requireSize(line, first + (weighted ? 3 : 2), weighted ? "'i j weight'" : "'i j'");
    int from = parsed.variables().numbered(line, first);
    int to = parsed.variables().numbered(line, first + 1);
    if (weighted) {
      parsed.entry(from, to, line.value(first + 2), line.line());
    } else {
      parsed.entry(from, to, line.line());
    }
  }

  static void requireSize(Lines line, int size, String shape) {
    if (line.size() != size) {
      throw line.error(
          "expected "
              + shape
              + ", but the line is "
              + Quote.of(line.raw().strip())
              + ". Correct it, or pass "
              + Option.FORMAT.mention()
              + " if the file is in another format.");
    }
  }
}
