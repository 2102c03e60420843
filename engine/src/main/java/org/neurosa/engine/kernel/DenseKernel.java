package org.neurosa.engine.kernel;

import java.util.Arrays;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The vector kernel for dense networks. Only a few lanes fire at a neuron, so each lane keeps its
 * potentials together, and a spike adds one row of the weight matrix to them.
 *
 * <p>Potentials of 16 bits lie two to a word, as {@code low + 65536·high}. Sums of such words are
 * exact, and memory traffic is what limits this kernel.
 */
final class DenseKernel implements Kernel {
  private static final VectorSpecies<Integer> INTS = IntVector.SPECIES_PREFERRED;

  private final IntegerNetwork network;
  private final Reactions reactions;

  /** 1 if two neurons share a word, and else 0. */
  private final int paired;

  private final int stride;
  private final int[] matrix;
  private final int[] potentials;
  private final long[] spins;
  private final int[] thresholds = new int[2 * NoiseTable.SIZE];
  private float lift;

  DenseKernel(IntegerNetwork network) {
    this.network = network;
    reactions = network.reactions();
    paired = network.hasShortPotentials() ? 1 : 0;
    // An odd number of cache lines keeps the lanes' potentials in different cache sets.
    stride = (((network.neurons >> paired) + 16) & -16) | 16;
    matrix = new int[Math.multiplyExact(network.neurons, stride)];
    for (int p = 0; p < network.neurons; p++) {
      for (int k = network.first[p]; k < network.first[p + 1]; k++) {
        add(matrix, p, network.target[k], network.weight[k]);
      }
    }
    potentials = new int[LANES * stride];
    spins = new long[network.neurons];
  }

  private void add(int[] rows, int row, int p, long value) {
    rows[row * stride + (p >> paired)] += ((int) value) << (16 * (p & paired));
  }

  private int potential(int lane, int p) {
    int word = potentials[lane * stride + (p >> paired)];
    return paired == 0 ? word : (p & 1) == 0 ? (short) word : (word + 0x8000) >> 16;
  }

  @Override
  public void sweep(long seed, int from, int to) {
    long draw = seed;
    for (int p = from; p < to; p++) {
      draw = NoiseTable.next(draw);
      fire(p, active(p, NoiseTable.offset(draw)));
    }
  }

  private long active(int p, int noise) {
    long word = spins[p];
    long lifted = reactions.lift(p, lift);
    long quiet = 0;
    for (int lane = 0; lane < LANES; lane++) {
      long on = -(word >>> lane & 1);
      long cost = (potential(lane, p) ^ on) - on;
      quiet |= (lifted + thresholds[noise + lane] - cost) >>> 63 << lane;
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
    return paired == 0 ? "vector-32-dense" : "vector-16-dense";
  }

  @Override
  public void load(long[] words) {
    Arrays.fill(potentials, 0, stride, 0);
    for (int p = 0; p < spins.length; p++) {
      add(potentials, 0, p, network.bias[p]);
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
  public void setThresholds(double temperature, float share) {
    lift = share;
    NoiseTable.thresholds(
        temperature,
        Integer.MAX_VALUE,
        (at, twin, value) -> thresholds[at] = thresholds[twin] = (int) value);
  }

  @Override
  public long[] energies() {
    long[] twice = new long[LANES];
    for (int lane = 0; lane < LANES; lane++) {
      for (int p = 0; p < spins.length; p++) {
        twice[lane] += -(spins[p] >>> lane & 1) & (potential(lane, p) + network.bias[p]);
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
