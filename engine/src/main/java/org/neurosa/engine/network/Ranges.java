package org.neurosa.engine.network;

import java.util.Arrays;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;

/**
 * The searched variables of a model. A neuron with two values is a bit, whatever its variable's
 * are. The arrays are open for speed, and never change.
 */
public final class Ranges {
  public final int[] lower;
  public final int[] upper;

  /** The variable behind each neuron. */
  private final int[] variables;

  /** The state of the problem in which every neuron is 0. */
  private final int[] base;

  Ranges(int[] lower, int[] upper, int[] variables, int[] base) {
    this.lower = lower;
    this.upper = upper;
    this.variables = variables;
    this.base = base;
  }

  public int count() {
    return variables.length;
  }

  /** Product neurons are numbered after these, and are never bits. */
  public boolean isBit(int neuron) {
    return neuron < lower.length && upper[neuron] - lower[neuron] == 1;
  }

  public int clamp(int neuron, long value) {
    return (int) Math.max(lower[neuron], Math.min(upper[neuron], value));
  }

  int[] project(int[] state) {
    int[] values = new int[count()];
    Arrays.setAll(values, p -> clamp(p, (long) state[variables[p]] - base[variables[p]]));
    return values;
  }

  int[] expand(int[] values) {
    int[] state = base.clone();
    for (int p = 0; p < values.length; p++) {
      state[variables[p]] += values[p];
    }
    return state;
  }

  void write(StateWriter out) {
    out.putInts(lower).putInts(upper).putInts(variables).putInts(base);
  }

  static Ranges read(StateReader in) {
    return new Ranges(in.getInts(), in.getInts(), in.getInts(), in.getInts());
  }
}
