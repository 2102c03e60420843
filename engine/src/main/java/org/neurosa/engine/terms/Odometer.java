package org.neurosa.engine.terms;

/** Counts through all states of some whole variables, the first of which turns fastest. */
public final class Odometer {
  private final int[] lower;
  private final int[] upper;
  private final int[] values;

  /** Starts at the state with this number, counted from 0. */
  public Odometer(int[] lower, int[] upper, long number) {
    this.lower = lower;
    this.upper = upper;
    values = new int[lower.length];
    long rest = number;
    for (int v = 0; v < values.length; v++) {
      long count = 1L + upper[v] - lower[v];
      values[v] = lower[v] + (int) (rest % count);
      rest /= count;
    }
  }

  /** Returns the present state, in an array that {@link #advance} changes. */
  public int[] values() {
    return values;
  }

  public void advance() {
    for (int v = 0; v < values.length && values[v]++ == upper[v]; v++) {
      values[v] = lower[v];
    }
  }
}
