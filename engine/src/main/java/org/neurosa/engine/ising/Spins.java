package org.neurosa.engine.ising;

import java.util.Arrays;

/** States as arrays of ±1, where +1 is ON. */
public final class Spins {
  private Spins() {}

  public static byte[] allOff(int neurons) {
    byte[] spins = new byte[neurons];
    Arrays.fill(spins, (byte) -1);
    return spins;
  }

  public static void flip(byte[] spins, int neuron) {
    spins[neuron] = (byte) -spins[neuron];
  }

  /** Returns the spins of a state whose values are 0 and 1. */
  public static byte[] of(int[] state) {
    byte[] spins = new byte[state.length];
    for (int p = 0; p < spins.length; p++) {
      spins[p] = (byte) (2 * state[p] - 1);
    }
    return spins;
  }

  public static int[] toState(byte[] spins) {
    int[] state = new int[spins.length];
    for (int p = 0; p < spins.length; p++) {
      state[p] = (spins[p] + 1) >> 1;
    }
    return state;
  }

  /** Unpacks one lane from words that hold 64 lanes a neuron. */
  public static byte[] ofLane(long[] words, int lane) {
    byte[] spins = new byte[words.length];
    for (int p = 0; p < words.length; p++) {
      spins[p] = (byte) (2 * (words[p] >>> lane & 1) - 1);
    }
    return spins;
  }
}
