package org.neurosa.formats.reader;

import java.util.Arrays;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.neurosa.Domain;
import org.neurosa.Polynomial;
import org.neurosa.ProblemKind;
import org.neurosa.formats.text.Quote;
import org.neurosa.formats.text.Tokens;

/** Reads one LP file. */
final class LpReader {
  private static final int HIGHEST_POWER = 64;
  private static final String USE_ROWS = "Write it as rows over binary variables.";

  private enum Relation {
    AT_MOST,
    AT_LEAST,
    EQUAL;

    Relation mirrored() {
      return this == AT_MOST ? AT_LEAST : this == AT_LEAST ? AT_MOST : EQUAL;
    }

    double lower(double value, double otherwise) {
      return this == AT_MOST ? otherwise : value;
    }

    double upper(double value, double otherwise) {
      return this == AT_LEAST ? otherwise : value;
    }
  }

  /** A sum between its bounds. */
  private record Body(Polynomial.Builder sum, double lower, double upper) {}

  private final Tokens tokens;
  private final ParsedModel model;
  private final ModelVariables variables;
  private LpSection section = LpSection.MINIMIZE;
  private int[] factors = new int[4];
  private int rows;
  private @Nullable OpenSet set;

  LpReader(Input input) {
    tokens = new Tokens(input.source(), '\\');
    model = new ParsedModel(input, ProblemKind.MODEL, tokens.line());
    variables = model.variables();
  }

  ParsedModel read() {
    readObjective();
    while (section != LpSection.END) {
      LpSection.Keyword keyword = keyword();
      if (tokens.atEnd()) {
        throw tokens.error(
            "the file ends without 'End'. It may be cut short; if not, add that line.");
      } else if (keyword == null) {
        readStatement();
      } else if (keyword.section() == LpSection.MINIMIZE
          || keyword.section() == LpSection.MAXIMIZE) {
        throw model.unsupported("a second objective", "Add them up, with weights.", tokens.line());
      } else {
        section = keyword.section();
        tokens.skip(keyword.text().length());
      }
    }
    if (!tokens.atEnd()) {
      throw tokens.error("text follows 'End'. Move it above that line, or start it with '\\'.");
    }
    return model;
  }

  private void readObjective() {
    LpSection.Keyword keyword = LpSection.at(tokens);
    if (keyword != null && keyword.section() == LpSection.ROWS) {
      return;
    } else if (keyword == null && tokens.peekLine(20).matches("(?i)(/\\*|m(in|ax)\\w*:).*")) {
      throw tokens.error(
          "this looks like lp_solve's own format, which is not read. Convert it with lp_solve -wfmps, or start with a line 'Minimize'.");
    } else if (keyword == null || keyword.section().compareTo(LpSection.MAXIMIZE) > 0) {
      throw tokens.expected("'Minimize', 'Maximize' or a comment that starts with '\\'");
    } else if (keyword.rest().toLowerCase(Locale.ROOT).startsWith("multi-objectives")) {
      throw model.unsupported("'multi-objectives'", "Add them up, with weights.", tokens.line());
    } else if (keyword.section() == LpSection.MAXIMIZE) {
      model.builder().maximize();
    }
    tokens.skip(keyword.text().length());
    tokens.label();
    if (keyword() == null && !tokens.atEnd()) {
      readSum(model.objective(), tokens.sign(), Double.NaN);
    }
  }

  /** Returns the keyword that is next, unless it is the name of a variable or of a row. */
  private LpSection.@Nullable Keyword keyword() {
    LpSection.Keyword keyword = LpSection.at(tokens);
    if (keyword == null || keyword.rest().startsWith(":")) {
      return null;
    } else if (keyword.section() == LpSection.ROWS && section == LpSection.MINIMIZE) {
      return keyword;
    } else if (keyword.section() == LpSection.BOUNDS && !variables.has(keyword.text())) {
      return keyword;
    }
    boolean operand = !keyword.rest().isEmpty() && "+-*^<>=".indexOf(keyword.rest().charAt(0)) >= 0;
    return operand || isVariable(keyword) ? null : keyword;
  }

  /**
   * PuLP does not indent its lists, so there a name is known by a variable that awaits its type.
   */
  private boolean isVariable(LpSection.Keyword keyword) {
    if (!variables.has(keyword.text())) {
      return false;
    }
    ModelVariables.Declaration variable =
        variables.get(variables.named(keyword.text(), tokens.line()));
    boolean untyped = !variable.binary && variable.type == Domain.Type.CONTINUOUS;
    boolean inList = section == LpSection.GENERALS || section == LpSection.BINARIES;
    return tokens.isIndented()
        || keyword.rest().equalsIgnoreCase("free")
        || (inList && untyped)
        || (section == LpSection.SEMI_CONTINUOUS && !variable.semi && variable.hasBounds());
  }

