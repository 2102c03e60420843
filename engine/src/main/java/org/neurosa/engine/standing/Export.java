package org.neurosa.engine.standing;

import java.util.ArrayList;
import org.neurosa.Polynomial;
import org.neurosa.Problem;
import org.neurosa.Row;
import org.neurosa.engine.storage.StateReader;

/**
 * A standing run's problem at one revision.
 *
 * @param problem with a variable for each bound of a soft row, after all others. A pin is a row, or
 *     in a kind without rows a warning
 */
public record Export(long revision, Problem problem) {
  private static final int LISTED_PINS = 1000;

  /** Reads a history as {@link History.Saved#write} has stored it, after its version. */
  public static Export fromBytes(byte[] bytes) {
    var history = new History(History.Saved.read(StateReader.versioned(bytes)), 1);
    StandingProblem problem = history.problem();
    Regions whole = Regions.copy(problem);
    var pins = new ArrayList<String>();
    for (int v : problem.occupied().toArray()) {
      StandingProblem.Variable variable = problem.get(v);
      if (variable.pin != null && problem.formulation.hasRows()) {
        whole.builder.row(
            Row.equalTo(
                "pin_" + variable.label, Polynomial.sum(whole.cutter.find(v)), variable.pin));
      } else if (variable.pin != null) {
        pins.add(variable.label + "=" + variable.pin.intValue());
      }
    }
    if (!pins.isEmpty()) {
      whole.builder.warning(
          "the run has %d pins, which a file of this kind does not hold. Give them again: %s%s"
              .formatted(
                  pins.size(),
                  String.join(",", pins.subList(0, Math.min(pins.size(), LISTED_PINS))),
                  pins.size() > LISTED_PINS ? ",…" : ""));
    }
    return new Export(history.revision(), whole.builder.build());
  }
}
