package org.neurosa.engine.kernel;

import org.neurosa.engine.annealer.RandomStream;

/**
 * The table of exponential noise behind every threshold: {@link #ROWS} rows of one value a lane.
 *
 * <p>A neuron's draw picks a row and a rotation of it, so each lane reads every entry equally
 * often. The entries are the distribution's quantiles, which leaves no sampling error in the table.
 */
final class NoiseTable {
  static final int ROWS = 128;
  static final int SIZE = ROWS * Kernel.LANES;

  /** The values of {@code −ln u}, largest first. */
  static final double[] VALUES = new double[SIZE];

  /** Where each value lies in the table, as {@code row · 64 + lane}. */
  static final int[] PLACES = new int[SIZE];

  static {
    var random = new RandomStream(0);
    for (int i = 0; i < SIZE; i++) {
      VALUES[i] = -StrictMath.log((i + 0.5) / SIZE);
      int other = random.nextInt(i + 1);
      PLACES[i] = PLACES[other];
      PLACES[other] = i;
    }
  }

  private NoiseTable() {}

  /** Steps a linear congruential generator, of which only the top 13 bits are read. */
  static long next(long draw) {
    return draw * 6364136223846793005L + 1442695040888963407L;
  }

  static int row(long draw) {
    return (int) (draw >>> 57);
  }

  /** Returns the column that lane 0 reads; later lanes read on, around the row. */
  static int rotation(long draw) {
    return (int) (draw >>> 51) & 63;
  }

  /** Returns where lane 0 reads in a table that {@link #thresholds} filled. */
  static int offset(long draw) {
    return row(draw) * 2 * Kernel.LANES + rotation(draw);
  }

  /** Returns the {@code rank}-th highest threshold at a temperature in units of potential. */
  static long threshold(int rank, double temperature) {
    return (long) (temperature * VALUES[rank]);
  }

  /** Returns how many thresholds are at least {@code least}. */
  static int reaching(long least, double temperature) {
    int low = 0;
    for (int high = SIZE; low < high; ) {
      int middle = (low + high) >>> 1;
      if (threshold(middle, temperature) >= least) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** Fills a table whose rows are laid out twice, so that a rotation is a plain offset. */
  static void thresholds(double temperature, long ceiling, Table table) {
    for (int rank = 0; rank < SIZE; rank++) {
      int at = PLACES[rank] + (PLACES[rank] & -Kernel.LANES);
      table.set(at, at + Kernel.LANES, Math.min(ceiling, threshold(rank, temperature)));
    }
  }

  /** A table of {@code 2 · SIZE} thresholds. */
  interface Table {
    void set(int at, int twin, long threshold);
  }
}
