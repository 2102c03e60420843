package org.neurosa.cli.flags;

import java.io.PrintWriter;
import java.util.Locale;
import java.util.StringJoiner;
import org.neurosa.Assignment;
import org.neurosa.Result;
import org.neurosa.Solution;
import org.neurosa.cli.console.Durations;
import org.neurosa.cli.console.Text;
import org.neurosa.engine.formulation.Formulation;
import org.neurosa.formats.text.Quote;

/** A result for people to read. */
record ResultSummary(Result result) {
  /** Longer answers would push the objective off the screen. */
  private static final int MOST_CHARACTERS = 400;

  void print(PrintWriter out) {
    row(out, Text.objectiveName(result.problem()), Text.number(result.objective()));
    row(out, answerName(), answer(result.assignment()));
    int rank = 1;
    for (Solution solution : result.solutions()) {
      row(
          out,
          "top " + rank++,
          Text.number(solution.objective()) + "  " + answer(solution.assignment()));
    }
    row(out, "found at", Durations.format(result.foundAtMillis()));
    row(
        out,
        "stopped",
        "%s after %s%s"
            .formatted(
                result.stopReason().name().toLowerCase(Locale.ROOT).replace('_', ' '),
                Durations.format(result.elapsedMillis()),
                result.round() == 0
                    ? ""
                    : ", " + Text.rate(result.updates(), result.elapsedMillis())));
    row(
        out,
        "run",
        "seed %s, %s %s, %s %s, %s mapping, %s kernel"
            .formatted(
                result.seed(),
                result.pes(),
                result.pes() == 1 ? "PE" : "PEs",
                result.mapping().countsSteps() ? result.steps() : result.sweeps(),
                result.mapping().countsSteps() ? "steps" : "sweeps",
                result.mapping(),
                result.kernel()));
  }

  private boolean listsNames() {
    return result.problem().isSet() || !result.labels().isEmpty();
  }

  private String answerName() {
    return listsNames() ? Formulation.of(result.problem()).chosenName() : "assignment";
  }

  private String answer(String bits) {
    String text = bits;
    if (listsNames()) {
      var assignment = new Assignment(bits, result.labels());
      var names = new StringJoiner(", ").setEmptyValue("(none)");
      int v = bits.indexOf('1');
      for (; v >= 0 && names.length() <= MOST_CHARACTERS; v = bits.indexOf('1', v + 1)) {
        names.add(Quote.plain(assignment.label(v)));
      }
      text = names.toString();
    }
    return text.length() <= MOST_CHARACTERS
        ? text
        : text.substring(0, 32) + "... (--output FILE or --json gives all of it)";
  }

  private static void row(PrintWriter out, String name, String value) {
    out.println(name + " ".repeat(Math.max(1, 12 - name.length())) + value);
  }
}
