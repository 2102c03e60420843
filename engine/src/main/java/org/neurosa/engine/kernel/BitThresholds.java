package org.neurosa.engine.kernel;

import java.util.Arrays;

/**
 * The thresholds of {@link BitKernel}, as bit planes: one word holds one bit of all 64 lanes.
 *
 * <p>A neuron with {@code d} inputs, {@code u} of them frustrated, pays {@code d − 2u} half-quanta
 * to fire. So it fires if {@code u + slack ≥ ⌈d/2⌉}, where the slack is its threshold in whole
 * quanta, rounded down for an even {@code d} and to the nearest for an odd one.
 */
final class BitThresholds {
  /** Up to this many inputs, a count fits the four planes that {@link #headStart} fills. */
  static final int NARROW = 32;

  /** A row of a head start: four planes, then the lanes that fire whatever their inputs. */
  static final int ROW = 5;

  private final long quantum;
  private final int planes;

  /** By parity of {@code d}; a row is {@code planes} words. */
  private final long[][] slack;

  private final long[][] headStarts = new long[NARROW + 1][];
  private long stale;

  BitThresholds(long quantum, int mostInputs) {
    this.quantum = quantum;
    planes = Math.max(ROW, 32 - Integer.numberOfLeadingZeros(mostInputs));
    slack = new long[2][Noise.ROWS * planes];
  }

  int planes() {
    return planes;
  }

  long[] slack(int inputs) {
    return slack[inputs & 1];
  }

  void setTemperature(double temperature) {
    long ceiling = (1L << planes) - 1;
    for (int odd = 0; odd < 2; odd++) {
      Arrays.fill(slack[odd], 0);
      long value = ceiling;
      // The least threshold that has this slack; thresholds only fall as the rank rises.
      long least = (quantum * (2 * value - odd) + 1) / 2;
      for (int rank = 0; rank < Noise.SIZE && value > 0; rank++) {
        long threshold = Noise.threshold(rank, temperature);
        if (threshold < least) {
          value = (2 * threshold / quantum + odd) / 2;
          least = (quantum * (2 * value - odd) + 1) / 2;
        }
        int place = Noise.PLACES[rank];
        for (long left = value; left != 0; left &= left - 1) {
          slack[odd][(place >> 6) * planes + Long.numberOfTrailingZeros(left)] |= 1L << place;
        }
      }
    }
    stale = -1;
  }

  /** Returns counters that start at {@code 16 − ⌈d/2⌉ + slack}, so that a carry is a spike. */
  long[] headStart(int inputs) {
    if (headStarts[inputs] == null) {
      headStarts[inputs] = new long[Noise.ROWS * ROW];
    }
    if ((stale >>> inputs & 1) != 0) {
      stale ^= 1L << inputs;
      add(slack(inputs), 16 - (inputs + 1) / 2, headStarts[inputs]);
    }
    return headStarts[inputs];
  }

  private void add(long[] table, long constant, long[] sums) {
    for (int row = 0; row < Noise.ROWS; row++) {
      long carry = 0;
      for (int plane = 0; plane < ROW - 1; plane++) {
        long a = table[row * planes + plane];
        long b = -(constant >> plane & 1);
        sums[row * ROW + plane] = a ^ b ^ carry;
        carry = (a & b) | ((a ^ b) & carry);
      }
      for (int plane = ROW - 1; plane < planes; plane++) {
        carry |= table[row * planes + plane];
      }
      sums[row * ROW + ROW - 1] = carry | -(constant >> (ROW - 1));
    }
  }
}
