package org.neurosa.formats;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.stream.IntStream;
import org.neurosa.Assignment;
import org.neurosa.formats.text.FileLimits;
import org.neurosa.formats.text.Lines;
import org.neurosa.formats.text.Numbers;
import org.neurosa.formats.text.Quote;
import org.neurosa.formats.text.Rows;
import org.neurosa.formats.text.Source;
import org.neurosa.formats.text.Table;

/** Reads a solution as rows of a label and a value, or as bare values in the variables' order. */
final class SolutionTable {
  /** Shared, since a solution may have millions of them. */
  private static final List<Double> BITS = List.of(0.0, 1.0);

  private final Source source;
  private final List<Double> values = new ArrayList<>();

  /** Whether the file is a string of bits, in which 1 is the higher of any two values. */
  private boolean spelled;

  private SolutionTable(Source source) {
    this.source = source;
  }

  static Assignment read(Source source) {
    var reader = new SolutionTable(source);
    var table = new Table(source);
    List<Table.Row> sample = table.sample();
    if (sample.isEmpty()) {
      throw source.error(1, "the file is empty but for comments and separators.");
    }
    for (int row = 0; row < Math.min(sample.size(), FileLimits.TITLE_LINES); row++) {
      int label = column(sample.get(row), "variable");
      int value = column(sample.get(row), "value");
      if (label >= 0 && value >= 0) {
        return reader.labelled(table.rows(row + 1), label, value);
      }
    }
    Table.Row first = sample.get(0);
    boolean oneLine = sample.size() == 1 && Numbers.isNumber(first.cell(0));
    if (table.usual(Table.Row::used) != 2 || oneLine) {
      return reader.bare();
    }
    return reader.labelled(table.rows(Double.isNaN(value(first.cell(1))) ? 1 : 0), 0, 1);
  }

  private static int column(Table.Row header, String name) {
    return IntStream.range(0, header.used())
        .filter(column -> header.cell(column).equalsIgnoreCase(name))
        .findFirst()
        .orElse(-1);
  }

  private Assignment labelled(Rows rows, int labelColumn, int valueColumn) {
    var labels = new ArrayList<String>();
    var seen = new HashSet<String>();
    boolean numbered = true;
    while (rows.next()) {
      String label = SpreadsheetText.restore(rows.verbatim(labelColumn));
      if (!seen.add(label)) {
        throw rows.error("the variable " + Quote.of(label) + " occurs twice. Keep one row.");
      }
      add(rows.text(valueColumn), rows);
      labels.add(label);
      numbered &= Numbers.digits(label) == labels.size();
    }
    return assignment(numbered ? List.of() : labels);
  }

  private Assignment bare() {
    var lines = Lines.ofNumbers(source);
    if (!lines.nextNumeric()) {
      // A string of bits may be too long to count as a number.
      lines = Lines.ofNumbers(source);
      lines.next();
    }
    do {
      String word = lines.text(0);
      if (lines.size() == 1 && values.isEmpty() && word.matches("[01]{2,}+")) {
        word.chars().forEach(bit -> values.add(BITS.get(bit - '0')));
        spelled = true;
        continue;
      }
      for (int cell = 0; cell < lines.size(); cell++) {
        add(lines.text(cell), lines);
      }
    } while (lines.next());
    return assignment(List.of());
  }

  private void add(String cell, Rows row) {
    double value = value(cell);
    if (!Double.isFinite(value)) {
      throw row.error(
          Quote.of(cell)
              + " is not a variable's value. A solution holds numbers, each perhaps after a label.");
    }
    values.add(value == 0 || value == 1 ? BITS.get((int) value) : Double.valueOf(value));
  }

  /** Gives the numbers, and bits too where the numbers are 0 and 1 or ±1. */
  private Assignment assignment(List<String> labels) {
    var bits = new StringBuilder();
    if (values.stream().allMatch(value -> value == 0 || value == 1)
        || values.stream().allMatch(value -> Math.abs(value) == 1)) {
      values.forEach(value -> bits.append(value == 1 ? '1' : '0'));
    }
    return new Assignment(bits.toString(), labels, spelled ? List.of() : values);
  }

  private static double value(String cell) {
    return cell.equalsIgnoreCase("true")
        ? 1
        : cell.equalsIgnoreCase("false") ? 0 : Numbers.parse(cell);
  }
}
