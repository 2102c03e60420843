package org.neurosa;

/** The values that a variable of a {@code model} may take. A missing bound is infinite. */
public record Domain(Type type, double lower, double upper) {
  public static final Domain BINARY = new Domain(Type.INTEGER, 0, 1);
  public static final Domain SPIN = new Domain(Type.SPIN, -1, 1);

  /** Which numbers between the bounds count. */
  public enum Type {
    INTEGER,
    /** Only −1 and +1. */
    SPIN,
    /** Any. A model may have such a variable only where it follows from the others. */
    CONTINUOUS
  }

  public Domain {
    if (type == Type.INTEGER) {
      lower = Math.ceil(lower) + 0.0;
      upper = Math.floor(upper) + 0.0;
    }
    if (!(lower <= upper)
        || lower == Double.POSITIVE_INFINITY
        || upper == Double.NEGATIVE_INFINITY) {
      throw new InvalidInputException(
          "the bounds " + lower + " and " + upper + " leave no value. Correct one of them.");
    } else if (type == Type.SPIN && (lower != -1 || upper != 1)) {
      throw new InvalidInputException("a spin has the bounds -1 and 1. Use Domain.SPIN.");
    }
  }

  /** An infinite bound will do if the rows imply a finite one. */
  public static Domain integer(double lower, double upper) {
    return new Domain(Type.INTEGER, lower, upper);
  }

  public static Domain continuous(double lower, double upper) {
    return new Domain(Type.CONTINUOUS, lower, upper);
  }

  public boolean hasTwoValues() {
    return type == Type.SPIN || (type == Type.INTEGER && upper == lower + 1);
  }

  public boolean contains(double value) {
    return switch (type) {
      case SPIN -> Math.abs(value) == 1;
      case INTEGER -> value >= lower && value <= upper && value == Math.rint(value);
      case CONTINUOUS -> value >= lower && value <= upper;
    };
  }
}
