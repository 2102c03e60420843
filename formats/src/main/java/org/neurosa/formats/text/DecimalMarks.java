package org.neurosa.formats.text;

import java.util.regex.Pattern;

/** Watches a file's numbers, so that 1,234 or 1.234 is never taken for the wrong one. */
final class DecimalMarks {
  private static final String GROUPED = "[-+]?[1-9]\\d{0,2},\\d{3}";

  private final Source source;
  private int pointLine;
  private int commaLine;
  private String comma = "";
  private boolean commaIsDecimal;

  DecimalMarks(Source source) {
    this.source = source;
  }

  void point(int line) {
    pointLine = pointLine == 0 ? line : pointLine;
    refuseMixture(line);
  }

  /** Files with semicolons between their cells come from places that write a decimal comma. */
  void comma(int line, String number, boolean amongSemicolons) {
    if (commaLine == 0) {
      commaLine = line;
      comma = number;
    }
    commaIsDecimal = commaIsDecimal || amongSemicolons || !Pattern.matches(GROUPED, number);
    refuseMixture(line);
  }

  void finish() {
    if (commaLine > 0 && !commaIsDecimal) {
      throw source.error(
          commaLine,
          "the comma in "
              + Quote.of(comma)
              + " may mark decimals or thousands. Write a decimal point, or leave the comma out.");
    }
  }

  private void refuseMixture(int line) {
    if (pointLine > 0 && commaLine > 0) {
      throw source.error(
          line,
          "a number on line "
              + pointLine
              + " has a point, and "
              + Quote.of(comma)
              + " on line "
              + commaLine
              + " has a comma. Use one decimal mark, and no mark for thousands.");
    }
  }
}
