package org.neurosa.formats.reader;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.neurosa.Domain;
import org.neurosa.Polynomial;
import org.neurosa.ProblemKind;
import org.neurosa.formats.text.Numbers;
import org.neurosa.formats.text.Quote;

/** Reads one MPS file. */
final class MpsReader {
  private static final Set<String> SECTIONS =
      Set.of(
          "NAME",
          "OBJSENSE",
          "OBJNAME",
          "ROWS",
          "LAZYCONS",
          "USERCUTS",
          "COLUMNS",
          "RHS",
          "RANGES",
          "BOUNDS",
          "QUADOBJ",
          "QMATRIX",
          "QSECTION",
          "QCMATRIX",
          "SOS",
          "SETS",
          "INDICATORS",
          "ENDATA");

  /** What an entry is, in each section that cannot be solved. */
  private static final Map<String, String> UNSUPPORTED =
      Map.of(
          "GENCONS", "the general constraint",
          "PWLOBJ", "the piecewise-linear objective",
          "CSECTION", "the cone",
          "SCENARIOS", "the scenario");

  private static final String USE_ROWS = "Write it as rows over binary variables.";

  /** PuLP gives the sense in a comment alone. */
  private static final Pattern MAXIMIZE_COMMENT = Pattern.compile("(?im)^\\*SENSE:\\h*+Max");

  /** A row, whose parts come in several sections. */
  private static final class OpenRow {
    private final char type;
    private final int line;
    private final Polynomial.Builder terms = Polynomial.builder();
    private ParsedModel.Sum sum = terms::add;
    private double side;
    private double range = Double.NaN;
    private int literal;
    private int indicatorLine;

    OpenRow(char type, int line) {
      this.type = type;
      this.line = line;
    }
  }

  private final MpsLines lines;
  private final ParsedModel model;
  private final ModelVariables variables;
  private final MpsSets sets;
  private final LabelIndex rowNames = new LabelIndex();
  private final List<OpenRow> rows = new ArrayList<>();
  private final Map<String, String> firstSets = new HashMap<>();
  private final BitSet hasLower = new BitSet();
  private String section = "NAME";
  private String objectiveName = "";
  private @Nullable OpenRow objective;
  private ParsedModel.Sum quadratic;
  private boolean integers;
  private boolean maximize;

  MpsReader(Input input, MpsLines lines) {
    this.lines = lines;
    model = new ParsedModel(input, ProblemKind.MODEL, 1);
    variables = model.variables();
    sets = new MpsSets(lines, model);
    lines.keepNames(word -> variables.has(word) || rowNames.find(word) != LabelIndex.ABSENT);
    quadratic = model.objective();
    maximize = MAXIMIZE_COMMENT.matcher(input.source().head()).find();
  }

  ParsedModel read() {
    while (!section.equals("ENDATA")) {
      if (!lines.next()) {
        throw lines.error(
            "the file ends without ENDATA. It may be cut short; if not, add that line.");
      } else if (isHeader()) {
        openSection();
      } else {
        readEntry();
      }
    }
    // MIPLIB 3 lists priorities for branching there, which are no part of the model.
    if (lines.next() && !lines.keyword(0).equals("IMPORTANCES")) {
      throw lines.error("text follows ENDATA. Move it above that line, or start it with '*'.");
    }
    if (maximize) {
      model.builder().maximize();
    }
    addRows();
    applyDefaultBounds();
    return model;
  }

  private boolean isHeader() {
    if (lines.size() > 1 && lines.isIndented() && !rows.isEmpty()) {
      return false;
    }
    String word = lines.keyword(0);
    boolean fits =
        lines.size() <= 2 || (word.equals("NAME") && rows.isEmpty()) || word.equals("CSECTION");
    return fits && (SECTIONS.contains(word) || UNSUPPORTED.containsKey(word));
  }

  private void openSection() {
    section = lines.keyword(0);
    boolean ofRow = section.equals("QSECTION") || section.equals("QCMATRIX");
    quadratic = ofRow ? row(1).sum : model.objective();
    if (lines.size() == 2 && section.startsWith("OBJ")) {
      readAboutObjective(1);
    }
  }

  private void readEntry() {
    switch (section) {
      case "NAME" ->
          lines.require(false, "a section such as ROWS, or a comment that starts with '*'");
      case "OBJSENSE", "OBJNAME" -> readAboutObjective(0);
      case "ROWS", "LAZYCONS", "USERCUTS" -> readRow();
      case "COLUMNS" -> readColumn();
      case "RHS", "RANGES" -> readSides();
      case "BOUNDS" -> readBound();
      case "QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX" -> readProduct();
      case "SOS", "SETS" -> sets.readEntry();
      case "INDICATORS" -> readIndicator();
      default -> {
        String name = lines.text(lines.size() > 1 && !section.equals("PWLOBJ") ? 1 : 0);
        throw model.unsupported(
            UNSUPPORTED.get(section) + " " + Quote.of(name), USE_ROWS, lines.line());
      }
    }
  }

