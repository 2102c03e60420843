package org.neurosa.formats;

import java.io.IOException;
import java.io.UncheckedIOException;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.QuoteMode;
import org.neurosa.Assignment;
import org.neurosa.InvalidInputException;
import org.neurosa.Result;
import org.neurosa.engine.formulation.Formulation;
import org.neurosa.formats.text.Quote;

/** Writes a solution as lines of a name and a value. */
final class SolutionText {
  private static final String INFEASIBLE = "# infeasible: this answer breaks constraints\n";
  private static final CSVFormat PLAIN = CSVFormat.DEFAULT.builder().setRecordSeparator('\n').get();

  /** For labels that a reader could split at another delimiter, or trim. */
  private static final CSVFormat QUOTED = PLAIN.builder().setQuoteMode(QuoteMode.NON_NUMERIC).get();

  private SolutionText() {}

  /** The header is the version: another layout gets other names. */
  static String csv(Result result) {
    var values = Assignment.of(result);
    // Without the mark, Excel reads accents in the system's code page.
    boolean ascii = result.labels().stream().flatMapToInt(String::chars).allMatch(c -> c < 0x80);
    var text = new StringBuilder(ascii ? "" : "\uFEFF");
    try {
      text.append(result.feasible() ? "" : INFEASIBLE);
      PLAIN.printRecord(text, "variable", "value");
      for (int v = 0; v < values.size(); v++) {
        String label = SpreadsheetText.protect(values.label(v));
        boolean simple = label.chars().allMatch(c -> c > ' ' && c != ';' && c != '|' && c < 0x80);
        (simple ? PLAIN : QUOTED).printRecord(text, label, value(result, v));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  /** Writes Gurobi's layout, which has no way to quote a name. */
  static String sol(Result result) {
    var values = Assignment.of(result);
    var text = new StringBuilder(result.feasible() ? "" : INFEASIBLE);
    text.append("# Objective value = ").append(number(result.objective())).append('\n');
    for (int v = 0; v < values.size(); v++) {
      String label = values.label(v);
      if (label.isEmpty() || label.startsWith("#") || !label.equals(Quote.plain(label.strip()))) {
        throw new InvalidInputException(
            "a .sol file cannot hold the name " + Quote.of(label) + ". Write .csv or .json.");
      }
      text.append(label).append(' ').append(value(result, v)).append('\n');
    }
    return text.toString();
  }

  private static Object value(Result result, int variable) {
    if (result.problem().hasValues()) {
      return number(result.values().get(variable));
    }
    return result.assignment().charAt(variable) == '1'
        ? 1
        : Formulation.of(result.problem()).offValue();
  }

  private static Object number(double value) {
    return Math.abs(value) < 1e15 && value == Math.rint(value)
        ? (Object) (long) value
        : (Object) value;
  }
}
