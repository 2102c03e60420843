package org.neurosa.formats.reader;

import java.util.Arrays;
import java.util.Locale;
import org.neurosa.formats.text.FileLimits;
import org.neurosa.formats.text.Lines;
import org.neurosa.formats.text.Source;

/** A cursor over a QPLIB file. Text after a line's values is comment. */
final class QplibLines {
  private final Lines lines;

  QplibLines(Source source) {
    lines = Lines.ofWords(source);
  }

  /** Returns the present line. */
  Lines row() {
    return lines;
  }

  /** Returns the type code, or nothing, and leaves the cursor on the sense that follows it. */
  String findType() {
    String type = "";
    for (int seen = 0; seen < FileLimits.TITLE_LINES + 3 && advance(); seen++) {
      String word = lines.text(0).toUpperCase(Locale.ROOT);
      if (type.length() == 3
          && type.matches("[LDCQ][CBMIG][NBLDCQ]")
          && word.matches("M(IN|AX)IMI[SZ]E")) {
        return type;
      }
      type = word;
    }
    return "";
  }

  boolean saysMaximize() {
    return lines.text(0).toLowerCase(Locale.ROOT).startsWith("max");
  }

  long count(String what) {
    return single(what).natural(0, what);
  }

  /** A second number means that a count above is too low, and the sections are out of step. */
  Lines single(String what) {
    next(what);
    if (!Double.isNaN(lines.number(1))) {
      throw lines.error("expected " + what + " alone. Check the count of the section above.");
    }
    return lines;
  }

  Lines next(String what) {
    if (!advance()) {
      throw lines.error("the file is cut short: it ends without " + what + ". Copy it again.");
    }
    return lines;
  }

  boolean advance() {
    while (lines.next()) {
      if (lines.digits(0) >= 0 || !lines.text(0).startsWith("!")) {
        return true;
      }
    }
    return false;
  }

  /** Returns the position, from 0, of the variable or row that a cell numbers from 1. */
  int position(int cell, int size) {
    long number = lines.natural(cell, "an index");
    if (number < 1 || number > size) {
      throw lines.error(
          "the index "
              + number
              + " is outside 1.."
              + size
              + ". Correct the line, or the counts at the top.");
    }
    return (int) number - 1;
  }

  /** Reads a default value, a count, and that many exceptions to the default. */
  double[] vector(int size, String what) {
    return exceptions(single("the default of the " + what).value(0), size, what);
  }

  /** Reads the rest of a vector whose default is known. */
  double[] exceptions(double usual, int size, String what) {
    double[] values = new double[size];
    Arrays.fill(values, usual);
    for (long left = count("the number of " + what); left > 0; left--) {
      next("all " + what);
      values[position(0, size)] = lines.value(1);
    }
    return values;
  }
}
