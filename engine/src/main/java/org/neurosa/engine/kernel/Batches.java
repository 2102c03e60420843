package org.neurosa.engine.kernel;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.neurosa.engine.ising.BreadthFirst;
import org.neurosa.engine.ising.IsingModel;

/**
 * Batches of consecutive neurons that the bit kernel fires at once: up to eight, of about one
 * degree, and no two of them neighbours. That gives the same spikes as firing them in order.
 */
public final class Batches {
  static final int SIZE = 8;

  /** A neuron with more inputs is a hub, and a batch of its own. */
  static final int MOST_INPUTS = 64;

  private Batches() {}

  /**
   * Returns an order of the neurons that fills batches well: by section, then by degree, then by a
   * colouring. Neurons that are alike come breadth first, so that a sweep finds their neighbours in
   * the cache, however the user numbered them.
   */
  public static int[] order(IsingModel model, int[] section) {
    int[] width = inputs(model);
    Arrays.setAll(width, p -> width(width[p]));
    int[] order =
        new BreadthFirst(model).orderUntilTangled(IntStream.range(0, width.length).toArray());
    return sorted(sorted(sorted(order, colours(model, order, width, section)), width), section);
  }

  /** Foresees each neuron's {@link IntegerNetwork#inputs}, or else returns its degree. */
  private static int[] inputs(IsingModel model) {
    double least = Double.POSITIVE_INFINITY;
    double total = 0;
    double[] strengths = new double[model.neurons()];
    for (int p = 0; p < strengths.length; p++) {
      double strength = Math.abs(model.field[p]);
      for (int k = model.first[p], end = model.first[p + 1]; k < end; k++) {
        double size = Math.abs(model.coupling[k]);
        least = size < least ? size : least;
        strength += size;
      }
      strengths[p] = strength;
      total += strength;
    }
    boolean counted = total <= IntegerNetwork.INPUTS_PER_SYNAPSE * model.coupling.length * least;
    int[] inputs = new int[strengths.length];
    for (int p = 0; p < inputs.length; p++) {
      inputs[p] = counted ? (int) Math.rint(strengths[p] / least) : model.degree(p);
    }
    return inputs;
  }

  /**
   * Gives neighbours of one width and section different colours, as far as 64 go. A neuron's colour
   * and a hash of those two share 16 bits, so that a look at a neighbour is seldom a cache miss.
   */
  private static int[] colours(IsingModel model, int[] order, int[] width, int[] section) {
    char[] painted = new char[order.length];
    int[] colour = new int[order.length];
    for (int p : order) {
      int kind = 1 + Math.floorMod(width[p] / 2 + 67 * section[p], 1023);
      long taken = 0;
      for (int k = model.first[p], end = model.first[p + 1]; k < end; k++) {
        int other = painted[model.target[k]];
        taken |= (long) ((((other >> 6) ^ kind) - 1) >>> 31) << other;
      }
      colour[p] = Math.min(63, Long.numberOfTrailingZeros(~taken));
      painted[p] = (char) (kind << 6 | colour[p]);
    }
    return colour;
  }

  private static int[] sorted(int[] order, int[] key) {
    int[] next = new int[Arrays.stream(key).max().orElse(0) + 2];
    for (int value : key) {
      next[value + 1]++;
    }
    for (int value = 1; value < next.length; value++) {
      next[value] += next[value - 1];
    }
    int[] sorted = new int[order.length];
    for (int p : order) {
      sorted[next[key[p]]++] = p;
    }
    return sorted;
  }

  /** Rounds a number of inputs up to the even number that its batch is padded to. */
  static int width(int inputs) {
    int step = inputs <= 24 ? 2 : inputs <= 40 ? 4 : 8;
    return Math.max(4, (inputs + step - 1) & -step);
  }

  /** Returns each neuron's place in its batch. A batch starts at each of the {@code breaks}. */
  static byte[] slots(IntegerNetwork network, int[] breaks) {
    byte[] slots = new byte[network.neurons];
    var starts = new BitSet();
    Arrays.stream(breaks).forEach(starts::set);
    for (int p = 1; network.quantum() > 0 && p < slots.length; p++) {
      int width = width(network.inputs(p));
      boolean joins =
          slots[p - 1] + 1 < SIZE
              && !starts.get(p)
              && width <= MOST_INPUTS
              && width == width(network.inputs(p - 1));
      for (int k = network.first[p]; joins && k < network.first[p + 1]; k++) {
        joins = network.target[k] > p || network.target[k] < p - 1 - slots[p - 1];
      }
      slots[p] = (byte) (joins ? slots[p - 1] + 1 : 0);
    }
    return slots;
  }
}
