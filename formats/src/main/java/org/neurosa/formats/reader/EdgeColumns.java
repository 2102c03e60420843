package org.neurosa.formats.reader;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.neurosa.InvalidInputException;
import org.neurosa.Option;
import org.neurosa.formats.reader.ColumnNames.Ends;
import org.neurosa.formats.text.FileLimits;
import org.neurosa.formats.text.Numbers;
import org.neurosa.formats.text.Quote;
import org.neurosa.formats.text.Table;
import org.neurosa.formats.text.Table.Row;

/** Works out, from a table's first rows, where its edges start and what each column holds. */
final class EdgeColumns {
  static final int NONE = -1;

  /** What was meant as a number, so that it is refused and its column not passed over. */
  private static final Pattern FAULTY_NUMBER =
      Pattern.compile(
          "(?i)[-+]?(nan|inf|infinity|n/?a|null|#.*|\\p{Sc}?\\h?-?\\d[\\d.,'\\h]*+\\D*+)");

  /** What a column may hold throughout without being an end. */
  private static final Set<String> FILLERS = Set.of("", "-", "--", "->", "<->", "→");

  private final Input input;
  private final Table table;
  private final int titles;
  private final Row top;
  private final boolean hasHeader;
  private final boolean headerIsGuessed;
  private final boolean headerIsKnown;
  private final List<Row> data;
  private final int width;
  private final Ends ends;

  /** Takes a first row of text that nothing else explains for a header if {@code headed}. */
  EdgeColumns(Input input, boolean headed) {
    this.input = input;
    this.table = input.table();
    List<Row> sample = table.sample();
    titles = countTitles(table);
    top = sample.get(titles);
    List<Row> below = sample.subList(titles + 1, sample.size());
    headerIsKnown =
        ColumnNames.ends(top).isPresent() || top.cells().stream().anyMatch(ColumnNames::isWeight);
    boolean surelyHeader = ColumnNames.ends(top).isPresent() || namesNumbers(top, below);
    headerIsGuessed =
        !surelyHeader && top.cells().stream().noneMatch(Numbers::isNumber) && !recurs(top, below);
    hasHeader = surelyHeader || (headerIsGuessed && headed);
    data = hasHeader ? below : sample.subList(titles, sample.size());
    width = Math.max(top.used(), table.isDelimited() ? top.cells().size() : 0);
    ends =
        hasHeader
            ? ColumnNames.ends(top).or(() -> ColumnNames.letters(top)).orElseGet(this::guessEnds)
            : guessEnds();
  }

  /** Returns the number of rows above the first edge. */
  int skipped() {
    return titles + (hasHeader ? 1 : 0);
  }

  /** Returns the rows above the first edge that no header sets apart from it. */
  List<SkippedLines.Line> titles() {
    return table.sample().stream()
        .limit(hasHeader ? 0 : titles)
        .map(row -> new SkippedLines.Line(row.line(), String.join(" ", row.cells()).strip()))
        .toList();
  }

  int width() {
    return width;
  }

  Ends ends() {
    return ends;
  }

  /** Returns whether the header offers nothing but values for an edge's second end. */
  boolean lacksSecondEnd() {
    return hasHeader && ColumnNames.isWeight(top.cell(ends.to()));
  }

  Row top() {
    return top;
  }

  List<Row> data() {
    return data;
  }

  /** Returns whether the ends are whole numbers, however they are spelled. */
  boolean hasNumericEnds() {
    return data.stream()
        .flatMap(row -> List.of(row.cell(ends.from()), row.cell(ends.to())).stream())
        .allMatch(cell -> Numbers.isNatural(Numbers.parse(cell)));
  }

  /** Words between the first two and a number, as in "New York Boston 3", are parts of labels. */
  void refuseSplitLabels() {
    boolean told = input.options().format() != null || input.options().weightColumn() != null;
    int third = ends.to() + 1;
    if (!told
        && !hasHeader
        && !table.isDelimited()
        && !hasNumericEnds()
        && third < width - 1
        && holdsText(third)
        && isNumeric(width - 1, data)) {
      throw input
          .source()
          .error(
              top.line(),
              ("%s has more than two words before its number, so the labels seem to hold"
                      + " spaces. Put quotes around them, or separate the columns with commas. If"
                      + " the first two words are the ends, pass "
                      + Option.FORMAT.mention("edges")
                      + ".")
                  .formatted(Quote.of(String.join(" ", top.cells()))));
    }
  }

