package org.neurosa.engine.kernel;

import java.util.Arrays;
import org.neurosa.engine.annealer.RandomStream;

/**
 * One replica of a network, under the firing rule of {@link Kernel}. Its potentials stay in the
 * cache where those of 64 lanes would not, and a neuron that does not fire costs next to nothing.
 */
public final class SingleLane {
  /** So many neurons in a row read their thresholds in a row. */
  private static final int RUN = 256;

  private final IntegerNetwork network;
  private final int[] weight;
  private final int[] potentials;
  private final int[] noise = new int[NoiseTable.SIZE + RUN];
  private final int[] ready = new int[RUN];
  private final byte[] spins;
  private double temperature = Double.NaN;

  /** Takes a network whose potentials have at most 32 bits. */
  public SingleLane(IntegerNetwork network) {
    this.network = network;
    weight = new int[network.weight.length];
    Arrays.setAll(weight, k -> (int) network.weight[k]);
    potentials = new int[network.neurons];
    spins = new byte[network.neurons];
  }

  /** Estimates a sweep's cost, in the units of {@link IntegerNetwork#sweepCost}. */
  public static long sweepCost(IntegerNetwork network) {
    return 100 + 3L * network.neurons / 2 + network.weight.length / 6;
  }

  /** Returns the spins themselves, which are only to be read. */
  public byte[] spins() {
    return spins;
  }

  public void load(byte[] state) {
    System.arraycopy(state, 0, spins, 0, spins.length);
    for (int p = 0; p < spins.length; p++) {
      int sum = (int) network.bias[p];
      for (int k = network.first[p], end = network.first[p + 1]; k < end; k++) {
        sum += weight[k] & ~(spins[network.target[k]] >> 1);
      }
      potentials[p] = sum;
    }
  }

  /** Offers each neuron one chance to fire, and returns how many did. */
  public int sweep(double atTemperature, RandomStream random) {
    if (atTemperature != temperature) {
      temperature = atTemperature;
      for (int rank = 0; rank < NoiseTable.SIZE; rank++) {
        noise[NoiseTable.PLACES[rank]] =
            (int)
                Math.min(
                    Integer.MAX_VALUE, NoiseTable.threshold(rank, temperature / network.unit()));
      }
      System.arraycopy(noise, 0, noise, NoiseTable.SIZE, RUN);
    }
    int spikes = 0;
    for (int from = 0; from < spins.length; from += RUN) {
      spikes +=
          run(from, Math.min(spins.length, from + RUN), random.nextInt(NoiseTable.SIZE) - from);
    }
    return spikes;
  }

  /** Lists without a branch those that would fire, and tests them again as earlier ones do. */
  private int run(int from, int to, int offset) {
    int count = 0;
    for (int p = from; p < to; p++) {
      ready[count] = p;
      count += (int) (((long) -spins[p] * potentials[p] - noise[offset + p] - 1) >>> 63);
    }
    int[] first = network.first;
    int[] target = network.target;
    int spikes = 0;
    for (int i = 0; i < count; i++) {
      int p = ready[i];
      int spike = -spins[p];
      if (spike * potentials[p] <= noise[offset + p]) {
        spins[p] = (byte) spike;
        spikes++;
        for (int k = first[p], end = first[p + 1]; k < end; k++) {
          potentials[target[k]] += spike * weight[k];
        }
      }
    }
    return spikes;
  }
}
