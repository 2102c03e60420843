package org.neurosa;

/**
 * The constraint {@code lower ≤ sum ≤ upper}. A missing bound is infinite.
 *
 * <p>A row of whole numbers over integers is checked exactly. Any other may be off by 1e-6, times
 * its largest number if that is below 1; or, if it is more, by 1e-12 of the sum of its terms'
 * sizes.
 */
public record Row(String name, Polynomial sum, double lower, double upper) {
  public Row {
    if (!(lower <= upper)
        || lower == Double.POSITIVE_INFINITY
        || upper == Double.NEGATIVE_INFINITY) {
      throw new InvalidInputException(
          "the bounds %s and %s of the row '%s' leave no value. Correct one of them."
              .formatted(lower, upper, name));
    }
  }

  public static Row atMost(String name, Polynomial sum, double bound) {
    return new Row(name, sum, Double.NEGATIVE_INFINITY, bound);
  }

  public static Row atLeast(String name, Polynomial sum, double bound) {
    return new Row(name, sum, bound, Double.POSITIVE_INFINITY);
  }

  public static Row equalTo(String name, Polynomial sum, double value) {
    return new Row(name, sum, value, value);
  }
}
