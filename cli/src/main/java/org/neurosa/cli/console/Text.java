package org.neurosa.cli.console;

import java.io.PrintWriter;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.neurosa.ProblemKind;
import org.neurosa.Result;
import org.neurosa.Violation;
import org.neurosa.engine.formulation.Formulation;
import org.neurosa.engine.spelling.Names;
import org.neurosa.formats.text.Quote;

/** Numbers and names, as a terminal should get them. */
public final class Text {
  private static final int NAMED_VIOLATIONS = 5;
  private static final int NAMED_IN_CONFLICT = 20;

  private Text() {}

  /** Writes an objective exactly, and a whole one without a fraction. */
  public static String number(double value) {
    double size = Math.abs(value);
    return size == 0 || (size >= 1e-4 && size < 1e16)
        ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()
        : Double.toString(value);
  }

  /** Returns what users of a kind of problem call its objective. */
  public static String objectiveName(ProblemKind kind) {
    return Formulation.of(kind).objectiveName();
  }

  /** Names the worst few of some broken constraints. */
  public static String broken(List<Violation> violations) {
    // The table of a standing run says only whether they all hold.
    var names = new StringJoiner(", ").setEmptyValue("some constraints");
    violations.stream()
        .limit(NAMED_VIOLATIONS)
        .forEach(v -> names.add(Quote.of(v.constraint()) + " by " + number(v.amount())));
    int rest = violations.size() - NAMED_VIOLATIONS;
    boolean cut = violations.size() == Formulation.LISTED_VIOLATIONS;
    return names + (rest > 0 ? " and " + (cut ? "at least " : "") + rest + " more" : "");
  }

  /** Names the first of the rows and pins that cannot hold together. */
  public static String conflict(List<String> names) {
    int rest = names.size() - NAMED_IN_CONFLICT;
    return names.stream().limit(NAMED_IN_CONFLICT).map(Quote::of).collect(Collectors.joining(", "))
        + (rest > 0 ? " and " + rest + " more (--json gives all)" : "");
  }

  /** Writes a gap as a percentage. It rounds up, so that no open gap reads as closed. */
  public static String gap(double share) {
    return number(
            BigDecimal.valueOf(share)
                .movePointRight(2)
                .round(new MathContext(3, RoundingMode.UP))
                .doubleValue())
        + "%";
  }

  /** Writes a bound without the digits that its tolerance makes meaningless. */
  public static String bound(double value) {
    return number(
        value == Math.rint(value)
            ? value
            : BigDecimal.valueOf(value).round(new MathContext(9)).doubleValue());
  }

  /** Says why a run ended. A proof has no stop reason of its own, so the status tells of it. */
  public static String outcome(Result result) {
    return switch (result.status()) {
      case OPTIMAL, INFEASIBLE, UNBOUNDED -> "proven " + Names.of(result.status());
      case FEASIBLE, UNKNOWN -> Names.of(result.stopReason()).replace('-', ' ');
    };
  }

  /** Prints a line of a summary. */
  public static void row(PrintWriter out, String name, String value) {
    out.println(name + " ".repeat(Math.max(1, 12 - name.length())) + value);
  }

  public static String rate(long updates, long millis) {
    double rate = updates * 1000.0 / Math.max(1, millis);
    int power = rate < 1 ? 0 : Math.min(4, (int) Math.log10(rate) / 3);
    String prefix = List.of("", " k", " M", " G", " T").get(power);
    return String.format(Locale.ROOT, "%.1f%s updates/s", rate / Math.pow(1000, power), prefix);
  }
}
