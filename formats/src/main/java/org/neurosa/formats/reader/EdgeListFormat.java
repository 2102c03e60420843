package org.neurosa.formats.reader;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.neurosa.Option;
import org.neurosa.formats.text.Numbers;
import org.neurosa.formats.text.Quote;
import org.neurosa.formats.text.Rows;
import org.neurosa.formats.text.Table;

/** One edge a row, between labels, with no counts: SNAP lists, CSV and TSV. */
final class EdgeListFormat implements Format {
  /** The two differ only where a first row could be a header as well as an edge. */
  static final Format CSV = new EdgeListFormat(true, List.of("csv", "tsv"));

  static final Format PLAIN = new EdgeListFormat(false, List.of("edges", "edgelist", "snap"));

  private static final Pattern SNAP_COUNTS =
      Pattern.compile("(?m)^# Nodes: \\d++ Edges: (\\d{1,18})");

  private static final Pattern DOT =
      Pattern.compile("(?:strict\\s++)?(?:di)?graph\\b[^\\n,;{]*+\\s*+\\{");
  private static final Pattern NESTED_DICT = Pattern.compile("\\{[^:\\n]{1,200}+:\\h*+[\\[{(]");

  private final boolean headed;
  private final List<String> names;

  private EdgeListFormat(boolean headed, List<String> names) {
    this.headed = headed;
    this.names = names;
  }

  @Override
  public List<String> names() {
    return names;
  }

  @Override
  public boolean recognises(Input input) {
    return input.table().isDelimited() == headed;
  }

  @Override
  public ParsedProblem read(Input input) {
    refuseOtherNotations(input);
    Table table = input.table();
    if (table.sample().isEmpty()) {
      throw input.source().error(1, "the file is empty but for comments and separators.");
    }
    var columns = new EdgeColumns(input, headed);
    requireEdges(input, columns);
    columns.refuseSplitLabels();
    int weight = columns.weight();
    ParsedProblem parsed =
        weight == EdgeColumns.NONE
            ? ParsedProblem.ofGraph(input)
            : ParsedProblem.ofGraphOrModel(input);
    parsed.usesWeightColumn();
    parsed.variables().sortIfNumeric();
    columns.describe(weight, parsed.diagnostics());
    if (columns.skipped() == 0 && new MatrixLayout(input).isAmbiguous()) {
      parsed
          .diagnostics()
          .note("so small a table may also be a matrix (" + Option.FORMAT.mention("matrix") + ")");
    }
    var ends = new EdgeEnds(parsed, columns.hasNumericEnds());
    Rows rows = table.rows(columns.skipped());
    long count = 0;
    for (; rows.next(); count++) {
      checkWidth(rows, columns, table.isDelimited());
      int from = ends.variable(rows, columns.ends().from());
      int to = ends.variable(rows, columns.ends().to());
      if (weight == EdgeColumns.NONE) {
        parsed.entry(from, to, rows.line());
      } else {
        parsed.entry(from, to, rows.value(weight), rows.line());
      }
    }
    Matcher snap = SNAP_COUNTS.matcher(input.source().head());
    if (snap.find()) {
      parsed.diagnostics().warnIfFewerEdges(count, Long.parseLong(snap.group(1)));
    }
    SkippedLines.warnAboutTitles(columns.titles(), parsed);
    if (!table.isDelimited()) {
      SkippedLines.warnAboutComments(
          input.source(), line -> SkippedLines.words(line).size() == columns.width(), parsed);
    }
    SimilarLabels.warn(parsed.variables(), parsed.diagnostics());
    if (table.lastCommentLikeRow() >= columns.data().get(0).line()) {
      parsed
          .diagnostics()
          .warn(
              "line "
                  + table.lastCommentLikeRow()
                  + " starts like a comment but has all the columns, so it is read as an edge."
                  + " A comment needs a space after its mark.");
    }
    return parsed;
  }

  private static void refuseOtherNotations(Input input) {
    String head = input.source().head();
    boolean dot = DOT.matcher(head).lookingAt();
    if (dot || NESTED_DICT.matcher(head).lookingAt()) {
      throw input
          .source()
          .error(
              input.source().lineInHead(0),
              dot
                  ? "this is a Graphviz file. Convert it with gv2gml."
                  : "this is a printed dict of neighbours. Save it with"
                      + " networkx.write_gml(networkx.Graph(neighbours), file).");
    }
  }

  /** This format takes what no other wants, so it has to tell edges from any other text. */
  private static void requireEdges(Input input, EdgeColumns columns) {
    Table.Row top = columns.top();
    boolean words = !input.table().isDelimited() && input.options().format() == null;
    boolean prose =
        words
            && columns.data().stream()
                .allMatch(row -> row.cells().stream().noneMatch(Numbers::isNumber))
            && (columns.data().size() == 1 || columns.width() > 3);
    if (columns.width() < 2 || prose) {
      throw input
          .source()
          .error(
              top.line(),
              Quote.of(String.join(" ", top.cells()))
                  + " does not start a problem in any known format. Pass "
                  + Option.FORMAT.mention()
                  + " with one of: "
                  + String.join(", ", Formats.names())
                  + ".");
    }
    if (columns.lacksSecondEnd()) {
      throw input
          .source()
          .error(
              top.line(),
              "an edge list needs two columns of labels, but this table has labels and values."
                  + " Check that it is the problem, and not a solution.");
    }
    if (columns.data().isEmpty()) {
      throw input
          .source()
          .error(
              top.line(),
              "the table is empty below its header. If this line is an edge, pass "
                  + Option.FORMAT.mention("edges")
                  + ".");
    }
  }

  /** With a delimiter, a row may leave out cells at its end. Without, nothing marks a gap. */
  private static void checkWidth(Rows row, EdgeColumns columns, boolean delimited) {
    int size = row.size();
    while (size > 0 && delimited && row.text(size - 1).isEmpty()) {
      size--;
    }
    if (size > columns.width() || (size < columns.width() && !delimited)) {
      throw row.error(
          "this row has "
              + Diagnostics.count(size, "value", "values")
              + ", but line "
              + columns.top().line()
              + " has "
              + columns.width()
              + ". Correct one of them, and put quotes around a value that holds "
              + (delimited ? "a separator." : "spaces or starts with '#'.")
              + " For an adjacency list, pass "
              + Option.FORMAT.mention("adjlist")
              + ".");
    }
  }
}
