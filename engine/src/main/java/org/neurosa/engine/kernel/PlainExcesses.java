package org.neurosa.engine.kernel;

/** The twin of {@code VectorExcesses} that needs no Vector API. */
final class PlainExcesses implements Excesses {
  @Override
  public boolean sum(int[] entries, int[] loads, int[] start, int count, int bound, int[] sums) {
    System.arraycopy(start, 0, sums, 0, count);
    for (int r = 0; r < loads.length; r++) {
      for (int j = 0; j < count; j++) {
        sums[j] += Math.max(0, loads[r] + entries[r * sums.length + j]);
      }
    }
    return true;
  }
}
