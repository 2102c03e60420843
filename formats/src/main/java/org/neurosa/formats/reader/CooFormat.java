package org.neurosa.formats.reader;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.neurosa.Option;
import org.neurosa.formats.text.Lines;

/** The coordinate lists of dimod: lines {@code i j v} with no header, and perhaps a vartype. */
final class CooFormat implements Format {
  private static final Pattern VARTYPE =
      Pattern.compile(
          "(?im)^[ \\t\"]*+#[^\\r\\n]{0,80}?vartype\\h*+[:=]\\h*+(?:Vartype\\.)?(\\w*)");

  @Override
  public List<String> names() {
    return List.of("coo", "dimod-coo", "dimod");
  }

  @Override
  public boolean recognises(Input input) {
    return VARTYPE.matcher(input.source().head()).find();
  }

  @Override
  public ParsedProblem read(Input input) {
    ParsedProblem parsed = start(input);
    parsed.variables().sortIfNumeric();
    var lines = Lines.ofNumbers(input.source());
    Matcher vartype = VARTYPE.matcher(input.source().head());
    int vartypeLine = vartype.find() ? input.source().lineInHead(vartype.start()) : 0;
    boolean more = lines.next();
    while (more && isTitle(lines)) {
      if (lines.size() == 3 && !Double.isNaN(lines.number(2)) && lines.line() > vartypeLine) {
        parsed
            .diagnostics()
            .warnOnce(
                "line %s is skipped as a title, since the labels of coo are numbers."
                    .formatted(lines.line()),
                "such lines");
      }
      more = lines.next();
    }
    for (; more; more = lines.next()) {
      EntryLine.requireSize(lines, 3, "'i j bias'");
      parsed.entry(
          variable(lines, 0, parsed), variable(lines, 1, parsed), lines.value(2), lines.line());
    }
    return parsed;
  }

  private static ParsedProblem start(Input input) {
    Matcher vartype = VARTYPE.matcher(input.source().head());
    if (vartype.find()) {
      int line = input.source().lineInHead(vartype.start());
      return ParsedProblem.ofModel(
          input, Vartypes.kind(vartype.group(1), input.source(), line), line);
    }
    if (input.options().problem() == null) {
      throw input
          .source()
          .error(
              1,
              "there is no line '# vartype=...'. Pass "
                  + Option.PROBLEM.mention("qubo")
                  + " or "
                  + Option.PROBLEM.mention("ising")
                  + ".");
    }
    return ParsedProblem.ofGraphOrModel(input);
  }

  /** A line that starts with a number may be a faulty entry, and is never skipped. */
  private static boolean isTitle(Lines line) {
    return Double.isNaN(line.number(0)) && (line.size() != 3 || Double.isNaN(line.number(1)));
  }

  private static int variable(Lines line, int cell, ParsedProblem parsed) {
    long label = line.natural(cell, "a variable's label");
    return label < 1_000_000_000
        ? parsed.variables().labelled((int) label, line.line())
        : parsed.variables().labelled(line.text(cell), line.line());
  }
}
