package org.neurosa.engine.kernel;

import java.util.Arrays;

/**
 * The thresholds of {@link BitKernel}, in half-quanta, as bit planes: a word holds one bit of a row
 * of 64 thresholds. A plane lists the rows, and then the first ones again, for a batch to read on.
 */
final class BitThresholds {
  /** The words of a plane. */
  static final int PLANE = NoiseTable.ROWS + Batches.SIZE;

  /** The planes of a batch's counter. */
  static final int COUNTER = 5;

  private final long quantum;
  private final int planes;
  private final long[] table;
  private final long[][] headStarts = new long[Batches.MOST_INPUTS / 2 + 1][];
  private long stale;

  BitThresholds(long quantum, int mostInputs) {
    this.quantum = quantum;
    planes = Math.max(COUNTER + 1, Integer.SIZE - Integer.numberOfLeadingZeros(mostInputs));
    table = new long[planes * PLANE];
  }

  int planes() {
    return planes;
  }

  long[] table() {
    return table;
  }

  void setTemperature(double temperature) {
    Arrays.fill(table, 0);
    long value = (1L << planes) - 1;
    // Thresholds only fall as the rank rises, so most of them need no division.
    for (int rank = 0; rank < NoiseTable.SIZE && value > 0; rank++) {
      long threshold = NoiseTable.threshold(rank, temperature);
      if (threshold < (quantum * value + 1) / 2) {
        value = 2 * threshold / quantum;
      }
      int place = NoiseTable.PLACES[rank];
      for (long left = value; left != 0; left &= left - 1) {
        table[Long.numberOfTrailingZeros(left) * PLANE + (place >> 6)] |= 1L << place;
      }
    }
    for (int at = 0; at < table.length; at += PLANE) {
      System.arraycopy(table, at, table, at + NoiseTable.ROWS, Batches.SIZE);
    }
    stale = -1;
  }

  /**
   * Returns the planes of {@code 2^COUNTER − need + ⌊threshold/2⌋}, and one for its overflow. A
   * counter that starts there overflows once it has counted enough to fire.
   */
  long[] headStart(int need) {
    if ((stale >>> need & 1) != 0) {
      stale ^= 1L << need;
      if (headStarts[need] == null) {
        headStarts[need] = new long[(COUNTER + 1) * PLANE];
      }
      add((1 << COUNTER) - need, headStarts[need]);
    }
    return headStarts[need];
  }

  private void add(long constant, long[] sums) {
    for (int row = 0; row < PLANE; row++) {
      long carry = 0;
      for (int plane = 0; plane < COUNTER; plane++) {
        long a = table[(plane + 1) * PLANE + row];
        long b = -(constant >> plane & 1);
        sums[plane * PLANE + row] = a ^ b ^ carry;
        carry = BitCounter.carry(carry, a, b);
      }
      for (int plane = COUNTER + 1; plane < planes; plane++) {
        carry |= table[plane * PLANE + row];
      }
      sums[COUNTER * PLANE + row] = carry;
    }
  }
}
