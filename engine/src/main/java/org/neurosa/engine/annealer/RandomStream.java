package org.neurosa.engine.annealer;

import java.util.Arrays;
import java.util.concurrent.ThreadLocalRandom;

/** SplitMix64: a random stream whose whole state is one number, and which no JDK can change. */
public final class RandomStream {
  /** No {@linkplain #nextThreshold threshold} is higher. */
  public static final double HIGHEST_THRESHOLD = 9.02;

  private static final long GOLDEN_GAMMA = 0x9e3779b97f4a7c15L;

  private long state;

  /** Continues the stream that had this {@link #state()}. */
  public RandomStream(long state) {
    this.state = state;
  }

  /** Starts one of a seed's independent streams. */
  public static RandomStream of(long seed, long stream) {
    return new RandomStream(mix(mix(seed) + stream * GOLDEN_GAMMA));
  }

  public long state() {
    return state;
  }

  public long nextLong() {
    state += GOLDEN_GAMMA;
    return mix(state);
  }

  /** Returns a number from 0 up to, but not including, {@code bound}. */
  public int nextInt(int bound) {
    return (int) Math.multiplyHigh(nextLong() >>> 1, 2L * bound);
  }

  /** Returns a number from 0 up to, but not including, 1. */
  public double nextDouble() {
    return (nextLong() >>> 11) * 0x1p-53;
  }

  /** Returns a threshold at the temperature 1: one of the quantiles of {@code −ln u}. */
  public double nextThreshold() {
    return Thresholds.VALUES[(int) (nextLong() >>> (Long.SIZE - Thresholds.BITS))];
  }

  private static final class Thresholds {
    static final int BITS = 12;
    static final double[] VALUES = new double[1 << BITS];

    static {
      Arrays.setAll(VALUES, i -> -StrictMath.log((i + 0.5) / VALUES.length));
    }
  }

  private static long mix(long value) {
    long z = (value ^ (value >>> 30)) * 0xbf58476d1ce4e5b9L;
    z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
    return z ^ (z >>> 31);
  }

  /** Draws a seed below 2^53, so that JavaScript and jq read it exactly. */
  public static long freshSeed() {
    return ThreadLocalRandom.current().nextLong(1L << 53);
  }

  /** Returns the numbers from 0 up to a count, in a random order. */
  public int[] permutation(int count) {
    int[] order = new int[count];
    for (int i = 0; i < count; i++) {
      int other = nextInt(i + 1);
      order[i] = order[other];
      order[other] = i;
    }
    return order;
  }
}
