package org.neurosa.engine.kernel;

/** Adds up, for many candidates at once, by how much each would overload some dense rows. */
public interface Excesses {
  /** Each line of entries is padded to a multiple of this. */
  int PADDING = 16;

  /**
   * Sets {@code sums[j]} to {@code start[j] + Σ max(0, loads[r] + entries[r·stride + j])} for each
   * j below {@code count}, where the stride is the length of {@code sums}. It may set later ones
   * too. Returns false only if none of those is below {@code bound}.
   */
  boolean sum(int[] entries, int[] loads, int[] start, int count, int bound, int[] sums);

  static Excesses of(KernelChoice choice) {
    return Kernels.excesses(choice);
  }
}
