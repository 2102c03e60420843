package org.neurosa.formats.reader;

import java.util.ArrayList;
import java.util.List;
import org.neurosa.InvalidInputException;
import org.neurosa.Polynomial;
import org.neurosa.Problem;
import org.neurosa.ProblemBuilder;
import org.neurosa.ProblemKind;
import org.neurosa.Row;
import org.neurosa.SizeLimits;
import org.neurosa.VariableException;
import org.neurosa.formats.text.Quote;

/** A file that states its kind of problem, on its way to a builder. It holds it to the limits. */
final class ParsedModel implements Parsed {
  /** Solvers agree that a bound of this size stands for none. */
  private static final double INFINITE = 1e20;

  /** Takes the terms of the objective or of a row. */
  interface Sum {
    void add(double coefficient, int... factors);
  }

  private final Input input;
  private final ProblemBuilder builder;
  private final ModelVariables variables;
  private final Diagnostics diagnostics = new Diagnostics();
  private final List<OpenSet> sets = new ArrayList<>();
  private long rows;
  private long nonzeros;
  private long checkedAt;
  private int lastLine = 1;

  /** Starts a file that shows its kind on {@code line}. */
  ParsedModel(Input input, ProblemKind kind, int line) {
    input.requireKind(kind, line);
    this.input = input;
    this.builder = Problem.builder(kind);
    this.variables = new ModelVariables(input, builder);
  }

  static double bound(double value) {
    return Math.abs(value) < INFINITE ? value : Math.signum(value) * Double.POSITIVE_INFINITY;
  }

  ProblemBuilder builder() {
    return builder;
  }

  ModelVariables variables() {
    return variables;
  }

  Diagnostics diagnostics() {
    return diagnostics;
  }

  Sum objective() {
    return builder::product;
  }

  /** Adds a term, with what its coefficient lacks of a whole number of many digits. */
  void term(Sum sum, double coefficient, double remainder, int line, int... factors) {
    checked(coefficient, line);
    count(0, Math.max(1, factors.length), line);
    if (coefficient != 0) {
      sum.add(coefficient, factors);
    }
    if (remainder != 0) {
      sum.add(remainder, factors);
    }
  }

  double checked(double coefficient, int line) {
    if (!(Math.abs(coefficient) <= SizeLimits.WEIGHT)) {
      throw input
          .source()
          .error(
              line,
              "a coefficient here is past the limit of " + SizeLimits.WEIGHT + ". Rescale it.");
    }
    return coefficient;
  }

  void row(String name, Polynomial.Builder sum, double lower, double upper, int line) {
    variables.checkLength(name, line);
    count(1, 0, line);
    input
        .source()
        .check(line, "", () -> rows(name, sum.build(), lower, upper).forEach(builder::row));
  }

  /** Adds a row that has to hold only while a literal, given on {@code line}, is true. */
  void indicator(
      int literal, String name, Polynomial.Builder sum, double lower, double upper, int line) {
    variables.checkLength(name, line);
    variables.get(Polynomial.variable(literal)).indicatorLine = line;
    count(1, 0, line);
    input
        .source()
        .check(
            line,
            "",
            () ->
                rows(name, sum.build(), lower, upper)
                    .forEach(row -> builder.indicator(literal, row)));
  }

  /** Starts a special ordered set whose {@code type} is S1 or S2. Its name may be empty. */
  OpenSet set(String name, String type, int line) {
    if (!isSetType(type)) {
      throw unsupported("the set type " + Quote.of(type), "Use S1 or S2.", line);
    }
    variables.checkLength(name, line);
    count(1, 0, line);
    var set =
        new OpenSet(name.isEmpty() ? "set " + (sets.size() + 1) : name, type.charAt(1) - '0', line);
    sets.add(set);
    return set;
  }

  static boolean isSetType(String word) {
    return word.equalsIgnoreCase("S1") || word.equalsIgnoreCase("S2");
  }

  /** Bounds that cross give two rows, so that the model is infeasible rather than refused. */
  static List<Row> rows(String name, Polynomial sum, double lower, double upper) {
    return lower > upper
        ? List.of(
            Row.atLeast(name + " (lower)", sum, lower), Row.atMost(name + " (upper)", sum, upper))
        : List.of(new Row(name, sum, lower, upper));
  }

  /** Counts rows and nonzeros, and checks them often enough to stop at once. */
  void count(int moreRows, int moreNonzeros, int line) {
    rows += moreRows;
    nonzeros += moreNonzeros;
    lastLine = line;
    if (rows + nonzeros - checkedAt > 0xFFF) {
      checkedAt = rows + nonzeros;
      checkSize(rows, nonzeros, line);
    }
  }

  /** Refuses a size that a header declares, or that the file has reached. */
  void checkSize(long rowCount, long nonzeroCount, int line) {
    input.source().check(line, "", () -> SizeLimits.checkModel(rowCount, nonzeroCount));
    input.checkSize(0, rowCount + nonzeroCount, line);
  }

  /** Returns the refusal of a construct, such as "the cone 'c1'". */
  InvalidInputException unsupported(String construct, String advice, int line) {
    return input.source().error(line, construct + " is not supported. " + advice);
  }

  @Override
  public ReadFile finish(String format) {
    checkSize(rows, nonzeros, lastLine);
    variables.setDomains(diagnostics);
    sets.forEach(set -> input.source().check(set.line(), "", () -> builder.sos(set.close())));
    input.warnAboutOptions(format, false, false, diagnostics);
    Problem problem;
    try {
      problem = input.build(builder, diagnostics);
    } catch (VariableException e) {
      throw input.source().placed(variables.line(e.variable()), "", e);
    }
    if (!problem.rows().isEmpty()) {
      diagnostics.note(Diagnostics.count(problem.rows().size(), "constraint", "constraints"));
    }
    return new ReadFile(
        problem, format, diagnostics.summary(input.source().name(), format, problem, false));
  }
}
