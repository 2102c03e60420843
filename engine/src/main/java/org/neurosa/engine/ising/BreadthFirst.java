package org.neurosa.engine.ising;

/** Orders neurons layer by layer, which keeps neighbours close together. */
public final class BreadthFirst {
  private final IsingModel model;
  private final boolean[] waiting;

  public BreadthFirst(IsingModel model) {
    this.model = model;
    waiting = new boolean[model.neurons()];
  }

  /** Orders some neurons along the synapses among them, from the first of each component. */
  public int[] order(int[] part) {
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
}
