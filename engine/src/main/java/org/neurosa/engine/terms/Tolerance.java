package org.neurosa.engine.terms;

/**
 * When a row holds. This has the last word on all that is published, whatever a search has used.
 */
public final class Tolerance {
  /** What a row may be off by, unless all its numbers are smaller than 1. */
  public static final double ABSOLUTE = 1e-6;

  /** What rounding can cause, as a share of the sizes of a row's terms. */
  private static final double ROUNDING = 1e-12;

  private Tolerance() {}

  /**
   * Returns by how much a row may miss its bounds.
   *
   * @param whole whether its numbers are all whole, and its variables all integers
   * @param largest the size of its largest coefficient or finite bound
   * @param size the sum of the sizes of its terms, at the values in question
   */
  public static double of(boolean whole, double largest, double size) {
    return whole ? 0 : Math.max(ABSOLUTE * Math.min(1, largest), ROUNDING * size);
  }

  /** Judges the bounds of a continuous variable, which are a row of one term. */
  public static boolean isWithin(double value, double lower, double upper) {
    return Double.isFinite(value)
        && Math.max(lower - value, value - upper) <= of(false, 1, Math.abs(value));
  }

  /** Counts an infinite bound as whole. */
  public static boolean isWhole(double value) {
    return value == Math.rint(value);
  }
}
