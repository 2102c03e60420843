package org.neurosa.formats;

import java.io.IOException;
import java.io.UncheckedIOException;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.QuoteMode;
import org.neurosa.Assignment;
import org.neurosa.Result;
import org.neurosa.engine.formulation.Formulation;

/** Writes a solution as a table. The header is the version: another layout gets other names. */
final class SolutionCsv {
  private static final CSVFormat PLAIN = CSVFormat.DEFAULT.builder().setRecordSeparator('\n').get();

  /** For labels that a reader could split at another delimiter, or trim. */
  private static final CSVFormat QUOTED = PLAIN.builder().setQuoteMode(QuoteMode.NON_NUMERIC).get();

  private SolutionCsv() {}

  static String write(Result result) {
    var values = Assignment.of(result);
    int off = Formulation.of(result.problem()).offValue();
    // Without the mark, Excel reads accents in the system's code page.
    boolean ascii = result.labels().stream().flatMapToInt(String::chars).allMatch(c -> c < 0x80);
    var text = new StringBuilder(ascii ? "" : "\uFEFF");
    try {
      text.append(result.feasible() ? "" : "# infeasible: this answer breaks constraints\n");
      PLAIN.printRecord(text, "variable", "value");
      for (int v = 0; v < values.size(); v++) {
        String label = SpreadsheetText.protect(values.label(v));
        boolean simple = label.chars().allMatch(c -> c > ' ' && c != ';' && c != '|' && c < 0x80);
        double value =
            result.problem().hasValues()
                ? result.values().get(v)
                : values.bits().charAt(v) == '1' ? 1 : off;
        (simple ? PLAIN : QUOTED)
            .printRecord(text, label, value == (int) value ? (Object) (int) value : (Object) value);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }
}
