package org.neurosa.formats.reader;

import java.util.Arrays;
import java.util.concurrent.ThreadLocalRandom;

/**
 * Labels in the order of their arrival, with an index. They lie in three flat arrays: with a map of
 * strings, a large edge list spends most of its time on cache misses and garbage collection.
 */
final class LabelIndex {
  static final int ABSENT = -1;

  /** Random, so that no file can make its labels collide. Nothing but speed depends on it. */
  private final long seed = ThreadLocalRandom.current().nextLong();

  private final StringBuilder text = new StringBuilder();
  private int[] starts = new int[16];
  private int size;

  /** A slot holds a label's hash above its position plus one, or 0. At most half are in use. */
  private long[] slots = new long[32];

  private int indexed;

  String get(int position) {
    return text.substring(starts[position], starts[position + 1]);
  }

  int find(String label) {
    int hash = hash(label);
    int mask = slots.length - 1;
    for (int slot = hash & mask; slots[slot] != 0; slot = (slot + 1) & mask) {
      int position = (int) slots[slot] - 1;
      if ((int) (slots[slot] >> 32) == hash && holds(position, label)) {
        return position;
      }
    }
    return ABSENT;
  }

  /** Adds a label that {@link #find} need not find, and returns its position. */
  int append(String label) {
    if (size + 1 == starts.length) {
      starts = Arrays.copyOf(starts, 2 * starts.length);
    }
    starts[size + 1] = text.append(label).length();
    return size++;
  }

  /** Adds a label that is absent, and returns its position. */
  int index(String label) {
    if (2 * ++indexed > slots.length) {
      long[] old = slots;
      slots = new long[2 * old.length];
      for (long entry : old) {
        if (entry != 0) {
          insert(entry);
        }
      }
    }
    insert((long) hash(label) << 32 | (size + 1));
    return append(label);
  }

  private void insert(long entry) {
    int mask = slots.length - 1;
    int slot = (int) (entry >> 32) & mask;
    while (slots[slot] != 0) {
      slot = (slot + 1) & mask;
    }
    slots[slot] = entry;
  }

  private boolean holds(int position, String label) {
    int start = starts[position];
    boolean same = starts[position + 1] - start == label.length();
    for (int i = 0; same && i < label.length(); i++) {
      same = text.charAt(start + i) == label.charAt(i);
    }
    return same;
  }

  private int hash(String label) {
    long hash = seed;
    for (int i = 0; i < label.length(); i++) {
      hash = (hash ^ label.charAt(i)) * 0x9E3779B97F4A7C15L;
      hash ^= hash >>> 32;
    }
    return (int) hash;
  }
}
