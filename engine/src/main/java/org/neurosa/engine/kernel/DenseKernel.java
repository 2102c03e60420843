package org.neurosa.engine.kernel;

import java.util.Arrays;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The vector kernel for dense networks. Only a few lanes fire at a neuron, so each lane keeps its
 * potentials together, and a spike adds one row of the weight matrix to them.
 */
final class DenseKernel implements Kernel {
  private static final VectorSpecies<Integer> INTS = IntVector.SPECIES_PREFERRED;

  private final Network network;
  private final int stride;
  private final int[] matrix;
  private final int[] potentials;
  private final long[] spins;
  private final int[] thresholds = new int[2 * Noise.SIZE];

  DenseKernel(Network network) {
    this.network = network;
    // An odd number of cache lines keeps the lanes' potentials in different cache sets.
    stride = ((network.neurons + 15) & -16) | 16;
    matrix = new int[Math.multiplyExact(network.neurons, stride)];
    for (int p = 0; p < network.neurons; p++) {
      for (int k = network.first[p]; k < network.first[p + 1]; k++) {
        matrix[p * stride + network.target[k]] = (int) network.weight[k];
      }
    }
    potentials = new int[LANES * stride];
    spins = new long[network.neurons];
  }

  @Override
  public void sweep(long seed, int from, int to) {
    long draw = seed;
    for (int p = from; p < to; p++) {
      draw = Noise.next(draw);
      fire(p, active(p, Noise.offset(draw)));
    }
  }

  private long active(int p, int noise) {
    long word = spins[p];
    long quiet = 0;
    for (int lane = 0; lane < LANES; lane++) {
      long on = -(word >>> lane & 1);
      long cost = (potentials[lane * stride + p] ^ on) - on;
      quiet |= (thresholds[noise + lane] - cost) >>> 63 << lane;
    }
    return ~quiet;
  }

  private void fire(int p, long lanes) {
    spins[p] ^= lanes;
    for (long left = lanes; left != 0; left &= left - 1) {
      int lane = Long.numberOfTrailingZeros(left);
      addRow(p * stride, lane * stride, (int) (2 * (spins[p] >>> lane & 1) - 1));
    }
  }

  private void addRow(int row, int at, int spike) {
    for (int i = 0; i < stride; i += INTS.length()) {
      var weights = IntVector.fromArray(INTS, matrix, row + i);
      weights
          .mul(spike)
          .add(IntVector.fromArray(INTS, potentials, at + i))
          .intoArray(potentials, at + i);
    }
  }

  @Override
  public String name() {
    return "vector-32-dense";
  }

  @Override
  public void load(long[] words) {
    for (int p = 0; p < spins.length; p++) {
      potentials[p] = (int) network.bias[p];
      spins[p] = 0;
    }
    copyLane(0, -2);
    for (int p = 0; p < spins.length; p++) {
      fire(p, words[p]);
    }
  }

  @Override
  public long spins(int neuron) {
    return spins[neuron];
  }

  @Override
  public void setTemperature(double temperature) {
    Noise.thresholds(
        temperature,
        Integer.MAX_VALUE,
        (at, twin, value) -> thresholds[at] = thresholds[twin] = (int) value);
  }

  @Override
  public long[] energies() {
    long[] twice = new long[LANES];
    for (int lane = 0; lane < LANES; lane++) {
      for (int p = 0; p < spins.length; p++) {
        twice[lane] += -(spins[p] >>> lane & 1) & (potentials[lane * stride + p] + network.bias[p]);
      }
    }
    return Arrays.stream(twice).map(value -> (value - twice[0]) / 2).toArray();
  }

  @Override
  public void copyLane(int parent, long lanes) {
    Kernel.copyBits(spins, parent, lanes);
    for (long left = lanes; left != 0; left &= left - 1) {
      int to = Long.numberOfTrailingZeros(left) * stride;
      System.arraycopy(potentials, parent * stride, potentials, to, stride);
    }
  }
}
