package org.neurosa.engine.mapping.paper;

/** The distribution of a threshold's noise. All three have the same mean and a variance of 1. */
enum Noise {
  /** The paper's {@code ln(2.5·u + 1e-6)}. */
  EXPONENTIAL,
  GAUSSIAN,
  UNIFORM;

  private static final double MEAN = StrictMath.log(2.5) - 1;

  /** Turns 32 random bits into noise. It rises with the bits, read as an unsigned number. */
  double of(int bits) {
    double u = (Integer.toUnsignedLong(bits) + 0.5) * 0x1p-32;
    return switch (this) {
      case EXPONENTIAL -> StrictMath.log(2.5 * u + 1e-6);
      case GAUSSIAN -> MEAN + (u < 0.5 ? -upperQuantile(u) : upperQuantile(1 - u));
      case UNIFORM -> MEAN + StrictMath.sqrt(3) * (2 * u - 1);
    };
  }

  /** Abramowitz and Stegun 26.2.23, which is within 0.00045 of the normal quantile. */
  private static double upperQuantile(double tail) {
    double t = StrictMath.sqrt(-2 * StrictMath.log(tail));
    double above = 2.515517 + t * (0.802853 + t * 0.010328);
    double below = 1 + t * (1.432788 + t * (0.189269 + t * 0.001308));
    return Math.max(0, t - above / below);
  }
}
