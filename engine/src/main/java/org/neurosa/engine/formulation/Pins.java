package org.neurosa.engine.formulation;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.neurosa.Assignment;
import org.neurosa.Domain;
import org.neurosa.InvalidInputException;
import org.neurosa.Option;
import org.neurosa.Problem;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;

/**
 * Part of a state: numbers for some of a problem's variables, which are listed in ascending order.
 */
public record Pins(int[] variables, int[] values) {
  public static final Pins NONE = new Pins(new int[0], new int[0]);

  /** Matches pins by label, each of which must name a variable. */
  public static Pins of(Problem problem, Map<String, Integer> fixed) {
    int[] variables =
        IntStream.range(0, fixed.isEmpty() ? 0 : problem.variables())
            .filter(v -> fixed.containsKey(problem.label(v)))
            .toArray();
    var pins =
        new Pins(
            variables,
            Arrays.stream(variables)
                .map(
                    v ->
                        (int)
                            number(
                                problem.domain(v),
                                checked(
                                    problem,
                                    v,
                                    Objects.requireNonNull(fixed.get(problem.label(v))))))
                .toArray());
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

  private static double checked(Problem problem, int variable, int value) {
    Domain domain = problem.domain(variable);
    double meant = meant(problem, domain, value);
    if (!domain.contains(meant)) {
      throw new InvalidInputException(
          "%s sets %s to %d, but %s."
              .formatted(Option.FIXED.mention(), problem.label(variable), value, range(domain)));
    }
    return meant;
  }

  /** A spin may be given as 0 for −1. In the kinds that have only bits, so may a bit as −1. */
  private static double meant(Problem problem, Domain domain, double value) {
    boolean lenient = domain.type() == Domain.Type.SPIN || !problem.kind().hasValues();
    return lenient && (value == 0 || value == -1) ? domain.lower() : value;
  }

  /**
   * Returns the values that an answer gives to a problem's variables, and NaN where it has none.
   */
  public static double[] values(Problem problem, Assignment answer) {
    var positions = new HashMap<String, Integer>();
    for (int i = 0; i < answer.size(); i++) {
      positions.put(answer.label(i), i);
    }
    double[] values = new double[problem.variables()];
    for (int v = 0; v < values.length; v++) {
      Integer at = positions.get(problem.label(v));
      Domain domain = problem.domain(v);
      if (at == null) {
        values[v] = Double.NaN;
      } else if (!answer.values().isEmpty()) {
        values[v] = meant(problem, domain, answer.values().get(at));
      } else {
        int bit = answer.bits().charAt(at) - '0';
        values[v] = domain.hasTwoValues() ? (bit == 1 ? domain.upper() : domain.lower()) : bit;
      }
    }
    return values;
  }

  /** Returns the number that stands for a value in a state. */
  static double number(Domain domain, double value) {
    return domain.type() == Domain.Type.SPIN && value < 0 ? 0 : value;
  }

  /** Ends a message: says which values a variable has. */
  public static String range(Domain domain) {
    return "its values are "
        + (Selectors.isSemi(domain) ? "0 and " : "")
        + (domain.isWhole() && !domain.hasTwoValues() ? "whole, " : "")
        + number(domain.lower())
        + (domain.hasTwoValues() ? " and " : " to ")
        + number(domain.upper());
  }

  static String number(double value) {
    return value == (long) value ? Long.toString((long) value) : Double.toString(value);
  }

  public int size() {
    return variables.length;
  }

  /** Returns the variables, of so many, that are not pinned. */
  public int[] free(int count) {
    return IntStream.range(0, count).filter(v -> Arrays.binarySearch(variables, v) < 0).toArray();
  }

  /** Sets the values in a state. */
  public void applyTo(int[] state) {
    for (int i = 0; i < variables.length; i++) {
      state[variables[i]] = values[i];
    }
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
