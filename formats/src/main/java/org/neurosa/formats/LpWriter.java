package org.neurosa.formats;

import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.neurosa.Domain;
import org.neurosa.Polynomial;
import org.neurosa.Problem;
import org.neurosa.ProblemKind;
import org.neurosa.Row;
import org.neurosa.Sense;

/** Writes a linear or quadratic model in the part of the LP format that all solvers read. */
final class LpWriter {
  private static final String INNER = "\\w.,()\\[\\]#$%&@{}!";
  private static final Pattern NAME = Pattern.compile("[A-Za-z_][" + INNER + "]*");
  private static final Pattern KEYWORD =
      Pattern.compile(
          "(?i)m(in|ax)(imi[sz]e|imum)?|st\\.?|s\\.t\\.|bounds?|gen(erals?|cons)?|integers?|bin(ary|aries)?|semis?|sos[12]?|pwl(obj)?|scenario|end|free|inf(inity)?");

  /** Some readers refuse long lines. */
  private static final int LINE = 100;

  private final Problem problem;
  private final StringBuilder text = new StringBuilder();
  private final Set<String> rowNames = new HashSet<>();
  private int lineStart;

  private LpWriter(Problem problem) {
    this.problem = problem;
    problem.rows().forEach(row -> rowNames.add(row.name()));
  }

  /** Returns whether the format has this problem's terms, domains and names of variables. */
  static boolean holds(Problem problem) {
    return problem.kind() == ProblemKind.MODEL
        && problem.variables() > 0
        && problem.products().terms() == 0
        && problem.sets().isEmpty()
        && problem.rows().stream().map(Row::sum).allMatch(LpWriter::isQuadratic)
        && IntStream.range(0, problem.variables())
            .allMatch(
                v -> isName(problem.label(v)) && problem.domain(v).type() != Domain.Type.SPIN);
  }

  private static boolean isName(String name) {
    return NAME.matcher(name).matches() && !KEYWORD.matcher(name).matches();
  }

  private static boolean isQuadratic(Polynomial sum) {
    return IntStream.range(0, sum.terms())
        .allMatch(
            t ->
                sum.degree(t) < 2
                    || (sum.degree(t) == 2 && (sum.factor(t, 0) | sum.factor(t, 1)) >= 0));
  }

  static String write(Problem problem) {
    var writer = new LpWriter(problem);
    writer.writeObjective();
    writer.line("Subject To");
    problem.rows().forEach(writer::writeRow);
    writer.writeDomains();
    writer.line("End\n");
    return writer.text.toString();
  }

  /** It names every variable, so that they are read back in their order. */
  private void writeObjective() {
    text.append(problem.sense() == Sense.MAX ? "Maximize" : "Minimize");
    line(" objective:");
    for (int v = 0; v < problem.variables(); v++) {
      term(problem.linear(v), problem.label(v));
    }
    if (problem.terms() > 0) {
      word("+ [");
      for (int t = 0; t < problem.terms(); t++) {
        term(2 * problem.weight(t), product(problem.first(t), problem.second(t)));
      }
      word("] / 2");
    }
    if (problem.offset() != 0) {
      term(problem.offset(), "");
    }
  }

  /** A row with two different bounds becomes two rows. */
  private void writeRow(Row row) {
    String name =
        isName(row.name())
            ? row.name()
            : unused("r_" + row.name().replaceAll("[^" + INNER + "]", "_"));
    if (row.lower() == row.upper()) {
      writeRow(name, row.sum(), "=", row.lower());
      return;
    }
    if (Double.isFinite(row.lower())) {
      writeRow(name, row.sum(), ">=", row.lower());
    }
    if (Double.isFinite(row.upper())) {
      writeRow(
          Double.isFinite(row.lower()) ? unused(name + "_upper") : name,
          row.sum(),
          "<=",
          row.upper());
    }
  }

  private void writeRow(String name, Polynomial sum, String relation, double bound) {
    var linear = new LinkedHashMap<Integer, Double>();
    var pairs = new LinkedHashMap<String, Double>();
    double constant = 0;
    for (int t = 0; t < sum.terms(); t++) {
      double coefficient = sum.coefficient(t);
      if (sum.degree(t) == 2) {
        pairs.merge(product(sum.factor(t, 0), sum.factor(t, 1)), coefficient, Double::sum);
      } else if (sum.degree(t) == 1) {
        int factor = sum.factor(t, 0);
        linear.merge(
            Polynomial.variable(factor), factor < 0 ? -coefficient : coefficient, Double::sum);
        constant += factor < 0 ? coefficient : 0;
      } else {
        constant += coefficient;
      }
    }
    line(" " + name + ":");
    (linear.isEmpty() ? Map.of(0, 0.0) : linear)
        .forEach((v, coefficient) -> term(coefficient, problem.label(v)));
    if (!pairs.isEmpty()) {
      word("+ [");
      pairs.forEach((pair, coefficient) -> term(coefficient, pair));
      word("]");
    }
    word(relation + " " + number(bound - constant));
  }

  private String unused(String wanted) {
    String name = wanted;
    for (int copy = 2; !rowNames.add(name); copy++) {
      name = wanted + "_" + copy;
    }
    return name;
  }

  private void writeDomains() {
    line("Bounds");
    for (int v = 0; v < problem.variables(); v++) {
      Domain domain = problem.domain(v);
      if (!domain.equals(Domain.BINARY)) {
        line(
            " "
                + number(domain.lower())
                + " <= "
                + problem.label(v)
                + " <= "
                + number(domain.upper()));
      }
    }
    list("Binaries", Domain.BINARY::equals);
    list("Generals", domain -> domain.isWhole() && !domain.equals(Domain.BINARY));
    list(
        "Semi-continuous",
        domain ->
            domain.type() == Domain.Type.SEMICONTINUOUS
                || domain.type() == Domain.Type.SEMIINTEGER);
  }

  private void list(String section, Predicate<Domain> listed) {
    int[] variables =
        IntStream.range(0, problem.variables())
            .filter(v -> listed.test(problem.domain(v)))
            .toArray();
    if (variables.length > 0) {
      line(section);
      line("");
      Arrays.stream(variables).forEach(v -> word(problem.label(v)));
    }
  }

  private String product(int u, int v) {
    return problem.label(Math.min(u, v))
        + (u == v ? " ^ 2" : " * " + problem.label(Math.max(u, v)));
  }

  private void term(double coefficient, String factors) {
    word(((coefficient < 0 ? "- " : "+ ") + number(Math.abs(coefficient)) + " " + factors).strip());
  }

  private static String number(double value) {
    if (Double.isInfinite(value)) {
      return value < 0 ? "-inf" : "+inf";
    }
    return Math.abs(value) < 1e18 && value == (long) value
        ? Long.toString((long) value)
        : Double.toString(value);
  }

  private void word(String word) {
    if (text.length() - lineStart > LINE) {
      line(" ");
    }
    text.append(' ').append(word);
  }

  private void line(String start) {
    lineStart = text.append('\n').length();
    text.append(start);
  }
}
