package org.neurosa.engine.model;

import java.nio.charset.StandardCharsets;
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

  public static String toAssignment(byte[] spins) {
    byte[] text = new byte[spins.length];
    for (int p = 0; p < spins.length; p++) {
      text[p] = (byte) (spins[p] > 0 ? '1' : '0');
    }
    return new String(text, StandardCharsets.US_ASCII);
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
