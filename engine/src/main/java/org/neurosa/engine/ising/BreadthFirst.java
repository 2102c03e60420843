package org.neurosa.engine.ising;

import java.util.function.IntConsumer;

/** Orders neurons layer by layer, which keeps neighbours close together. */
public final class BreadthFirst {
  private static final int PREFETCHED = 32;

  private final IsingModel model;
  private final boolean[] waiting;

  /** Only keeps the JIT from dropping the reads of {@link #prefetch}. */
  private int touched;

  public BreadthFirst(IsingModel model) {
    this.model = model;
    waiting = new boolean[model.neurons()];
  }

  /** Orders some neurons along the synapses among them, from the first of each component. */
  public int[] order(int[] part) {
    return order(part, neuron -> {});
  }

  /** Also visits each neuron in that order, while its synapses are in the cache. */
  public int[] order(int[] part, IntConsumer visitor) {
    for (int p : part) {
      waiting[p] = true;
    }
    int[] order = new int[part.length];
    int size = 0;
    int head = 0;
    for (int root : part) {
      if (waiting[root]) {
        waiting[root] = false;
        order[size++] = root;
      }
      for (; head < size; head++) {
        if (head % PREFETCHED == 0) {
          prefetch(order, head, Math.min(size, head + PREFETCHED));
        }
        for (int k = model.first[order[head]]; k < model.first[order[head] + 1]; k++) {
          if (waiting[model.target[k]]) {
            waiting[model.target[k]] = false;
            order[size++] = model.target[k];
          }
        }
        visitor.accept(order[head]);
      }
    }
    return order;
  }

  /**
   * Reads some neurons' synapses in one go, so that in a large network the cache misses overlap.
   */
  private void prefetch(int[] order, int from, int to) {
    int sum = touched;
    for (int i = from; i < to; i++) {
      int start = model.first[order[i]];
      int end = model.first[order[i] + 1];
      sum += start < end ? model.target[start] + model.target[end - 1] : 0;
    }
    touched = sum;
  }
}
