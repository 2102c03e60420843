package org.neurosa.engine.kernel;

/**
 * The thresholds of {@link BitKernel}, in half-quanta, as bit planes: a word holds one bit of a row
 * of 64 thresholds. A plane lists the rows, and then the first ones again, for a batch to read on.
 */
final class BitThresholds {
  /** The words of a plane. */
  static final int PLANE = NoiseTable.ROWS + Batches.SIZE;

  /** The planes of a batch's counter. */
  static final int COUNTER = 5;

  private final int lift;
  private final int planes;
  private final long[] table;

  /** For each value, how many thresholds reach it. */
  private final int[] reaching;

  private final long[][] headStarts = new long[Batches.MOST_INPUTS / 2 + 1][];
  private long stale;

  /** Takes what all of its thresholds are lifted by: less than a quantum, in fine units. */
  BitThresholds(int lift, int mostInputs) {
    this.lift = lift;
    planes = Math.max(COUNTER + 1, Integer.SIZE - Integer.numberOfLeadingZeros(mostInputs));
    table = new long[planes * PLANE];
    reaching = new int[1 << planes];
  }

  int planes() {
    return planes;
  }

  long[] table() {
    return table;
  }

  /**
   * Takes a temperature in fine units, and changes only the thresholds that differ from those of
   * the last one.
   */
  void setTemperature(double temperature) {
    for (int value = 1; value < reaching.length; value++) {
      int count = NoiseTable.reaching(value * (Reactions.STEPS / 2L) - lift, temperature);
      if (count == 0 && reaching[value] == 0) {
        break;
      }
      for (int rank = Math.min(count, reaching[value]);
          rank < Math.max(count, reaching[value]);
          rank++) {
        int place = NoiseTable.PLACES[rank];
        // These are the bits in which a value differs from the one below it.
        for (int plane = Integer.numberOfTrailingZeros(value); plane >= 0; plane--) {
          table[plane * PLANE + (place >> 6)] ^= 1L << place;
        }
      }
      reaching[value] = count;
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
