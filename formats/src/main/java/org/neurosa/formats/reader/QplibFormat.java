package org.neurosa.formats.reader;

import java.util.Arrays;
import java.util.List;
import org.neurosa.ProblemKind;
import org.neurosa.formats.text.Lines;

/** QPLIB. A problem with binary variables and no constraints is a QUBO, and any other a model. */
final class QplibFormat implements Format {
  @Override
  public List<String> names() {
    return List.of("qplib");
  }

  @Override
  public boolean recognises(Input input) {
    return !new QplibLines(input.source()).findType().isEmpty();
  }

  @Override
  public Parsed read(Input input) {
    var lines = new QplibLines(input.source());
    String type = lines.findType();
    if (type.isEmpty()) {
      throw input.source().error(1, "the QPLIB lines with name, type and sense are missing.");
    }
    return type.matches(".B[NB]") && input.options().problem() != ProblemKind.MODEL
        ? readQubo(input, lines, type)
        : new QplibModel(input, lines, type).read();
  }

  private static ParsedProblem readQubo(Input input, QplibLines lines, String type) {
    Lines row = lines.row();
    ParsedProblem parsed = ParsedProblem.ofModel(input, ProblemKind.QUBO, row.line());
    if (lines.saysMaximize()) {
      parsed.maximize();
    }
    Variables variables = parsed.variables();
    variables.declare(lines.count("the number of variables"), 0, 1, row.line());
    long terms = type.charAt(0) == 'L' ? 0 : lines.count("the number of quadratic terms");
    input.checkSize(variables.count(), terms, row.line());
    for (long term = 0; term < terms; term++) {
      lines.next("all quadratic terms");
      int from = variables.numbered(row, 0);
      parsed.entry(from, variables.numbered(row, 1), row.value(2) / 2, row.line());
    }
    double[] linear = new double[variables.count()];
    Arrays.fill(linear, lines.single("the default linear coefficient").value(0));
    for (long left = lines.count("the number of linear coefficients"); left > 0; left--) {
      linear[variables.numbered(lines.next("all linear coefficients"), 0)] = row.value(1);
    }
    for (int variable = 0; variable < linear.length; variable++) {
      parsed.linear(variable, linear[variable], row.line());
    }
    parsed.offset(lines.single("the objective's constant").value(0), row.line());
    // The starting points and names that follow do not change the problem.
    return parsed;
  }
}
