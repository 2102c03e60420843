package org.neurosa.engine.formulation;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.neurosa.Assignment;
import org.neurosa.InvalidInputException;
import org.neurosa.Option;
import org.neurosa.Problem;
import org.neurosa.engine.state.StateReader;
import org.neurosa.engine.state.StateWriter;

/** Values for some of a problem's variables, which are listed in ascending order. */
public record Pins(int[] variables, int[] values) {
  public static final Pins NONE = new Pins(new int[0], new int[0]);

  /** Matches pins by label, each of which must name a variable. */
  public static Pins of(Problem problem, Map<String, Boolean> fixed) {
    Pins pins = match(problem, fixed);
    var unknown = new TreeSet<>(fixed.keySet());
    Arrays.stream(pins.variables).forEach(v -> unknown.remove(problem.label(v)));
    if (!unknown.isEmpty()) {
      String names =
          problem.variables() == 0
              ? "It has none."
              : "They run from '%s' to '%s'."
                  .formatted(problem.label(0), problem.label(problem.variables() - 1));
      throw new InvalidInputException(
          "%s names '%s', which is not a variable of the problem. %s"
              .formatted(Option.FIXED.mention(), unknown.first(), names));
    }
    return pins;
  }

  /** Matches an earlier answer by label. Its variables may be others. */
  public static Pins of(Problem problem, Assignment initial) {
    var values = new HashMap<String, Boolean>();
    for (int i = 0; i < initial.bits().length(); i++) {
      values.put(initial.label(i), initial.bits().charAt(i) == '1');
    }
    return match(problem, values);
  }

  private static Pins match(Problem problem, Map<String, Boolean> given) {
    IntStream.Builder variables = IntStream.builder();
    IntStream.Builder values = IntStream.builder();
    for (int v = 0; !given.isEmpty() && v < problem.variables(); v++) {
      Boolean value = given.get(problem.label(v));
      if (value != null) {
        variables.add(v);
        values.add(value ? 1 : 0);
      }
    }
    return new Pins(variables.build().toArray(), values.build().toArray());
  }

  public int size() {
    return variables.length;
  }

  /** Sets the values in a state, and returns whether that changed it. */
  public boolean applyTo(int[] state) {
    boolean changed = false;
    for (int i = 0; i < variables.length; i++) {
      changed |= state[variables[i]] != values[i];
      state[variables[i]] = values[i];
    }
    return changed;
  }

  /** Returns ±1 for each pinned variable of so many, and 0 for the others. */
  public byte[] spins(int count) {
    byte[] spins = new byte[count];
    for (int i = 0; i < variables.length; i++) {
      spins[variables[i]] = (byte) (2 * values[i] - 1);
    }
    return spins;
  }

  public void write(StateWriter out) {
    out.putInts(variables).putInts(values);
  }

  public static Pins read(StateReader in) {
    if (in.version() > 1) {
      return new Pins(in.getInts(), in.getInts());
    }
    byte[] spins = in.getBytes();
    int[] variables = IntStream.range(0, spins.length).filter(v -> spins[v] != 0).toArray();
    return new Pins(variables, Arrays.stream(variables).map(v -> spins[v] > 0 ? 1 : 0).toArray());
  }
}