  /** Returns the column of the weights, or {@link #NONE}. */
  int weight() {
    String chosen = input.options().weightColumn();
    if (input.ignoresWeights()) {
      return NONE;
    }
    List<Integer> others = IntStream.range(0, width).filter(c -> !isEnd(c)).boxed().toList();
    if (chosen != null) {
      return others.stream()
          .filter(c -> hasHeader && top.cell(c).equalsIgnoreCase(chosen.strip()))
          .findFirst()
          .or(() -> others.stream().filter(c -> c + 1 == Numbers.digits(chosen)).findFirst())
          .orElseThrow(() -> choose("there is no weight column " + Quote.of(chosen), others));
    }
    var numeric = new ArrayList<Integer>();
    for (int column : others) {
      if (hasHeader && ColumnNames.plain(top.cell(column)).equals("weight")) {
        return column;
      }
      if (isNumeric(column, data) && !isSerial(column)) {
        numeric.add(column);
      }
    }
    if (numeric.size() > 1) {
      throw choose("several columns could be the weight", numeric);
    }
    return numeric.isEmpty() ? NONE : numeric.get(0);
  }

  void describe(int weight, Diagnostics diagnostics) {
    if (titles > 0) {
      diagnostics.note("the text above line " + top.line() + " is a title");
    }
    if (headerIsGuessed) {
      diagnostics.note(
          "line "
              + top.line()
              + (hasHeader
                  ? " is a header (" + Option.FORMAT.mention("edges") + ")"
                  : " is an edge (" + Option.FORMAT.mention("csv") + ")"));
    }
    if (hasHeader) {
      diagnostics.note("ends in columns " + name(ends.from()) + " and " + name(ends.to()));
    }
    if (weight != NONE) {
      diagnostics.note(
          "weights in column " + name(weight) + " (" + Option.WEIGHT_COLUMN.mention() + ")");
    } else if (input.usesEdgeWeights()) {
      diagnostics.note(
          "every edge weighs 1" + (width > 2 ? " (" + Option.WEIGHT_COLUMN.mention() + ")" : ""));
    }
    warnAboutHeader(diagnostics);
    warnAboutUnusedColumns(weight, diagnostics);
  }

  private void warnAboutHeader(Diagnostics diagnostics) {
    if (!hasHeader || headerIsKnown) {
      return;
    }
    String row = Quote.of(String.join(", ", top.cells()));
    if (!headerIsGuessed && recurs(top, data)) {
      diagnostics.warn(
          ("line %s, %s, is taken for a header, but names a vertex. If it is an edge,"
                  + " write its weight as a number.")
              .formatted(top.line(), row));
    } else if (headerIsGuessed && input.options().format() == null && !hasNumericEnds()) {
      diagnostics.warn(
          "line %s, %s, is taken for a header. If it is an edge, choose the format edges."
              .formatted(top.line(), row));
    }
  }

  /** Under a header, a column of text says for itself that it is a remark. */
  private void warnAboutUnusedColumns(int weight, Diagnostics diagnostics) {
    boolean chosen = input.options().weightColumn() != null;
    if (chosen && !input.usesEdgeWeights() && !input.wantsNoWeights()) {
      diagnostics.warn(
          ("the weight column has no effect: %s ignores edge weights, and an edge list has"
                  + " no vertex weights.")
              .formatted(input.kind()));
    }
    List<String> unused =
        IntStream.range(0, chosen ? 0 : width)
            .filter(c -> !isEnd(c) && c != weight && !isSerial(c))
            .filter(c -> isNumeric(c, data) ? !holdsOnlyOnes(c) : !hasHeader && holdsText(c))
            .limit(8)
            .mapToObj(this::name)
            .toList();
    if (!unused.isEmpty()) {
      diagnostics.warn(
          (unused.size() == 1 ? "column %s is ignored%s." : "the columns %s are ignored%s.")
                  .formatted(
                      String.join(", ", unused),
                      !input.usesEdgeWeights()
                          ? ", as " + input.kind() + " has no edge weights"
                          : "")
              + (hasHeader || table.isDelimited() || hasNumericEnds()
                  ? ""
                  : " If labels hold spaces, put quotes around them."));
    }
  }

  private boolean holdsOnlyOnes(int column) {
    return data.stream().allMatch(row -> Numbers.parse(row.cell(column)) == 1);
  }

  private boolean holdsText(int column) {
    return !isNumeric(column, data)
        && data.stream().anyMatch(row -> !FILLERS.contains(row.cell(column)));
  }

  String name(int column) {
    return hasHeader && !top.cell(column).isEmpty()
        ? Quote.of(top.cell(column))
        : Integer.toString(column + 1);
  }

