package org.neurosa.engine.mapping.partitioned;

import java.util.Arrays;
import org.neurosa.engine.ising.BreadthFirst;
import org.neurosa.engine.ising.IsingModel;

/**
 * Cuts a network into slices of equal size that keep neighbours together. It halves again and
 * again, along the user's numbering or a breadth-first one, whichever cuts fewer synapses.
 */
final class Partitioner {
  private final IsingModel model;
  private final BreadthFirst layers;
  private final int[] owner;

  /** Tells the neurons of the part in hand from the others; each use takes new values. */
  private final int[] stamp;

  private int clock;

  private Partitioner(IsingModel model) {
    this.model = model;
    layers = new BreadthFirst(model);
    owner = new int[model.neurons()];
    stamp = new int[model.neurons()];
  }

  /** Returns each neuron's PE. */
  static int[] owners(IsingModel model, int pes) {
    var partitioner = new Partitioner(model);
    int[] all = new int[model.neurons()];
    Arrays.setAll(all, p -> p);
    partitioner.split(all, 0, pes);
    return partitioner.owner;
  }

  private void split(int[] part, int firstPe, int pes) {
    if (pes == 1 || part.length == 0) {
      Arrays.stream(part).forEach(p -> owner[p] = firstPe);
      return;
    }
    Arrays.sort(part);
    int size = (int) ((long) part.length * (pes / 2) / pes);
    // The last neuron that a search reaches lies at the rim, and layers from there are short.
    int[] fromRim = layers.order(reversed(layers.order(part)));
    int[] order = cut(fromRim, size) < cut(part, size) ? fromRim : part;
    split(Arrays.copyOf(order, size), firstPe, pes / 2);
    split(Arrays.copyOfRange(order, size, order.length), firstPe + pes / 2, pes - pes / 2);
  }

  /** Counts the synapses between the first {@code size} neurons and the rest. */
  private long cut(int[] order, int size) {
    int rest = mark(order, size);
    long count = 0;
    for (int i = 0; i < size; i++) {
      for (int k = model.first[order[i]]; k < model.first[order[i] + 1]; k++) {
        count += stamp[model.target[k]] == rest ? 1 : 0;
      }
    }
    return count;
  }

  private int mark(int[] neurons, int from) {
    clock++;
    for (int i = from; i < neurons.length; i++) {
      stamp[neurons[i]] = clock;
    }
    return clock;
  }

  private static int[] reversed(int[] order) {
    int[] reversed = new int[order.length];
    Arrays.setAll(reversed, i -> order[order.length - 1 - i]);
    return reversed;
  }
}