  private void readAboutObjective(int field) {
    if (section.equals("OBJNAME")) {
      objectiveName = lines.text(field);
    } else {
      lines.require(lines.keyword(field).matches("M(IN|AX)(IMI[SZ]E)?"), "MIN or MAX");
      maximize = lines.keyword(field).startsWith("MAX");
    }
  }

  private void readRow() {
    String type = lines.keyword(0);
    if (type.equals("N") && lines.size() == 6) {
      throw model.unsupported(
          "the multi-objective " + Quote.of(lines.text(1)),
          "Add the objectives up, with weights.",
          lines.line());
    }
    boolean lazy = section.equals("LAZYCONS") && lines.size() == 3;
    lines.require(
        (lines.size() == 2 || lazy) && type.length() == 1 && "NLGE".contains(type),
        "N, L, G or E, and a row's name");
    String name = lines.text(1);
    if (rowNames.find(name) != LabelIndex.ABSENT) {
      throw lines.error("the row " + Quote.of(name) + " occurs twice. Rename one of them.");
    }
    if ((rows.size() & 0xFFF) == 0xFFF) {
      model.checkSize(rows.size(), 0, lines.line());
    }
    var row = new OpenRow(type.charAt(0), lines.line());
    rowNames.index(name);
    rows.add(row);
    if (row.type == 'N'
        && objective == null
        && (objectiveName.isEmpty() || objectiveName.equals(name))) {
      objective = row;
      row.sum = model.objective();
    } else if (row.type == 'N') {
      model
          .diagnostics()
          .warnOnce(
              "the row %s on line %s has the type N but is not the objective, and is ignored."
                  .formatted(Quote.of(name), lines.line()),
              "such rows");
    }
  }

  private void readColumn() {
    if (lines.size() >= 3 && lines.text(lines.size() - 2).equals("'MARKER'")) {
      String marker = lines.keyword(lines.size() - 1);
      if (marker.equals("'SOSORG'") || marker.equals("'SOSEND'")) {
        sets.readMarker(marker.equals("'SOSORG'"));
        return;
      }
      integers = marker.equals("'INTORG'");
      lines.require(integers || marker.equals("'INTEND'"), "the marker 'INTORG' or 'INTEND'");
      return;
    }
    lines.require(
        lines.size() == 3 || lines.size() == 5, "a column, and one or two rows with their values");
    int known = variables.count();
    int variable = variables.named(lines.text(0), lines.line());
    if (variable == known) {
      sets.add(variable, 0);
    }
    if (integers) {
      variables.get(variable).type = Domain.Type.INTEGER;
    }
    for (int field = 1; field < lines.size(); field += 2) {
      double value = lines.value(field + 1);
      model.term(
          row(field).sum,
          value,
          Numbers.remainder(lines.text(field + 1), value),
          lines.line(),
          variable);
    }
  }

  private void readSides() {
    lines.require(lines.size() >= 2 && lines.size() <= 5, "one or two rows with their values");
    if (lines.size() % 2 == 1 && !isFirstSet(lines.text(0))) {
      return;
    }
    for (int field = lines.size() % 2; field < lines.size(); field += 2) {
      OpenRow row = row(field);
      double value = lines.value(field + 1);
      if (section.equals("RANGES")) {
        row.range = ParsedModel.bound(value);
      } else if (row.type == 'N') {
        model.term(row.sum, -value, 0, lines.line());
      } else {
        row.side = ParsedModel.bound(value);
        model.term(row.sum, 0, -Numbers.remainder(lines.text(field + 1), row.side), lines.line());
      }
    }
  }

  /** A file may hold several sets of sides or bounds to choose from. Solvers take the first. */
  private boolean isFirstSet(String name) {
    boolean first = firstSets.computeIfAbsent(section, unused -> name).equals(name);
    if (!first) {
      model
          .diagnostics()
          .warnOnce(
              "line %s is ignored: it belongs to %s, and only the first set of %s counts."
                  .formatted(lines.line(), Quote.of(name), section),
              "such lines");
    }
    return first;
  }

