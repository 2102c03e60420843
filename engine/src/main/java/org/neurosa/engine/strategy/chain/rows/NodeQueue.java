package org.neurosa.engine.strategy.chain.rows;

/** A heap of small numbers by a key, each of which it holds at most once. */
final class NodeQueue {
  private final int[] heap;
  private final double[] keys;
  private final boolean[] held;
  private int size;

  NodeQueue(int capacity) {
    heap = new int[capacity];
    keys = new double[capacity];
    held = new boolean[capacity];
  }

  boolean isEmpty() {
    return size == 0;
  }

  /** One that it holds already keeps its key. */
  void add(int node, double key) {
    if (held[node]) {
      return;
    }
    held[node] = true;
    int place = size++;
    for (; place > 0 && keys[(place - 1) / 2] > key; place = (place - 1) / 2) {
      heap[place] = heap[(place - 1) / 2];
      keys[place] = keys[(place - 1) / 2];
    }
    heap[place] = node;
    keys[place] = key;
  }

  /** Removes the one with the lowest key. */
  int poll() {
    int lowest = heap[0];
    held[lowest] = false;
    double key = keys[--size];
    int place = 0;
    for (int child = 1; child < size; child = 2 * place + 1) {
      child += child + 1 < size && keys[child + 1] < keys[child] ? 1 : 0;
      if (keys[child] >= key) {
        break;
      }
      heap[place] = heap[child];
      keys[place] = keys[child];
      place = child;
    }
    heap[place] = heap[size];
    keys[place] = key;
    return lowest;
  }

  void clear() {
    while (size > 0) {
      held[heap[--size]] = false;
    }
  }
}
