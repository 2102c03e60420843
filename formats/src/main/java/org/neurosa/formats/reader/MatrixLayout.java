package org.neurosa.formats.reader;

import java.util.HashSet;
import java.util.List;
import java.util.stream.IntStream;
import org.neurosa.formats.text.FileLimits;
import org.neurosa.formats.text.Numbers;
import org.neurosa.formats.text.Table;
import org.neurosa.formats.text.Table.Row;

/** Works out, from a table's first rows, where the cells and labels of a matrix would be. */
final class MatrixLayout {
  private final Input input;
  private final int titles;
  private final Row top;
  private final boolean hasHeader;
  private final List<Row> data;
  private final boolean hasRowNumbers;
  private final int firstColumn;
  private final int size;
  private final List<String> columnLabels;

  /** The table must have a row. */
  MatrixLayout(Input input) {
    this.input = input;
    List<Row> sample = input.table().sample();
    titles = countTitles(input.table());
    top = sample.get(titles);
    List<Row> below = sample.subList(titles + 1, sample.size());
    boolean numericLabels = hasNumericLabels(top, below);
    hasRowNumbers = !numericLabels && hasRowNumbers(top, below);
    hasHeader = !below.isEmpty() && (numericLabels || hasRowNumbers || namesColumns(top, below));
    data = hasHeader ? below : sample.subList(titles, sample.size());
    int used = data.stream().mapToInt(Row::used).max().orElse(0);
    boolean noCorner = hasHeader && top.used() == used - 1 && !top.cell(0).isEmpty();
    boolean textColumn = 2 * data.stream().filter(row -> isText(row.cell(0))).count() > data.size();
    firstColumn = numericLabels || hasRowNumbers || textColumn || noCorner ? 1 : 0;
    columnLabels =
        hasHeader ? top.cells().subList(noCorner ? 0 : firstColumn, top.used()) : List.of();
    size = hasHeader ? columnLabels.size() : used - firstColumn;
  }

  int skipped() {
    return titles + (hasHeader ? 1 : 0);
  }

  int line() {
    return top.line();
  }

  int size() {
    return size;
  }

  /** Returns 1 if the rows start with a label, else 0. */
  int firstColumn() {
    return firstColumn;
  }

  /** Returns whether the rows are numbered, as R and pandas do it, and only the columns named. */
  boolean numbersItsRows() {
    var labels = new HashSet<>(columnLabels);
    return hasHeader
        && firstColumn == 1
        && rowsCountUp(data)
        && !data.stream().allMatch(row -> labels.contains(row.cell(0)));
  }

  List<String> columnLabels() {
    return columnLabels;
  }

  /** Returns whether this is more likely a matrix, perhaps a faulty one, than an edge list. */
  boolean isLikely() {
    if (size < 1 || !holdsNumbers() || namesEdgeColumns()) {
      return false;
    }
    if (size <= 3 && data.size() > size + 1) {
      return false;
    }
    boolean square = data.size() == size;
    if (hasRowNumbers) {
      return size > 3 || !startsWithIds() || isSmallMatrix();
    }
    if (firstColumn == 1) {
      return hasHeader ? labelsAgree() || (size > 2 && square) : size > 3 || (size > 1 && square);
    }
    if (!startsWithIds()) {
      return size > 1 ? square || !hasHeader || size > 3 : square && !input.kind().isGraph();
    }
    if (size > 3) {
      return square || (size > 4 && (!hasHeader || data.size() < size));
    }
    return square && isSmallMatrix();
  }

  /** Returns whether the table could be an edge list as well as a matrix. */
  boolean isAmbiguous() {
    return (firstColumn == 0 || hasRowNumbers)
        && size > 1
        && size <= 3
        && data.size() == size
        && startsWithIds();
  }

  /** Two or three rows of as many whole numbers: which reading makes more sense? */
  private boolean isSmallMatrix() {
    var pairs = new HashSet<List<Double>>();
    boolean loops = false;
    double highest = 0;
    for (int row = 0; row < size; row++) {
      pairs.add(List.of(value(row, 0), value(row, 1)));
      loops |= value(row, 0) == value(row, 1);
      highest = Math.max(highest, Math.max(value(row, 0), value(row, 1)));
    }
    if (pairs.size() < size) {
      return true;
    }
    if (input.kind().isGraph()) {
      boolean emptyDiagonal = IntStream.range(0, size).allMatch(i -> value(i, i) == 0);
      // A symmetric square is taken for a matrix, except that the edge list of a path, such as 1 2
      // 3, 2 3 4, 3 4 5, is symmetric too.
      boolean path = !loops && (size == 2 || value(1, 1) == value(2, 0));
      return emptyDiagonal || (isSymmetric() && !path);
    }
    return size == 2 || input.table().isDelimited() || highest > size;
  }

  private boolean isSymmetric() {
    return IntStream.range(0, size * size)
        .allMatch(cell -> value(cell / size, cell % size) == value(cell % size, cell / size));
  }

  private double value(int row, int column) {
    return Numbers.parse(data.get(row).cell(firstColumn + column));
  }

