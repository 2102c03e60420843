package org.neurosa.engine.annealer;

/** Population annealing: lanes get children in proportion to their Boltzmann weights. */
public final class Resampling {
  private Resampling() {}

  /**
   * Returns for each lane the other lanes that it overwrites, as a mask.
   *
   * @param betaStep the rise of 1/T, in the inverse of the energies' unit
   * @param offset uniform in [0, 1)
   */
  public static long[] children(double[] energies, double betaStep, double offset) {
    int lanes = energies.length;
    double lowest = Double.POSITIVE_INFINITY;
    for (double energy : energies) {
      lowest = Math.min(lowest, energy);
    }
    double[] share = new double[lanes];
    double total = 0;
    for (int lane = 0; lane < lanes; lane++) {
      share[lane] = StrictMath.exp(-betaStep * (energies[lane] - lowest));
      total += share[lane];
    }
    int[] copies = new int[lanes];
    long childless = 0;
    double reach = 0;
    for (int lane = 0, dealt = 0; lane < lanes; lane++) {
      reach += share[lane] * lanes / total;
      for (; dealt < lanes && dealt + offset < reach; dealt++) {
        copies[lane]++;
      }
      childless |= copies[lane] == 0 ? 1L << lane : 0;
    }
    // Survivors stay where they are; only a childless lane is overwritten.
    long[] children = new long[lanes];
    for (int lane = 0; lane < lanes; lane++) {
      for (int extra = 1; extra < copies[lane]; extra++) {
        children[lane] |= Long.lowestOneBit(childless);
        childless &= childless - 1;
      }
    }
    return children;
  }
}
