package org.neurosa.engine.sampling;

import java.util.Arrays;
import org.neurosa.engine.annealer.RandomStream;

/**
 * The noise of a threshold, in bits: {@code log₂(1/u)} for Metropolis's rule, and {@code log₂((1 −
 * u)/u)} for Gibbs's. It is computed for each update from 31 random bits, so any chance down to
 * 2⁻³¹ is met. It takes only such float operations as a vector has, which round alike everywhere.
 */
final class Noise {
  /** No noise is further from 0. */
  static final float LIMIT = 32;

  /** An odd factor for each lane. With a random key, any two lanes get independent numbers. */
  static final int[] LANE_FACTORS = new int[Chains.LANES];

  static final int FRACTION = 0x007fffff;

  /** The bits of the floats 1 and 2³¹. */
  static final int ONE = 0x3f800000;

  static final int TOP = 0x4f000000;

  /** {@code −log₂(1 − f/2)} is {@code C1·f + … + C4·f⁴} within 1.1e-4. Here f counts in 2⁻²³. */
  static final float C1 = 0.7185947f * 0x1p-23f;

  static final float C2 = 0.2042703f * 0x1p-46f;

  static final float C3 = -0.0020383f * 0x1p-69f;

  static final float C4 = 0.0790769f * 0x1p-92f;

  static {
    var random = new RandomStream(0);
    // Any two lanes' factors differ in their low 7 bits, so the difference of their noise depends
    // on nearly all bits of the key.
    Arrays.setAll(LANE_FACTORS, lane -> (int) random.nextLong() << 7 | lane << 1 | 1);
  }

  private Noise() {}

  /**
   * Returns what turns noise into a threshold. It stays above 0, so that a tie follows its rule.
   */
  static float scale(double beta, double unit) {
    return (float) Math.max(1e-20, Math.min(1e30, StrictMath.log(2) / (Math.abs(beta) * unit)));
  }

  static float of(long key, int lane, boolean gibbs) {
    int u = (LANE_FACTORS[lane] * (int) (key >>> 32) + (int) key) >>> 1 | 1;
    // Read as an integer, a float's bits are a piecewise linear approximation of its logarithm.
    int log =
        gibbs
            ? ONE - Float.floatToRawIntBits((float) u / (float) (Integer.MIN_VALUE - u))
            : TOP - Float.floatToRawIntBits((float) u);
    float f = (float) (log & FRACTION);
    float square = f * f;
    return (f * C1 + (float) (log >> 23)) + square * ((f * C3 + C2) + square * C4);
  }
}
