package org.neurosa.formats.reader;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.neurosa.Option;
import org.neurosa.formats.text.Quote;
import org.neurosa.formats.text.Rows;
import org.neurosa.formats.text.Table;

/** A dense square matrix, with or without labels. An empty cell is 0, and 0 is no edge. */
final class MatrixFormat implements Format {
  private static final String OTHERWISE =
      " If this is a list, pass "
          + Option.FORMAT.mention("edges")
          + " or "
          + Option.FORMAT.mention("adjlist")
          + ".";

  @Override
  public List<String> names() {
    return List.of("matrix", "dense", "csv", "tsv");
  }

  @Override
  public boolean recognises(Input input) {
    return input.options().weightColumn() == null
        && !input.table().sample().isEmpty()
        && new MatrixLayout(input).isLikely();
  }

  @Override
  public ParsedProblem read(Input input) {
    if (input.table().sample().isEmpty()) {
      throw input.source().error(1, "the matrix is empty.");
    }
    var layout = new MatrixLayout(input);
    int size = layout.size();
    ParsedProblem parsed = ParsedProblem.ofGraphOrModel(input);
    int[] variableOfRow = declare(input, layout, parsed);
    Rows rows = input.table().rows(layout.skipped());
    int count = 0;
    for (; rows.next(); count++) {
      if (count == size) {
        throw rows.error(
            "the matrix has " + size + " columns, so this row is one too many." + OTHERWISE);
      }
      readRow(rows, layout, variableOfRow[count], parsed);
    }
    if (count < size) {
      throw rows.error(
          "the matrix has "
              + size
              + " columns but "
              + Diagnostics.count(count, "row", "rows")
              + ", so it may be cut short."
              + OTHERWISE);
    }
    if (layout.isAmbiguous()) {
      parsed
          .diagnostics()
          .note(
              "so small a table may also be an edge list (" + Option.FORMAT.mention("edges") + ")");
    }
    return parsed;
  }

  /** Declares the variables, and returns each row's. */
  private static int[] declare(Input input, MatrixLayout layout, ParsedProblem parsed) {
    Variables variables = parsed.variables();
    List<String> columns = layout.columnLabels();
    int[] variableOfRow = new int[layout.size()];
    Arrays.setAll(variableOfRow, row -> row);
    for (String label : columns) {
      variables.addNew(label, layout.line());
    }
    if (layout.firstColumn() == 0 || layout.numbersItsRows()) {
      if (columns.isEmpty()) {
        variables.declare(layout.size(), 0, 1, layout.line());
      }
      return variableOfRow;
    }
    var taken = new BitSet();
    String mismatch = "";
    Rows rows = input.table().rows(layout.skipped());
    for (int row = 0; row < layout.size() && rows.next(); row++) {
      String label = Table.composed(rows.text(0));
      if (columns.isEmpty()) {
        variables.addNew(label, rows.line());
      } else if (variables.has(label)) {
        variableOfRow[row] = variables.labelled(label, rows.line());
      } else if (mismatch.isEmpty()) {
        mismatch =
            "row " + Quote.of(label) + " is taken to be column " + Quote.of(columns.get(row)) + ".";
      }
      if (taken.get(variableOfRow[row])) {
        throw rows.error(
            "the row " + Quote.of(label) + " clashes with an earlier one. Label rows as columns.");
      }
      taken.set(variableOfRow[row]);
    }
    if (variables.count() < layout.size()) {
      throw rows.error(
          "the matrix has fewer rows than its " + layout.size() + " columns." + OTHERWISE);
    }
    if (!mismatch.isEmpty()) {
      parsed.diagnostics().warn("the labels of rows and columns differ: " + mismatch);
    }
    return variableOfRow;
  }

  private static void readRow(Rows row, MatrixLayout layout, int variable, ParsedProblem parsed) {
    int end = layout.firstColumn() + layout.size();
    int cells = row.size();
    while (cells > end && row.text(cells - 1).isEmpty()) {
      cells--;
    }
    if (cells != end) {
      throw row.error(
          "this row has "
              + Diagnostics.count(cells - layout.firstColumn(), "value", "values")
              + ", but the matrix has "
              + layout.size()
              + " columns. Fill in or remove values."
              + OTHERWISE);
    }
    for (int cell = layout.firstColumn(); cell < end; cell++) {
      double value =
          row.digits(cell) == 0 || MatrixLayout.isBlank(row.text(cell)) ? 0 : row.value(cell);
      if (value != 0) {
        parsed.entry(variable, cell - layout.firstColumn(), value, row.line());
      }
    }
  }
}