  private void readBound() {
    String type = lines.keyword(0);
    boolean semi = type.equals("SC") || type.equals("SI");
    boolean valued =
        semi
            ? lines.size() == 4 || (lines.size() == 3 && !variables.has(lines.text(2)))
            : !(type.equals("FR") || type.equals("MI") || type.equals("PL") || type.equals("BV"));
    boolean inSet =
        lines.size() == 4
            || (lines.size() == 3
                && !valued
                && (variables.has(lines.text(2)) || !variables.has(lines.text(1))));
    int field = inSet ? 2 : 1;
    lines.require(
        lines.size() >= (valued ? 3 : 2) && lines.size() <= 4, "a bound such as 'UP BND x 5'");
    if (inSet && !isFirstSet(lines.text(1))) {
      return;
    }
    // Some tools leave a column out of COLUMNS if it has no entry there.
    int variable = variables.named(lines.text(field), lines.line());
    ModelVariables.Declaration declared = variables.get(variable);
    double value = valued ? ParsedModel.bound(lines.value(field + 1)) : 0;
    double lower = declared.lower;
    double upper = declared.upper;
    switch (type) {
      case "UP", "UI" -> upper = value;
      case "LO", "LI" -> lower = value;
      case "FX" -> lower = upper = value;
      case "MI" -> lower = Double.NEGATIVE_INFINITY;
      case "PL" -> upper = Double.POSITIVE_INFINITY;
      case "FR" -> {
        lower = Double.NEGATIVE_INFINITY;
        upper = Double.POSITIVE_INFINITY;
      }
      case "SC", "SI" -> upper = valued ? value : Double.POSITIVE_INFINITY;
      case "BV" -> declared.binary = true;
      default ->
          lines.require(false, "one of the bounds UP, LO, FX, FR, MI, PL, BV, LI, UI, SC and SI");
    }
    declared.semi |= semi;
    if (type.equals("UI") || type.equals("LI") || type.equals("SI")) {
      declared.type = Domain.Type.INTEGER;
    }
    if (!type.startsWith("U") && !type.equals("PL") && !semi) {
      hasLower.set(variable);
    }
    declared.bound(lower, upper, lines.line());
  }

  private void readIndicator() {
    lines.require(lines.size() == 4 && lines.keyword(0).equals("IF"), "'IF row column 1'");
    OpenRow row = row(1);
    double value = lines.value(3);
    lines.require(
        (value == 0 || value == 1) && row.type != 'N' && row.indicatorLine == 0,
        "the value 0 or 1, for a constraint that has no indicator yet");
    int variable = variables.named(lines.text(2), lines.line());
    row.literal = value == 1 ? variable : Polynomial.not(variable);
    row.indicatorLine = lines.line();
  }

  /** The objective is half of xᵀQx, and QUADOBJ and QSECTION list one triangle of Q. */
  private void readProduct() {
    lines.require(lines.size() == 3, "two columns and a value");
    int first = variables.named(lines.text(0), lines.line());
    int second = variables.named(lines.text(1), lines.line());
    boolean whole = section.equals("QCMATRIX") || (!section.equals("QMATRIX") && first != second);
    model.term(quadratic, lines.value(2) / (whole ? 1 : 2), 0, lines.line(), first, second);
  }

  private OpenRow row(int field) {
    int position = rowNames.find(lines.text(field));
    if (position == LabelIndex.ABSENT) {
      throw lines.error(
          "the row "
              + Quote.of(lines.text(field))
              + " is not in ROWS. Add it there, or correct its name.");
    }
    return rows.get(position);
  }

  private void addRows() {
    if (objective == null && !objectiveName.isEmpty()) {
      throw lines.error(
          "OBJNAME names "
              + Quote.of(objectiveName)
              + ", which is no row of the type N. Correct it.");
    }
    for (int r = 0; r < rows.size(); r++) {
      OpenRow row = rows.get(r);
      double open = row.type == 'E' ? 0 : Double.POSITIVE_INFINITY;
      double width = Double.isNaN(row.range) ? open : Math.abs(row.range);
      boolean down = row.type == 'L' || (row.type == 'E' && row.range < 0);
      double far =
          Double.isInfinite(width) ? (down ? -width : width) : row.side + (down ? -width : width);
      double lower = down ? far : row.side;
      double upper = down ? row.side : far;
      if (row.indicatorLine > 0) {
        model.indicator(row.literal, rowNames.get(r), row.terms, lower, upper, row.indicatorLine);
      } else if (row.type != 'N') {
        model.row(rowNames.get(r), row.terms, lower, upper, row.line);
      }
    }
  }

  /** Applies the two defaults of MPS that a reader of LP would not expect. */
  private void applyDefaultBounds() {
    int binaries = 0;
    for (int v = 0; v < variables.count(); v++) {
      ModelVariables.Declaration declared = variables.get(v);
      if (declared.type == Domain.Type.INTEGER && !declared.hasBounds()) {
        declared.binary = true;
        binaries++;
      } else if (declared.upper < 0 && !hasLower.get(v)) {
        declared.lower = Double.NEGATIVE_INFINITY;
        model
            .diagnostics()
            .warnOnce(
                "the column of line %s has a negative upper bound, so its lower bound is taken to be -infinity and not 0."
                    .formatted(variables.line(v)),
                "such columns");
      }
    }
    if (binaries > 0) {
      model.diagnostics().note("an integer column with no bounds is binary");
    }
  }
}
