package org.neurosa.engine.model;

import java.util.HashMap;
import java.util.Map;
import java.util.TreeSet;
import org.neurosa.Assignment;
import org.neurosa.InvalidInputException;
import org.neurosa.Problem;

/** Matches values that users give by label to a problem's variables: ±1, or 0 for none. */
public final class Pins {
  private Pins() {}

  /** Matches pins, each of which must name a variable. */
  public static byte[] of(Problem problem, Map<String, Boolean> fixed) {
    byte[] pins = match(problem, fixed);
    var unknown = new TreeSet<>(fixed.keySet());
    for (int v = 0; v < pins.length; v++) {
      if (pins[v] != 0) {
        unknown.remove(problem.label(v));
      }
    }
    if (!unknown.isEmpty()) {
      String names =
          pins.length == 0
              ? "It has none."
              : "They run from '%s' to '%s'."
                  .formatted(problem.label(0), problem.label(pins.length - 1));
      throw new InvalidInputException(
          "--fix names '"
              + unknown.first()
              + "', which is not a variable of the problem. "
              + names);
    }
    return pins;
  }

  /** Matches an earlier answer, whose variables may be others. */
  public static byte[] of(Problem problem, Assignment initial) {
    var values = new HashMap<String, Boolean>();
    for (int i = 0; i < initial.bits().length(); i++) {
      values.put(initial.label(i), initial.bits().charAt(i) == '1');
    }
    return match(problem, values);
  }

  private static byte[] match(Problem problem, Map<String, Boolean> values) {
    byte[] spins = new byte[problem.variables()];
    for (int v = 0; !values.isEmpty() && v < spins.length; v++) {
      Boolean value = values.get(problem.label(v));
      spins[v] = (byte) (value == null ? 0 : value ? 1 : -1);
    }
    return spins;
  }
}
