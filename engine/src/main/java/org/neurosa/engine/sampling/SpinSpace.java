package org.neurosa.engine.sampling;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.neurosa.engine.annealer.RandomStream;
import org.neurosa.engine.annealer.Temperatures;
import org.neurosa.engine.ising.IsingModel;
import org.neurosa.engine.kernel.KernelChoice;

/**
 * An Ising model in integers of 30 bits, with a bit a spin. A neuron's potential is its bias plus
 * the weights from its neighbours that are ON, and it is what turning ON costs.
 */
final class SpinSpace implements Space {
  /**
   * From this many neurons on, adding a dense row for each spike beats summing one for each update.
   */
  private static final int MANY_NEURONS = 200;

  final int neurons;
  final int[] first;
  final int[] target;
  final int[] weight;
  final int[] bias;

  /** What a potential of 1 costs. */
  final double unit;

  private final IsingModel model;
  private final boolean symmetric;
  private double worstRounding;
  private long blurred;
  private int @Nullable [][] rows;

  SpinSpace(IsingModel model) {
    this.model = model;
    neurons = model.neurons();
    first = model.first;
    target = model.target;
    weight = new int[target.length];
    bias = new int[neurons];
    symmetric = model.isSymmetric();
    double reach = Double.MIN_NORMAL;
    for (int p = 0; p < neurons; p++) {
      double sum = Math.abs(model.field[p]);
      for (int k = first[p]; k < first[p + 1]; k++) {
        sum += Math.abs(model.coupling[k]);
      }
      reach = Math.max(reach, sum);
    }
    int shift = 29 - Math.getExponent(reach);
    unit = Math.scalb(2.0, -shift);
    for (int p = 0; p < neurons; p++) {
      round(p, shift);
    }
  }

  private void round(int p, int shift) {
    double squares = 0;
    for (int k = first[p] - 1; k < first[p + 1]; k++) {
      boolean isField = k < first[p];
      double exact = Math.scalb(isField ? model.field[p] : model.coupling[k], shift);
      int whole = (int) Math.rint(exact);
      squares += (exact - whole) * (exact - whole);
      blurred += !isField && Math.abs(exact - whole) > 0.01 * Math.abs(exact) ? 1 : 0;
      bias[p] += isField ? whole : -whole;
      if (!isField) {
        weight[k] = 2 * whole;
      }
    }
    // A tiny field may be the rounding error of terms that cancel, so it counts only where the
    // neuron has no couplings.
    blurred += first[p] == first[p + 1] && squares > 0 && Math.abs(bias[p]) < 50 ? 1 : 0;
    worstRounding = Math.max(worstRounding, Math.sqrt(squares) * unit);
  }

  /** Returns whether rounding changes no move's chance by more than about 0.1%. */
  boolean isExactAt(double beta) {
    return beta * worstRounding < 1e-3;
  }

  /** Returns whether rounding leaves nearly all weights within 1% of their values. */
  boolean keepsWeights() {
    return blurred <= (weight.length + neurons) / 100;
  }

  private boolean isDense() {
    return target.length > (long) neurons * neurons / 8 && neurons >= 32;
  }

  /** Returns the weights as a matrix, if they are dense. */
  synchronized int @Nullable [][] rows() {
    if (rows == null && isDense()) {
      rows = new int[neurons][neurons];
      for (int p = 0; p < neurons; p++) {
        for (int k = first[p]; k < first[p + 1]; k++) {
          rows[p][target[k]] = weight[k];
        }
      }
    }
    return rows;
  }

  @Override
  public int variables() {
    return neurons;
  }

  @Override
  public int words() {
    return (neurons + 31) / 32;
  }

  @Override
  public int[] pack(int[] numbers) {
    int[] state = new int[words()];
    for (int p = 0; p < neurons; p++) {
      state[p >> 5] |= numbers[p] << p;
    }
    return state;
  }

  @Override
  public int number(int[] state, int variable) {
    return state[variable >> 5] >>> variable & 1;
  }

  @Override
  public int[] randomState(RandomStream random) {
    int[] state = new int[words()];
    Arrays.setAll(state, word -> (int) random.nextLong());
    return state;
  }

  @Override
  public void reflect(int[] state, RandomStream random) {
    if (symmetric && random.nextLong() < 0) {
      Arrays.setAll(state, word -> ~state[word]);
    }
  }

  @Override
  public double sweepCost() {
    return 1 + 0.5 * neurons + 0.04 * target.length;
  }

  @Override
  public Temperatures temperatures() {
    return Temperatures.of(model);
  }

  @Override
  public Chains chains(int lanes, boolean randomOrder, KernelChoice kernels) {
    // Lanes of a vector would share their order, and so would not be independent.
    if (kernels == KernelChoice.PLAIN
        || randomOrder
        || lanes <= 2
        || (isDense() && neurons >= MANY_NEURONS)) {
      return new PlainChains(this, lanes, randomOrder, "");
    }
    try {
      return WarmingChains.of(this, lanes);
    } catch (LinkageError e) {
      return new PlainChains(
          this, lanes, false, " (slow: start Java with --add-modules jdk.incubator.vector)");
    }
  }
}