  private void readStatement() {
    int line = tokens.line();
    switch (section) {
      case MINIMIZE, MAXIMIZE, END -> throw tokens.expected("'+', '-' or a line 'Subject To'");
      case ROWS -> readRow();
      case BOUNDS -> readBound();
      case GENERALS -> variables.get(variable()).type = Domain.Type.INTEGER;
      case BINARIES -> variables.get(variable()).binary = true;
      case SEMI_CONTINUOUS -> variables.get(variable()).semi = true;
      case SOS -> readPartOfSet();
      case FUNCTIONS ->
          throw model.unsupported(
              "the general constraint " + Quote.of(tokens.peekName()), USE_ROWS, line);
      case PIECEWISE ->
          throw model.unsupported(
              "the piecewise-linear function " + Quote.of(tokens.peekName()), USE_ROWS, line);
      case SCENARIO ->
          throw model.unsupported(
              "the scenario " + Quote.of(tokens.peekName()), "Save each as a model.", line);
    }
  }

  private void readRow() {
    int line = tokens.line();
    String label = tokens.label();
    rows++;
    String name = label == null || label.isEmpty() ? "row " + rows : label;
    Body body = readBody(name, line);
    if (tokens.accept("->")) {
      int literal = literal(body, name);
      body = readBody(name, line);
      model.indicator(literal, name, body.sum(), body.lower(), body.upper(), line);
    } else if (tokens.accept("<->") || tokens.accept("<-")) {
      throw model.unsupported(
          "the reversed indicator of " + Quote.of(name), "Write each direction with '->'.", line);
    } else {
      model.row(name, body.sum(), body.lower(), body.upper(), line);
    }
    if (!tokens.startsLine() && !tokens.isLabel()) {
      throw tokens.expected(
          "the end of the row " + Quote.of(name) + ", whose right side is one number");
    }
  }

  /** Returns the literal that is true where a condition such as {@code open = 0} holds. */
  private int literal(Body condition, String name) {
    Polynomial sum = condition.sum().build();
    double value = condition.lower();
    if (sum.terms() != 1
        || sum.degree(0) != 1
        || sum.coefficient(0) != 1
        || value != condition.upper()
        || (value != 0 && value != 1)) {
      throw tokens.error(
          "the condition of "
              + Quote.of(name)
              + " must set one variable to 0 or 1, as in 'open = 1 ->'.");
    }
    return value == 1 ? sum.factor(0, 0) : Polynomial.not(sum.factor(0, 0));
  }

  /** Reads the opening of a set, {@code name: S1::} with or without the name, or {@code x:1}. */
  private void readPartOfSet() {
    int line = tokens.line();
    String label = tokens.label();
    int sign = tokens.sign();
    if (label != null && tokens.accept(':')) {
      set = model.set("", label, line);
    } else if (label != null && set != null && tokens.isNumber()) {
      model.count(0, 1, line);
      set.add(variables.named(label, line), sign < 0 ? -tokens.number() : tokens.number());
    } else {
      String type = tokens.label();
      if (label == null || type == null || !tokens.accept(':')) {
        throw tokens.expected("a set such as 'pick: S1:: x:1 y:2'");
      }
      set = model.set(label, type, line);
    }
  }

  private Body readBody(String name, int line) {
    double lower = Double.NEGATIVE_INFINITY;
    double upper = Double.POSITIVE_INFINITY;
    Polynomial.Builder sum = Polynomial.builder();
    int sign = tokens.sign();
    double first = tokens.isNumber() || isInfinity() ? unsigned() : Double.NaN;
    Relation left = Double.isNaN(first) ? null : relation();
    if (left != null) {
      first = ParsedModel.bound(sign < 0 ? -first : first);
      sign = tokens.sign();
      if (tokens.isNumber() && tokens.peekLine(40).matches("[\\d.eE+]+")) {
        // Some tools write a row with no variables as "0 >= 1".
        double right = sign < 0 ? -tokens.number() : tokens.number();
        model.term(sum::add, first, 0, line);
        return new Body(sum, left.lower(right, lower), left.upper(right, upper));
      }
      lower = left.mirrored().lower(first, lower);
      upper = left.mirrored().upper(first, upper);
      first = Double.NaN;
    }
    if (sign != 0 || !Double.isNaN(first) || "<>=".indexOf(tokens.peek()) < 0) {
      readSum(sum::add, sign, first);
    }
    Relation right = relation();
    if (right == null && left == null) {
      throw tokens.expected("'+', '-', '<=', '>=' or '=' in the row " + Quote.of(name));
    } else if (right != null && left != null && (right != left || right == Relation.EQUAL)) {
      throw tokens.error(
          "the row "
              + Quote.of(name)
              + " has two bounds on one side. Write it as 'low <= sum <= high'.");
    } else if (right != null) {
      int rightSign = tokens.sign() < 0 ? -1 : 1;
      double bound = ParsedModel.bound(rightSign * unsigned());
      if (left == null && Double.isFinite(bound) && tokens.remainder() != 0) {
        sum.add(-rightSign * tokens.remainder());
      }
      lower = right.lower(bound, lower);
      upper = right.upper(bound, upper);
    }
    return new Body(sum, lower, upper);
  }

