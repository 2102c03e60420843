package org.neurosa.cli.flags;

import static org.neurosa.cli.console.Text.row;

import java.io.PrintWriter;
import java.util.StringJoiner;
import org.neurosa.Assignment;
import org.neurosa.ProblemKind;
import org.neurosa.Result;
import org.neurosa.Solution;
import org.neurosa.Status;
import org.neurosa.cli.console.Durations;
import org.neurosa.cli.console.Text;
import org.neurosa.engine.formulation.Formulation;
import org.neurosa.engine.spelling.Names;
import org.neurosa.formats.text.Quote;

/** A result for people to read. */
record ResultSummary(Result result) {
  /** Longer answers would push the objective off the screen. */
  private static final int MOST_CHARACTERS = 400;

  void print(PrintWriter out) {
    row(out, Text.objectiveName(result.problem()), Text.number(result.objective()));
    if (result.problem().hasValues() || !result.feasible()) {
      row(
          out,
          "feasible",
          result.feasible() ? "yes" : "NO, it breaks " + Text.broken(result.violations()));
    }
    printStatus(out);
    row(out, answerName(), answer(Assignment.of(result)));
    int rank = 1;
    for (Solution solution : result.solutions()) {
      row(
          out,
          "top " + rank++,
          Text.number(solution.objective())
              + "  "
              + answer(new Assignment(solution.assignment(), result.labels(), solution.values())));
    }
    if (result.revision() != null) {
      row(out, "revision", result.revision().toString());
      return;
    }
    if (result.readMillis() != null && result.planMillis() != null) {
      row(
          out,
          "started",
          "after %s of reading and %s of planning"
              .formatted(
                  Durations.format(result.readMillis()), Durations.format(result.planMillis())));
    }
    row(out, "found at", Durations.format(result.foundAtMillis()));
    if (result.hits() > 0) {
      row(out, "reached", result.hits() == 1 ? "once" : result.hits() + " times independently");
    }
    row(
        out,
        "stopped",
        "%s after %s%s"
            .formatted(
                Text.outcome(result),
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

  private void printStatus(PrintWriter out) {
    row(
        out,
        "status",
        switch (result.status()) {
          case OPTIMAL, INFEASIBLE, UNBOUNDED ->
              Names.of(result.status())
                  + ", proven"
                  + (result.problem() == ProblemKind.MODEL ? " by HiGHS or by enumeration" : "");
          case FEASIBLE -> "feasible, not proven optimal";
          case UNKNOWN -> "unknown: no feasible answer, and no proof that there is none";
        });
    if (result.bound() != null && result.status() != Status.OPTIMAL) {
      row(out, "bound", Text.bound(result.bound()) + ", from HiGHS or from the variables' bounds");
    }
    if (result.gap() != null && result.status() != Status.OPTIMAL) {
      row(out, "gap", Text.gap(result.gap()));
    }
    if (!result.conflict().isEmpty()) {
      row(out, "conflict", Text.conflict(result.conflict()));
    }
    if (result.moved() != null) {
      row(out, "moved", result.moved().toString());
    }
  }

  /** Returns whether every answer can be told by the variables that are at 1. */
  private boolean isBinary() {
    return !result.problem().hasValues()
        || (!result.assignment().isEmpty()
            && result.values().stream().allMatch(value -> value == 0 || value == 1));
  }

  private boolean listsNames() {
    return result.problem().isSet() || !result.labels().isEmpty();
  }

  private String answerName() {
    if (!isBinary()) {
      return "values";
    }
    return listsNames() ? Formulation.of(result.problem()).chosenName() : "assignment";
  }

  private String answer(Assignment answer) {
    boolean binary = isBinary();
    var items =
        new StringJoiner(listsNames() ? ", " : binary ? "" : " ")
            .setEmptyValue(listsNames() ? "(none)" : "");
    for (int v = 0; v < answer.size() && items.length() <= MOST_CHARACTERS; v++) {
      double value = binary ? answer.bits().charAt(v) - '0' : answer.values().get(v);
      if (!listsNames()) {
        items.add(Text.number(value));
      } else if (!binary) {
        items.add(Quote.plain(answer.label(v)) + "=" + Text.number(value));
      } else if (value == 1) {
        items.add(Quote.plain(answer.label(v)));
      }
    }
    String text = items.toString();
    return text.length() <= MOST_CHARACTERS
        ? text
        : text.substring(0, 32) + "... (--output FILE or --json gives all of it)";
  }
}
