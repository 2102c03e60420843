package org.neurosa;

import org.neurosa.engine.terms.Tolerance;

/** The values that a variable of a {@code model} may take. A missing bound is infinite. */
public record Domain(Type type, double lower, double upper) {
  public static final Domain BINARY = new Domain(Type.INTEGER, 0, 1);
  public static final Domain SPIN = new Domain(Type.SPIN, -1, 1);

  /** Which numbers between the bounds count. */
  public enum Type {
    INTEGER,
    /** Only −1 and +1. */
    SPIN,
    CONTINUOUS,
    /** Any, and 0 as well. */
    SEMICONTINUOUS,
    /** The whole ones, and 0 as well. */
    SEMIINTEGER
  }

  public Domain {
    if (type == Type.INTEGER || type == Type.SEMIINTEGER) {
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

  public static Domain integer(double lower, double upper) {
    return new Domain(Type.INTEGER, lower, upper);
  }

  public static Domain continuous(double lower, double upper) {
    return new Domain(Type.CONTINUOUS, lower, upper);
  }

  /** Makes the domain of a variable that is 0, or else anywhere between the bounds. */
  public static Domain semicontinuous(double lower, double upper) {
    return new Domain(Type.SEMICONTINUOUS, lower, upper);
  }

  /** Makes the domain of a variable that is 0, or else a whole number between the bounds. */
  public static Domain semiinteger(double lower, double upper) {
    return new Domain(Type.SEMIINTEGER, lower, upper);
  }

  /** Returns whether all its values are whole. */
  public boolean isWhole() {
    return type != Type.CONTINUOUS && type != Type.SEMICONTINUOUS;
  }

  @Internal
  public boolean hasTwoValues() {
    return type == Type.SPIN || (type == Type.INTEGER && upper == lower + 1);
  }

  /** A value that need not be whole may miss a bound as a {@link Row} may. */
  public boolean contains(double value) {
    return switch (type) {
      case SPIN -> Math.abs(value) == 1;
      case INTEGER -> value >= lower && value <= upper && value == Math.rint(value);
      case CONTINUOUS -> Tolerance.isWithin(value, lower, upper);
      case SEMICONTINUOUS ->
          Tolerance.isWithin(value, 0, 0) || Tolerance.isWithin(value, lower, upper);
      case SEMIINTEGER -> value == 0 || integer(lower, upper).contains(value);
    };
  }
}
