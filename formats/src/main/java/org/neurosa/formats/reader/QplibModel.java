package org.neurosa.formats.reader;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.neurosa.Domain;
import org.neurosa.Polynomial;
import org.neurosa.ProblemKind;
import org.neurosa.formats.text.Lines;

/** Reads a QPLIB file that has rows or integers. Its type code says which sections it has. */
final class QplibModel {
  private static final int CONTINUOUS = 0;
  private static final int INTEGER = 1;
  private static final int BINARY = 2;

  private final QplibLines lines;
  private final Lines row;
  private final String type;
  private final ParsedModel model;
  private final boolean constrained;
  private final int size;
  private final Polynomial.Builder[] sums;
  private double infinity;

  QplibModel(Input input, QplibLines lines, String type) {
    this.lines = lines;
    this.row = lines.row();
    this.type = type;
    model = new ParsedModel(input, ProblemKind.MODEL, row.line());
    if (lines.saysMaximize()) {
      model.builder().maximize();
    }
    constrained = "NB".indexOf(type.charAt(2)) < 0;
    long variables = lines.count("the number of variables");
    input.checkSize(variables, 0, row.line());
    long rows = constrained ? lines.count("the number of constraints") : 0;
    model.checkSize(rows, 0, row.line());
    size = (int) variables;
    sums = new Polynomial.Builder[(int) rows];
    Arrays.setAll(sums, unused -> Polynomial.builder());
  }

  ParsedModel read() {
    Polynomial objective = readObjective();
    if (constrained && type.charAt(2) != 'L') {
      readRowTerms(2, "quadratic terms of the constraints");
    }
    if (constrained) {
      readRowTerms(1, "linear terms of the constraints");
    }
    infinity = lines.single("the value for infinity").value(0);
    double[] left = constrained ? bounds(sums.length, "left sides") : new double[0];
    double[] right = constrained ? bounds(sums.length, "right sides") : new double[0];
    int sidesLine = row.line();
    char kind = type.charAt(1);
    double[] lower = kind == 'B' ? filled(0) : bounds(size, "lower bounds");
    double[] upper = kind == 'B' ? filled(1) : bounds(size, "upper bounds");
    double[] types =
        kind == 'M' || kind == 'G'
            ? lines.vector(size, "variable types")
            : filled(kind == 'C' ? CONTINUOUS : INTEGER);
    int typesLine = row.line();
    boolean hasNames = skipStartingPoint();
    Map<Integer, String> names =
        hasNames ? readNames(lines.count("the number of variable names"), size) : Map.of();
    Map<Integer, String> rowNames =
        hasNames && lines.advance()
            ? readNames(row.natural(0, "the number of constraint names"), sums.length)
            : Map.of();
    for (int v = 0; v < size; v++) {
      String name = names.isEmpty() ? null : names.getOrDefault(v, Integer.toString(v + 1));
      ModelVariables.Declaration declared = model.variables().add(name, typesLine);
      declared.bound(lower[v], upper[v], typesLine);
      declared.type = types[v] == CONTINUOUS ? Domain.Type.CONTINUOUS : Domain.Type.INTEGER;
      declared.binary = types[v] == BINARY;
    }
    for (int t = 0; t < objective.terms(); t++) {
      model.objective().add(objective.coefficient(t), objective.factors(t));
    }
    for (int r = 0; r < sums.length; r++) {
      model.row(rowNames.getOrDefault(r, "row " + (r + 1)), sums[r], left[r], right[r], sidesLine);
    }
    return model;
  }

  private Polynomial readObjective() {
    Polynomial.Builder objective = Polynomial.builder();
    for (long left = type.charAt(0) == 'L' ? 0 : declared("quadratic terms"); left > 0; left--) {
      lines.next("all quadratic terms");
      model.term(
          objective::add,
          row.value(2) / 2,
          0,
          row.line(),
          lines.position(0, size),
          lines.position(1, size));
    }
    double[] linear = lines.vector(size, "linear coefficients");
    for (int v = 0; v < size; v++) {
      model.term(objective::add, linear[v], 0, row.line(), v);
    }
    model.term(objective::add, lines.single("the objective's constant").value(0), 0, row.line());
    return objective.build();
  }

  /** Reads lines of a row, {@code degree} variables and a value. A product counts half. */
  private void readRowTerms(int degree, String what) {
    String all = "all " + what;
    for (long left = declared(what); left > 0; left--) {
      lines.next(all);
      int[] factors = new int[degree];
      Arrays.setAll(factors, i -> lines.position(i + 1, size));
      model.term(
          sums[lines.position(0, sums.length)]::add,
          row.value(degree + 1) / degree,
          0,
          row.line(),
          factors);
    }
  }

  private long declared(String what) {
    long count = lines.count("the number of " + what);
    model.checkSize(0, count, row.line());
    return count;
  }

  private double[] bounds(int length, String what) {
    return Arrays.stream(lines.vector(length, what))
        .map(
            value ->
                Math.abs(value) >= infinity
                    ? Math.copySign(Double.POSITIVE_INFINITY, value)
                    : value)
        .toArray();
  }

  private double[] filled(double value) {
    double[] values = new double[size];
    Arrays.fill(values, value);
    return values;
  }

  /** Moves past the starting values, and returns whether the file has them. */
  private boolean skipStartingPoint() {
    if (!lines.advance()) {
      return false;
    }
    lines.exceptions(row.value(0), size, "starting values");
    if (constrained) {
      lines.vector(sums.length, "constraint duals");
    }
    lines.vector(size, "bound duals");
    return true;
  }

  private Map<Integer, String> readNames(long count, int length) {
    var names = new HashMap<Integer, String>();
    for (long left = count; left > 0; left--) {
      lines.next("all names");
      names.put(lines.position(0, length), row.text(1));
    }
    return names;
  }
}