  private boolean startsWithIds() {
    long rows =
        data.stream()
            .filter(row -> isId(row.cell(firstColumn)) && isId(row.cell(firstColumn + 1)))
            .count();
    // In a long list, an odd row is that list's fault, and no sign of a matrix.
    return data.size() > size ? 2 * rows > data.size() : rows == data.size();
  }

  private static boolean isId(String cell) {
    return Numbers.isNatural(Numbers.parse(cell)) || isText(cell);
  }

  private boolean holdsNumbers() {
    for (int column = firstColumn; column < firstColumn + Math.min(size, 4); column++) {
      int at = column;
      if (2 * data.stream().filter(row -> isText(row.cell(at))).count() > data.size()) {
        return false;
      }
    }
    return true;
  }

  private boolean namesEdgeColumns() {
    if (input.table().isDelimited()
        && input.table().sample().stream()
            .limit(titles)
            .anyMatch(row -> ColumnNames.ends(row).isPresent())) {
      return true;
    }
    return hasHeader
        && !labelsAgree()
        && (ColumnNames.ends(top).isPresent()
            || (size <= 4 && columnLabels.stream().anyMatch(ColumnNames::isWeight))
            || (size <= 3 && ColumnNames.letters(top).isPresent()));
  }

  private boolean labelsAgree() {
    var labels = new HashSet<>(columnLabels);
    return firstColumn == 1
        && 2 * data.stream().filter(row -> labels.contains(row.cell(0))).count() > data.size();
  }

  /** A title gives the size, or is text of another length, set apart, or above more text. */
  private static int countTitles(Table table) {
    List<Row> sample = table.sample();
    int used = table.usual(Row::used);
    int titles = 0;
    while (titles < Math.min(FileLimits.TITLE_LINES, sample.size() - 1)) {
      Row row = sample.get(titles);
      boolean words = row.cells().stream().anyMatch(MatrixLayout::isText);
      boolean odd = row.used() < used - 1 || row.used() > used + 1 || row.used() == 1;
      boolean apart = sample.get(titles + 1).line() > row.line() + 1 && !table.isDelimited();
      boolean aboveHeader = titles + 2 < sample.size() && isWords(sample.get(titles + 1));
      boolean statesSize = used > 1 && row.used() == 1 && Numbers.digits(row.cell(0)) == used;
      if (!(((odd || apart) && isWords(row)) || (words && aboveHeader) || statesSize)) {
        break;
      }
      titles++;
    }
    return titles;
  }

  /** Returns whether most of a row's cells, after one for its label, are text. */
  private static boolean isWords(Row row) {
    List<String> cells = row.cells().subList(row.used() > 1 ? 1 : 0, row.used());
    long texts = cells.stream().filter(MatrixLayout::isText).count();
    return 2 * texts > cells.stream().filter(cell -> !cell.isEmpty()).count();
  }

  /** A data frame without names numbers its columns from 0. */
  private static boolean namesColumns(Row row, List<Row> below) {
    return isWords(row) || (row.used() > 3 && below.size() == row.used() && countsUp(row, 0, 0));
  }

  /** The first row and column of a symmetric matrix agree too, but its diagonal starts at once. */
  private static boolean hasNumericLabels(Row top, List<Row> below) {
    boolean agree =
        !below.isEmpty()
            && !Numbers.isNumber(top.cell(0))
            && below.size() < top.used()
            && IntStream.range(0, below.size())
                .allMatch(
                    i ->
                        Numbers.isNumber(top.cell(i + 1))
                            && below.get(i).cell(0).equals(top.cell(i + 1)));
    boolean emptyDiagonal =
        top.cell(0).isEmpty()
            && IntStream.range(0, below.size()).allMatch(i -> below.get(i).cell(i + 1).isEmpty());
    return agree
        && (!emptyDiagonal || (top.used() > 3 && (countsUp(top, 1, 0) || countsUp(top, 1, 1))));
  }

  /** A data frame's index has no name. More rows than columns make the table an edge list. */
  private static boolean hasRowNumbers(Row top, List<Row> below) {
    int columns = top.used() - 1;
    boolean emptyDiagonal =
        IntStream.range(0, below.size()).allMatch(i -> below.get(i).cell(i + 1).isEmpty());
    return (top.cell(0).isEmpty() || top.cell(0).equals("Unnamed: 0"))
        && columns > 1
        && (below.size() == columns || (below.size() < columns && columns > 4))
        && rowsCountUp(below)
        && (isWords(top) || !emptyDiagonal);
  }

  private static boolean rowsCountUp(List<Row> rows) {
    double first = rows.isEmpty() ? -1 : Numbers.parse(rows.get(0).cell(0));
    return (first == 0 || first == 1)
        && IntStream.range(0, rows.size())
            .allMatch(row -> Numbers.parse(rows.get(row).cell(0)) == first + row);
  }

  private static boolean countsUp(Row row, int from, int first) {
    return IntStream.range(from, row.used())
        .allMatch(cell -> Numbers.digits(row.cell(cell)) == first + cell - from);
  }

  /** Returns whether a cell is neither a number nor a way to leave one out. */
  static boolean isText(String cell) {
    return !isBlank(cell) && !Numbers.isNumber(cell);
  }

  static boolean isBlank(String cell) {
    return cell.isEmpty() || cell.equals("-") || cell.equals("–") || cell.equals("—");
  }
}
