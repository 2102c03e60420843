package org.neurosa.engine.mapping.paper;

import org.neurosa.InvalidInputException;
import org.neurosa.Option;

/** A floating-point format for thresholds, laid out as in IEEE 754. */
record Precision(int bits, int fractionBits, int maxExponent) {
  static Precision of(int bits) {
    return switch (bits) {
      case 64 -> new Precision(bits, 52, 1023);
      case 32 -> new Precision(bits, 23, 127);
      case 16 -> new Precision(bits, 10, 15);
      case 8 -> new Precision(bits, 3, 7);
      default ->
          throw new InvalidInputException(
              Option.THRESHOLD_BITS.mention()
                  + " must be 64, 32, 16 or 8, but it is "
                  + bits
                  + ".");
    };
  }

  /** Returns the nearest number of this format. Too large a one saturates. */
  double round(double value) {
    if (bits == Double.SIZE) {
      return value;
    }
    double largest = powerOfTwo(maxExponent + 1) - powerOfTwo(maxExponent - fractionBits);
    if (Math.abs(value) >= largest) {
      return Math.copySign(largest, value);
    }
    int last = Math.max(Math.getExponent(value), 1 - maxExponent) - fractionBits;
    return Math.rint(value * powerOfTwo(-last)) * powerOfTwo(last);
  }

  private static double powerOfTwo(int exponent) {
    return Double.longBitsToDouble((exponent + 1023L) << 52);
  }
}
