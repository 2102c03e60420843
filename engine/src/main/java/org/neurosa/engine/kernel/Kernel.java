package org.neurosa.engine.kernel;

/**
 * 64 replicas of a network, side by side, and the rule by which their neurons fire:
 *
 * <p><b>A neuron fires, and flips its spin, when the energy that this costs is at most its noisy
 * threshold {@code −T·ln u}.</b> {@link PlainKernel#sweep} says so in the fewest words. All kernels
 * give the same bits.
 *
 * <p>Spins travel as one word a neuron, whose bit {@code l} is set if it is ON in lane {@code l}.
 */
public interface Kernel {
  int LANES = 64;

  /** Returns {@code vector} or {@code plain}, and the width of a potential. */
  String name();

  /** Sets all spins, and rebuilds the potentials. */
  void load(long[] spins);

  long spins(int neuron);

  /**
   * Quantises the thresholds for a temperature in units of potential, and lifts each by a share of
   * its neuron's {@linkplain Reactions reaction}.
   */
  void setThresholds(double temperature, float lift);

  /** Offers the neurons {@code from} up to {@code to} one chance to fire, in order. */
  void sweep(long draw, int from, int to);

  /** Returns each lane's energy in units of potential, less that of lane 0. */
  long[] energies();

  /** Overwrites the lanes whose bits are set in {@code lanes} with lane {@code parent}. */
  void copyLane(int parent, long lanes);

  /** Copies one lane's bit over those of other lanes, in every word. */
  static void copyBits(long[] words, int parent, long lanes) {
    for (int i = 0; i < words.length; i++) {
      words[i] ^= (words[i] ^ -(words[i] >>> parent & 1)) & lanes;
    }
  }

  /** Returns the spins of the first {@code neurons} neurons. */
  default long[] store(int neurons) {
    long[] spins = new long[neurons];
    for (int p = 0; p < neurons; p++) {
      spins[p] = spins(p);
    }
    return spins;
  }
}
