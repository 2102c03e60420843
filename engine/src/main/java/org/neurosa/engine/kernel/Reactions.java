package org.neurosa.engine.kernel;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * How far each neuron's threshold can be lifted. Its neighbours follow its spin, so part of the
 * field that holds it is its own doing: Onsager's reaction field. That part grows with the sum of
 * its squared weights, and freezes a hub long before the large-scale structure has formed. A lift
 * takes it away, and the neuron then answers to what the rest of the network wants.
 *
 * <p>Lifts count in fine units of potential, since with weights of ±1 a whole unit is more than the
 * temperature.
 */
final class Reactions {
  /** The fine units in a weight, where all weights have one size. */
  static final int STEPS = 8;

  /**
   * This share of a typical neuron's strength is not lifted, so the weakest neurons keep the plain
   * rule.
   */
  private static final double KEPT = 0.48;

  /** The fine units in a unit of potential. */
  final int fineness;

  /**
   * The mean strength: the spread of what a flip costs among random neighbours, in units of
   * potential.
   */
  final double strength;

  private final float[] reactions;

  Reactions(IntegerNetwork network) {
    long quantum = network.quantum();
    fineness = quantum > 0 ? (int) (STEPS / quantum) : 1;
    reactions = new float[network.neurons];
    double[] squares = new double[network.neurons];
    double typical = Double.MIN_NORMAL;
    for (int p = 0; p < squares.length; p++) {
      for (int k = network.first[p]; k < network.first[p + 1]; k++) {
        squares[p] += (double) network.weight[k] * (double) network.weight[k] / 4;
      }
      typical += Math.sqrt(squares[p]) / squares.length;
    }
    strength = typical;
    if (quantum > 0) {
      evenOut(network, squares);
    }
    for (int p = 0; p < squares.length; p++) {
      // A neuron whose inputs all agree with it must not be sure to fire.
      double most =
          quantum > 0
              ? STEPS * (Batches.width(network.inputs(p)) / 2 - 1) - 1
              : network.strength(p) / 4.0;
      reactions[p] =
          (float) Math.max(0, Math.min(most, fineness * (squares[p] / typical - KEPT * typical)));
    }
  }

  /** Gives the neurons of one width their mean, since a batch has one lift. */
  private static void evenOut(IntegerNetwork network, double[] squares) {
    int[] widths =
        IntStream.range(0, squares.length).map(p -> Batches.width(network.inputs(p))).toArray();
    double[] sums = new double[Arrays.stream(widths).max().orElse(0) + 1];
    int[] counts = new int[sums.length];
    for (int p = 0; p < squares.length; p++) {
      sums[widths[p]] += squares[p];
      counts[widths[p]]++;
    }
    Arrays.setAll(squares, p -> sums[widths[p]] / counts[widths[p]]);
  }

  /** Returns a share of a neuron's reaction, which is from 0 to 1, in fine units. */
  long lift(int neuron, float share) {
    return (long) (share * reactions[neuron] + 0.5f);
  }
}