  /** A title is a row of another shape that could not be a faulty edge. */
  private static int countTitles(Table table) {
    List<Row> sample = table.sample();
    int most = Math.min(FileLimits.TITLE_LINES, sample.size() - 1);
    for (int row = 0; row <= most; row++) {
      Row candidate = sample.get(row);
      List<Row> below = sample.subList(row + 1, sample.size());
      // Prose such as "flights from here to there" has the words of a header, but not its width.
      boolean fits = table.isDelimited() || candidate.used() == table.usual(Row::used);
      if (fits
          && ColumnNames.ends(candidate).isPresent()
          && (row == 0 || !recurs(candidate, below))) {
        return row;
      }
    }
    int used = table.usual(Row::used);
    int titles = 0;
    for (; titles < most; titles++) {
      Row row = sample.get(titles);
      List<Row> below = sample.subList(titles + 1, sample.size());
      boolean odd = row.used() < used || (row.used() > used && !table.isDelimited());
      boolean entry =
          Numbers.isNumber(row.cell(0))
              && (row.used() <= used + 1 || Numbers.isNumber(row.cell(1)));
      if (!(odd || isProseAboveNumbers(row, below))
          || entry
          || (row.used() > 1 && row.used() <= used + 1 && recurs(row, below))) {
        break;
      }
    }
    return titles;
  }

  /** A title such as "Roads of 2024" has the shape of an edge, but not between numbers. */
  private static boolean isProseAboveNumbers(Row row, List<Row> below) {
    return !Numbers.isNumber(row.cell(1))
        && row.cells().stream().anyMatch(Numbers::isNumber)
        && below.stream().flatMap(other -> other.cells().stream()).allMatch(Numbers::isNumber);
  }

  /** Returns whether a row has a word above a column of numbers, and no number of its own. */
  private static boolean namesNumbers(Row row, List<Row> below) {
    return row.cells().stream().noneMatch(Numbers::isNumber)
        && IntStream.range(0, row.used())
            .anyMatch(
                c ->
                    !isMeantAsNumber(row.cell(c)) && !row.cell(c).isEmpty() && isNumeric(c, below));
  }

  /** Returns whether one of a row's first two cells is the end of a later edge. */
  private static boolean recurs(Row row, List<Row> below) {
    for (Row other : below) {
      for (int column = 0; column < 2; column++) {
        String cell = other.cell(column);
        if (!cell.isEmpty() && (cell.equals(row.cell(0)) || cell.equals(row.cell(1)))) {
          return true;
        }
      }
    }
    return false;
  }

  private static boolean isNumeric(int column, List<Row> rows) {
    List<String> cells =
        rows.stream().map(row -> row.cell(column)).filter(cell -> !cell.isEmpty()).toList();
    long numbers = cells.stream().filter(EdgeColumns::isMeantAsNumber).count();
    return numbers > 0 && 2 * numbers >= cells.size();
  }

  private static boolean isMeantAsNumber(String cell) {
    return Numbers.isNumber(cell) || FAULTY_NUMBER.matcher(cell).matches();
  }

  /** The first two columns, leaving aside one that numbers the rows or holds the weights. */
  private Ends guessEnds() {
    int[] likely =
        IntStream.range(0, width)
            .filter(c -> data.stream().anyMatch(row -> !FILLERS.contains(row.cell(c))))
            .filter(c -> !isSerial(c) && !(hasHeader && ColumnNames.isWeight(top.cell(c))))
            .limit(3)
            .toArray();
    if (likely.length < 2) {
      return new Ends(0, 1);
    }
    boolean weightFirst =
        hasHeader
            && likely.length == 3
            && isNumeric(likely[0], data)
            && !isNumeric(likely[1], data)
            && !isNumeric(likely[2], data);
    return weightFirst ? new Ends(likely[1], likely[2]) : new Ends(likely[0], likely[1]);
  }

  private boolean isSerial(int column) {
    if (!hasHeader || !ColumnNames.isSerial(top.cell(column))) {
      return false;
    }
    if (top.cell(column).isEmpty()) {
      return column == 0;
    }
    if (column > 0 || width > 3) {
      return true;
    }
    // A first column named like an index may still hold vertices, unless its cells are consecutive
    // numbers.
    int first = data.isEmpty() ? 0 : Numbers.digits(data.get(0).cell(0));
    return width == 3
        && !ColumnNames.isWeight(top.cell(2))
        && IntStream.range(0, data.size())
            .allMatch(row -> Numbers.digits(data.get(row).cell(0)) == first + row);
  }

  private boolean isEnd(int column) {
    return column == ends.from() || column == ends.to();
  }

  private InvalidInputException choose(String cause, List<Integer> columns) {
    var names = new ArrayList<>(columns.stream().limit(8).map(this::name).toList());
    names.add("none");
    return input
        .source()
        .error(
            top.line(),
            cause
                + ". Pass "
                + Option.WEIGHT_COLUMN.mention()
                + " with one of: "
                + String.join(", ", names)
                + ".");
  }
}
