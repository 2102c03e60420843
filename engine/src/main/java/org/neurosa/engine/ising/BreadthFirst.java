package org.neurosa.engine.ising;

import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.List;

/** Orders neurons layer by layer, which keeps neighbours close together. */
public final class BreadthFirst {
  private static final int PREFETCHED = 32;
  private static final int TANGLE = 1 << 15;
  private static final int PROBE = 1 << 12;

  private final IsingModel model;
  private final boolean[] waiting;

  /** Only keeps the JIT from dropping the reads of {@link #prefetch}. */
  private int touched;

  public BreadthFirst(IsingModel model) {
    this.model = model;
    waiting = new boolean[model.neurons()];
  }

  /**
   * Returns whether a search that has visited and reached so many neurons is still spreading as it
   * does in a random graph, where no order keeps neighbours close.
   */
  static boolean isTangled(int visited, int reached) {
    return visited >= TANGLE && reached - visited > visited / 2;
  }

  /** Returns whether a short search from the last neuron spreads in that way. */
  public static boolean spreadsFast(IsingModel model) {
    var reached = new BitSet();
    var queue = new ArrayDeque<>(List.of(model.neurons() - 1));
    reached.set(queue.element());
    int probed = Math.min(PROBE, model.neurons() / 4);
    for (int visited = 0; visited < probed && !queue.isEmpty(); visited++) {
      int p = queue.remove();
      for (int k = model.first[p]; k < model.first[p + 1]; k++) {
        if (!reached.get(model.target[k])) {
          reached.set(model.target[k]);
          queue.add(model.target[k]);
        }
      }
    }
    return queue.size() > probed / 2;
  }

  /** Orders some neurons along the synapses among them, from the first of each component. */
  public int[] order(int[] part) {
    return order(part, false);
  }

  /** Does the same, but leaves the rest as it is once it meets a tangle. */
  public int[] orderUntilTangled(int[] part) {
    return order(part, true);
  }

  private int[] order(int[] part, boolean givesUp) {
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
      for (; head < size && !(givesUp && isTangled(head, size)); head++) {
        if (head % PREFETCHED == 0) {
          prefetch(order, head, Math.min(size, head + PREFETCHED));
        }
        for (int k = model.first[order[head]]; k < model.first[order[head] + 1]; k++) {
          if (waiting[model.target[k]]) {
            waiting[model.target[k]] = false;
            order[size++] = model.target[k];
          }
        }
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
