package org.neurosa.formats.text;

import java.util.regex.Pattern;

/**
 * Watches a file's numbers, so that a mark for thousands is never taken for a decimal one. Among
 * semicolons a comma is expected, and elsewhere a point. The other mark has to prove itself.
 */
final class DecimalMarks {
  private static final String GROUPED = "[-+]?[1-9]\\d{0,2}[.,]\\d{3}";

  private final Source source;
  private char mark;
  private int firstLine;
  private String first = "";
  private boolean proven;

  DecimalMarks(Source source) {
    this.source = source;
  }

  void see(char seen, Rows row, int cell) {
    if (mark == 0) {
      mark = seen;
      firstLine = row.line();
      first = row.text(cell);
    }
    if (seen != mark) {
      throw row.error(
          Quote.of(row.text(cell))
              + " and "
              + Quote.of(first)
              + " on line "
              + firstLine
              + " mix comma and point. Use one decimal mark, and no mark for thousands.");
    }
    proven =
        proven || row.hasSemicolons() == (mark == ',') || !Pattern.matches(GROUPED, row.text(cell));
  }

  void finish() {
    if (mark != 0 && !proven) {
      throw source.error(
          firstLine,
          "the mark in "
              + Quote.of(first)
              + " may be for decimals or for thousands. Write decimals with a "
              + (mark == ',' ? "point" : "comma")
              + " in this file, and thousands with no mark.");
    }
  }
}
