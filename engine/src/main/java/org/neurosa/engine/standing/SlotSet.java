package org.neurosa.engine.standing;

import java.util.Arrays;

/** A set of slots that is emptied in time that grows with its size. */
final class SlotSet {
  private long[] held = new long[1];
  private int[] slots = new int[16];
  private int size;

  void add(int v) {
    if (v >> 6 >= held.length) {
      held = Arrays.copyOf(held, 2 * (v >> 6));
    }
    if ((held[v >> 6] & 1L << v) == 0) {
      held[v >> 6] |= 1L << v;
      slots = size == slots.length ? Arrays.copyOf(slots, 2 * size) : slots;
      slots[size++] = v;
    }
  }

  int size() {
    return size;
  }

  /** Returns the slots in the order in which they came. */
  int[] toArray() {
    return Arrays.copyOf(slots, size);
  }

  int[] drain() {
    int[] all = toArray();
    for (int v : all) {
      held[v >> 6] = 0;
    }
    size = 0;
    return all;
  }
}
