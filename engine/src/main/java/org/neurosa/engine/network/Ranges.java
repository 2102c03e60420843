package org.neurosa.engine.network;

import java.util.Arrays;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;

/**
 * The searched variables of a model. A neuron with two values is a bit, whatever its variable's
 * are. A continuous neuron counts the steps of a fine decimal grid. The arrays are open for speed,
 * and never change.
 */
public final class Ranges {
  public final int[] lower;
  public final int[] upper;

  /** What a step of each neuron adds to its level. It is 1, unless the neuron is continuous. */
  public final double[] unit;

  /** Whether the ranges hold an optimum of the problem, if it has a feasible state at all. */
  public final boolean isComplete;

  /** The variable behind each neuron. */
  private final int[] variables;

  /** The state of the problem in which every neuron is 0. */
  private final State base;

  Ranges(int[] lower, int[] upper, int[] variables, State base, double[] unit, boolean isComplete) {
    this.lower = lower;
    this.upper = upper;
    this.variables = variables;
    this.base = base;
    this.unit = unit;
    this.isComplete = isComplete;
  }

  static Ranges ofBits(int[] variables, State base) {
    int[] upper = new int[variables.length];
    Arrays.fill(upper, 1);
    return new Ranges(new int[upper.length], upper, variables, base, ones(upper.length), true);
  }

  private static double[] ones(int count) {
    double[] ones = new double[count];
    Arrays.fill(ones, 1);
    return ones;
  }

  public int count() {
    return variables.length;
  }

  /** Product neurons are numbered after these, and are never bits. */
  public boolean isBit(int neuron) {
    return neuron < lower.length && upper[neuron] - lower[neuron] == 1 && unit[neuron] == 1;
  }

  public int clamp(int neuron, long value) {
    return (int) Math.max(lower[neuron], Math.min(upper[neuron], value));
  }

  /** Returns a number for each variable: its neuron's, or else 0. */
  double[] byVariable(double[] numbers) {
    double[] spread = new double[base.size()];
    for (int p = 0; p < variables.length; p++) {
      spread[variables[p]] = numbers[p];
    }
    return spread;
  }

  int[] project(State state) {
    int[] values = new int[count()];
    Arrays.setAll(
        values,
        p ->
            clamp(
                p, Math.round((state.number(variables[p]) - base.number(variables[p])) / unit[p])));
    return values;
  }

  State expand(int[] values) {
    double[] numbers = base.numbers();
    for (int p = 0; p < values.length; p++) {
      // A division gives the double nearest to the decimal, and a product with the unit does not.
      numbers[variables[p]] +=
          unit[p] < 1 ? values[p] / Math.rint(1 / unit[p]) : values[p] * unit[p];
    }
    return State.of(numbers);
  }

  void write(StateWriter out) {
    base.write(out.putInts(lower).putInts(upper).putInts(variables))
        .putDoubles(unit)
        .putBoolean(isComplete);
  }

  /** Version 2 had no continuous neurons, and may have built its rows with another tolerance. */
  static Ranges read(StateReader in) {
    int[] lower = in.getInts();
    boolean old = in.version() < 3;
    return new Ranges(
        lower,
        in.getInts(),
        in.getInts(),
        old ? State.of(in.getInts()) : State.read(in),
        old ? ones(lower.length) : in.getDoubles(),
        !old && in.getBoolean());
  }
}
