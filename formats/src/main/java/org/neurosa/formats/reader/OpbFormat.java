package org.neurosa.formats.reader;

import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.neurosa.Polynomial;
import org.neurosa.ProblemKind;
import org.neurosa.formats.text.Tokens;

/** The format of the pseudo-Boolean competitions, with products and negated variables. */
final class OpbFormat implements Format {
  private static final Pattern HEADER =
      Pattern.compile("\\*\\h*+#variable=\\h*+(\\d{1,18})\\h++#constraint=\\h*+(\\d{1,18})");

  /** An objective or a row, whose first term has a coefficient and a space before its variable. */
  private static final Pattern STATEMENT =
      Pattern.compile(
          "(?:(?:min|max):\\s*+(?:;|[+-]?\\d++\\h++~?\\p{Alpha})|soft:|[+-]?\\d++\\h++~?\\p{Alpha}[^;\\r\\n]*=\\h*+[+-]?\\d++\\h*+;)");

  private static final Pattern COMMENTS = Pattern.compile("(?:\\*.*+\\s*+)*+");

  @Override
  public List<String> names() {
    return List.of("opb");
  }

  @Override
  public boolean recognises(Input input) {
    String head = input.source().head();
    Matcher comments = COMMENTS.matcher(head);
    return HEADER.matcher(head).lookingAt()
        || (comments.lookingAt()
            && STATEMENT.matcher(head).region(comments.end(), head.length()).lookingAt());
  }

  @Override
  public Parsed read(Input input) {
    var tokens = new Tokens(input.source(), '*');
    var model = new ParsedModel(input, ProblemKind.MODEL, tokens.line());
    Matcher header = HEADER.matcher(input.source().head());
    model.diagnostics().warnAboutScaleInComments(input.source());
    long declaredRows = -1;
    if (header.lookingAt()) {
      declaredRows = Long.parseLong(header.group(2));
      model.checkSize(declaredRows, 0, input.source().lineInHead(0));
      declare(input, Long.parseLong(header.group(1)), model.variables());
    }
    if (tokens.accept("soft:")) {
      throw model.unsupported(
          "the WBO header 'soft:'",
          "Give each soft row a variable that relaxes it, with a cost.",
          tokens.line());
    }
    boolean maximize = tokens.accept("max:");
    if (maximize || tokens.accept("min:")) {
      readSum(tokens, model, model.objective());
      endStatement(tokens, "a term or ';'");
    }
    if (maximize) {
      model.builder().maximize();
    }
    long rows = 0;
    while (!tokens.atEnd()) {
      readRow(tokens, model, "row " + ++rows);
    }
    if (declaredRows >= 0 && rows != declaredRows) {
      throw tokens.error(
          "%s declared in the header, but %s found. The file is cut short, or its header wrong."
              .formatted(Diagnostics.count(declaredRows, "constraint", "constraints"), rows));
    }
    for (int v = 0; v < model.variables().count(); v++) {
      model.variables().get(v).binary = true;
    }
    return model;
  }

  /** The header's variables are x1 to xn, used or not, unless the file has names of its own. */
  private static void declare(Input input, long count, ModelVariables variables) {
    int line = input.source().lineInHead(0);
    input.checkSize(count, 0, line);
    if (Pattern.compile("(?m)^[^*\\r\\n]*[\\s~]x\\d++[\\s;]")
        .matcher(input.source().head())
        .find()) {
      for (long number = 1; number <= count; number++) {
        variables.named("x" + number, line);
      }
    }
  }

  private static void readRow(Tokens tokens, ParsedModel model, String name) {
    int line = tokens.line();
    Polynomial.Builder sum = Polynomial.builder();
    readSum(tokens, model, sum::add);
    boolean atLeast = tokens.accept(">=");
    boolean atMost = !atLeast && tokens.accept("<=");
    if (!atLeast && !atMost && !tokens.accept('=')) {
      throw tokens.expected("a term such as '+2 x1', or '>=', '<=' or '=', as OPB has them");
    }
    int sign = tokens.sign() < 0 ? -1 : 1;
    if (!tokens.isNumber()) {
      throw tokens.expected("a number on the right side");
    }
    double bound = model.checked(sign * tokens.number(), line);
    if (tokens.remainder() != 0) {
      sum.add(-sign * tokens.remainder());
    }
    endStatement(tokens, "';'");
    model.row(
        name,
        sum,
        atMost ? Double.NEGATIVE_INFINITY : bound,
        atLeast ? Double.POSITIVE_INFINITY : bound,
        line);
  }

  private static void readSum(Tokens tokens, ParsedModel model, ParsedModel.Sum sum) {
    int[] factors = new int[4];
    for (int sign = tokens.sign(); sign != 0 || tokens.isNumber(); sign = tokens.sign()) {
      int line = tokens.line();
      boolean numbered = tokens.isNumber();
      if (!numbered && !tokens.isName()) {
        throw tokens.expected("a coefficient after the sign");
      }
      double coefficient = numbered ? tokens.number() : 1;
      double remainder = numbered ? tokens.remainder() : 0;
      int degree = 0;
      for (; tokens.isName(); degree++) {
        factors = degree < factors.length ? factors : Arrays.copyOf(factors, 2 * degree);
        boolean negated = tokens.accept('~');
        if (!tokens.isName()) {
          throw tokens.expected("a variable after '~'");
        }
        int variable = model.variables().named(tokens.name(), line);
        factors[degree] = negated ? Polynomial.not(variable) : variable;
      }
      int signum = sign < 0 ? -1 : 1;
      model.term(
          sum, signum * coefficient, signum * remainder, line, Arrays.copyOf(factors, degree));
    }
  }

  private static void endStatement(Tokens tokens, String expected) {
    if (!tokens.accept(';')) {
      throw tokens.expected(expected);
    }
  }
}
