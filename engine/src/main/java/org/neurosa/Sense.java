package org.neurosa;

/** Whether a lower or a higher objective is better. */
public enum Sense {
  MIN,
  MAX;

  /** Returns whether {@code objective} is strictly better than {@code other}. */
  @Internal
  public boolean prefers(double objective, double other) {
    return this == MAX ? objective > other : objective < other;
  }
}
