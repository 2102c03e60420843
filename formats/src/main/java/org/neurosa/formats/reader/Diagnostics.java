package org.neurosa.formats.reader;

import java.util.ArrayList;
import java.util.List;
import org.neurosa.Problem;
import org.neurosa.Sense;

/** What a user should know about a reading. It never names the file: a request has no name. */
final class Diagnostics {
  private final List<String> notes = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();

  /** Adds a choice to the summary, with the option that changes it. */
  void note(String choice) {
    notes.add(choice);
  }

  /** Adds something odd, which the result repeats. */
  void warn(String sentence) {
    warnings.add(sentence);
  }

  List<String> warnings() {
    return warnings;
  }

  String summary(String name, String format, Problem problem, boolean kindIsDefault) {
    var line = new StringBuilder("read " + name + " as " + format + " (--format): ");
    line.append(problem.kind()).append(kindIsDefault ? " by default (--problem)" : "");
    if (problem.kind().isGraph()) {
      line.append(", ").append(count(problem.variables(), "vertex", "vertices"));
      line.append(", ").append(count(problem.terms(), "edge", "edges"));
    } else {
      line.append(problem.sense() == Sense.MAX ? ", maximised" : ", minimised (--maximize)");
      line.append(", ").append(count(problem.variables(), "variable", "variables"));
      line.append(", ").append(count(problem.terms(), "pair", "pairs"));
    }
    for (String note : notes) {
      line.append("; ").append(note);
    }
    return line.toString();
  }

  static String count(long count, String one, String many) {
    return count + " " + (count == 1 ? one : many);
  }
}
