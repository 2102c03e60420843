package org.neurosa.engine.kernel;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntConsumer;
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
    var network = new IntegerNetwork(model);
    int[] width = new int[model.neurons()];
    Arrays.setAll(width, p -> width(network.quantum() > 0 ? network.inputs(p) : model.degree(p)));
    int[] colour = new int[width.length];
    var taken = new BitSet();
    IntConsumer paint =
        p -> {
          // Neighbours of one width and section get different colours, from 1 up.
          taken.clear();
          for (int k = model.first[p]; k < model.first[p + 1]; k++) {
            int q = model.target[k];
            if (width[q] == width[p] && section[q] == section[p]) {
              taken.set(colour[q]);
            }
          }
          colour[p] = taken.nextClearBit(1);
        };
    int[] order = new BreadthFirst(model).order(IntStream.range(0, width.length).toArray(), paint);
    return sorted(sorted(sorted(order, colour), width), section);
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
