package org.neurosa.formats.reader;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.neurosa.ProblemKind;
import org.neurosa.formats.text.FileLimits;
import org.neurosa.formats.text.Lines;

/** QPLIB problems with binary variables and no constraints. Text after the values is comment. */
final class QplibFormat implements Format {
  @Override
  public List<String> names() {
    return List.of("qplib");
  }

  @Override
  public boolean recognises(Input input) {
    return !findType(Lines.ofWords(input.source())).isEmpty();
  }

  @Override
  public ParsedProblem read(Input input) {
    var lines = Lines.ofWords(input.source());
    String type = findType(lines);
    if (type.isEmpty()) {
      throw input.source().error(1, "the QPLIB lines with name, type and sense are missing.");
    }
    if (type.charAt(1) != 'B' || "NB".indexOf(type.charAt(2)) < 0) {
      throw lines.error(
          "the QPLIB type "
              + type
              + " has constraints or variables that are not binary. Only unconstrained binary"
              + " problems (QBN) can be solved: turn the constraints into penalties.");
    }
    ParsedProblem parsed = ParsedProblem.ofModel(input, ProblemKind.QUBO, lines.line());
    if (lines.text(0).toLowerCase(Locale.ROOT).startsWith("max")) {
      parsed.maximize();
    }
    Variables variables = parsed.variables();
    variables.declare(count(lines, "the number of variables"), 0, 1, lines.line());
    long terms = type.charAt(0) == 'L' ? 0 : count(lines, "the number of quadratic terms");
    input.checkSize(variables.count(), terms, lines.line());
    for (long term = 0; term < terms; term++) {
      next(lines, "all quadratic terms");
      int from = variables.numbered(lines, 0);
      parsed.entry(from, variables.numbered(lines, 1), lines.value(2) / 2, lines.line());
    }
    readLinear(lines, parsed);
    parsed.offset(single(lines, "the objective's constant").value(0), lines.line());
    // The starting points and names that follow do not change the problem.
    return parsed;
  }

  private static void readLinear(Lines lines, ParsedProblem parsed) {
    double[] linear = new double[parsed.variables().count()];
    Arrays.fill(linear, single(lines, "the default linear coefficient").value(0));
    for (long left = count(lines, "the number of linear coefficients"); left > 0; left--) {
      next(lines, "all linear coefficients");
      linear[parsed.variables().numbered(lines, 0)] = lines.value(1);
    }
    for (int variable = 0; variable < linear.length; variable++) {
      parsed.linear(variable, linear[variable], lines.line());
    }
  }

  /** Returns the type code, or nothing, and leaves the cursor on the sense that follows it. */
  private static String findType(Lines lines) {
    String type = "";
    for (int seen = 0; seen < FileLimits.TITLE_LINES + 3 && advance(lines); seen++) {
      String word = lines.text(0).toUpperCase(Locale.ROOT);
      if (type.length() == 3
          && type.matches("[LDCQ][CBMIG][NBLDCQ]")
          && word.matches("M(IN|AX)IMI[SZ]E")) {
        return type;
      }
      type = word;
    }
    return "";
  }

  private static long count(Lines lines, String what) {
    return single(lines, what).natural(0, what);
  }

  /** A second number means that a count above is too low, and the sections are out of step. */
  private static Lines single(Lines lines, String what) {
    next(lines, what);
    if (!Double.isNaN(lines.number(1))) {
      throw lines.error("expected " + what + " alone. Check the count of the section above.");
    }
    return lines;
  }

  private static void next(Lines lines, String what) {
    if (!advance(lines)) {
      throw lines.error("the file is cut short: it ends without " + what + ". Copy it again.");
    }
  }

  private static boolean advance(Lines lines) {
    while (lines.next()) {
      if (lines.digits(0) >= 0 || !lines.text(0).startsWith("!")) {
        return true;
      }
    }
    return false;
  }
}
