package org.neurosa.formats.reader;

import java.util.HashMap;
import java.util.Map;
import org.neurosa.formats.text.Numbers;
import org.neurosa.formats.text.Quote;
import org.neurosa.formats.text.Rows;
import org.neurosa.formats.text.Table;

/** Turns the cells of an edge list into variables. Cells that look the same are one variable. */
final class EdgeEnds {
  private final ParsedProblem parsed;
  private final boolean numeric;

  /** From a label with plain spaces to its first spelling, where that has typeset ones. */
  private final Map<String, String> typeset = new HashMap<>();

  /** If {@code numeric}, the ends are whole numbers however they are spelled. */
  EdgeEnds(ParsedProblem parsed, boolean numeric) {
    this.parsed = parsed;
    this.numeric = numeric;
  }

  int variable(Rows row, int cell) {
    int number = row.digits(cell);
    if (number >= 0) {
      return parsed.variables().labelled(number, row.line());
    }
    String label = row.text(cell);
    if (label.isEmpty()) {
      throw row.error(
          "column "
              + (cell + 1)
              + " is empty, but an edge needs two ends. Fill or remove the row.");
    }
    // Data frames and NumPy write 7 as 7.0 or 7.000e+00.
    double value = numeric && label.contains(".") ? Numbers.parse(label) : -1;
    return Numbers.isNatural(value) && value < 1e9
        ? parsed.variables().labelled((int) value, row.line())
        : parsed.variables().labelled(firstSpelling(Table.composed(label), row.line()), row.line());
  }

  private String firstSpelling(String label, int line) {
    String plain = withPlainSpaces(label);
    if (!plain.equals(label) && !parsed.variables().has(plain)) {
      typeset.putIfAbsent(plain, label);
    }
    String first = typeset.isEmpty() ? plain : typeset.getOrDefault(plain, plain);
    if (!first.equals(label)) {
      parsed
          .diagnostics()
          .warnOnce(
              ("%s on line %s differs from an earlier label only by a no-break or other"
                      + " space, and is the same vertex.")
                  .formatted(Quote.of(label), line),
              "such labels");
    }
    return first;
  }

  private static String withPlainSpaces(String label) {
    for (int i = 0; i < label.length(); i++) {
      if (label.charAt(i) > ' ' && Character.isSpaceChar(label.charAt(i))) {
        return label.replaceAll("\\p{Zs}", " ");
      }
    }
    return label;
  }
}