  /** Reads terms. The first one's sign is read already, and so is its coefficient unless NaN. */
  private void readSum(ParsedModel.Sum sum, int firstSign, double firstCoefficient) {
    readTerm(sum, firstSign < 0 ? -1 : 1, firstCoefficient, true);
    for (int sign = tokens.sign(); sign != 0; sign = tokens.sign()) {
      readTerm(sum, sign, Double.NaN, true);
    }
  }

  private void readTerm(ParsedModel.Sum sum, int sign, double given, boolean outermost) {
    int line = tokens.line();
    double number = Double.isNaN(given) && tokens.isNumber() ? tokens.number() : given;
    boolean numbered = !Double.isNaN(number);
    double coefficient = numbered ? sign * number : sign;
    double remainder = numbered ? sign * tokens.remainder() : 0;
    boolean times = numbered && tokens.accept('*');
    if (outermost && tokens.accept('[')) {
      readBracket(sum, coefficient);
      return;
    }
    int degree = 0;
    boolean constant =
        numbered
            && !times
            && (!tokens.isName() || keyword() != null || (tokens.startsLine() && tokens.isLabel()));
    for (boolean more = !constant; more; more = tokens.accept('*')) {
      int variable = variable();
      int power = tokens.accept('^') ? power() : 1;
      if (degree + power > factors.length) {
        factors = Arrays.copyOf(factors, 2 * (degree + power));
      }
      Arrays.fill(factors, degree, degree + power, variable);
      degree += power;
    }
    model.term(sum, coefficient, remainder, line, Arrays.copyOf(factors, degree));
  }

  /** Reads the rest of {@code [ terms ] / 2}. Its divisor is known only at the end. */
  private void readBracket(ParsedModel.Sum sum, double coefficient) {
    int line = tokens.line();
    Polynomial.Builder inside = Polynomial.builder();
    int sign = tokens.sign() < 0 ? -1 : 1;
    for (; sign != 0 && tokens.peek() != ']'; sign = tokens.sign()) {
      readTerm(inside::add, sign, Double.NaN, false);
    }
    if (!tokens.accept(']')) {
      throw tokens.expected("'+', '-' or the ']' for the '[' of line " + line);
    }
    double divisor = tokens.accept('/') ? unsigned() : 1;
    Polynomial terms = inside.build();
    for (int t = 0; t < terms.terms(); t++) {
      double scaled = model.checked(coefficient * terms.coefficient(t) / divisor, line);
      sum.add(scaled, terms.factors(t));
    }
  }

  private int power() {
    double power = tokens.isNumber() ? tokens.number() : 0;
    if (power < 1 || power > HIGHEST_POWER || power != Math.rint(power)) {
      throw tokens.error(
          "a power must be a whole number from 1 to " + HIGHEST_POWER + ". Correct it.");
    }
    return (int) power;
  }

  private void readBound() {
    int line = tokens.line();
    double first = 0;
    Relation left = null;
    if (!tokens.isName() || isInfinity()) {
      first = signedBound();
      left = relation();
      if (left == null) {
        throw tokens.expected("'<=', '>=' or '=' after the bound");
      }
    }
    ModelVariables.Declaration variable = variables.get(variable());
    if (left != null) {
      bound(variable, left.mirrored(), first, line);
    }
    Relation right = relation();
    if (right != null) {
      bound(variable, right, signedBound(), line);
    } else if (left == null && tokens.peekName().equalsIgnoreCase("free")) {
      tokens.name();
      variable.bound(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, line);
    } else if (left == null) {
      throw tokens.expected("a bound such as '<= 5', or 'free'");
    }
  }

  private static void bound(
      ModelVariables.Declaration variable, Relation relation, double value, int line) {
    variable.bound(
        relation.lower(value, variable.lower), relation.upper(value, variable.upper), line);
  }

  private double signedBound() {
    return ParsedModel.bound(tokens.sign() < 0 ? -unsigned() : unsigned());
  }

  private double unsigned() {
    if (tokens.isNumber()) {
      return tokens.number();
    } else if (!isInfinity()) {
      throw tokens.expected("a number, as variables belong on the left");
    }
    tokens.name();
    return Double.POSITIVE_INFINITY;
  }

  private boolean isInfinity() {
    String name = (tokens.peek() | 0x20) == 'i' ? tokens.peekName() : "";
    return name.equalsIgnoreCase("inf") || name.equalsIgnoreCase("infinity");
  }

  private @Nullable Relation relation() {
    if (tokens.accept("<=") || tokens.accept("=<") || tokens.accept('<')) {
      return Relation.AT_MOST;
    } else if (tokens.accept(">=") || tokens.accept("=>") || tokens.accept('>')) {
      return Relation.AT_LEAST;
    }
    return tokens.accept("==") || tokens.accept('=') ? Relation.EQUAL : null;
  }

  private int variable() {
    if (!tokens.isName()) {
      throw tokens.expected("the name of a variable");
    }
    int line = tokens.line();
    return variables.named(tokens.name(), line);
  }
}
