package org.neurosa.formats.reader;

import java.util.Arrays;
import java.util.concurrent.ThreadLocalRandom;

/**
 * Labels in the order of their arrival, with an index. They lie in three flat arrays: with a map of
 * strings, a large edge list spends most of its time on cache misses and garbage collection.
 */
final class LabelIndex {
  static final int ABSENT = -1;

  private static final int SLOT = 3;

  /** Stands in a slot for a label that does not fit there. */
  private static final long LONG_LABEL = -1;

  /** Random, so that no file can make its labels collide. Nothing but speed depends on it. */
  private final long seed = ThreadLocalRandom.current().nextLong();

  private final StringBuilder text = new StringBuilder();
  private int[] starts = new int[16];
  private int size;

  /**
   * A slot holds a label's hash above its position plus one, or 0, and then the label itself if it
   * is short, so that finding it takes one cache miss. At most half of the slots are in use.
   */
  private long[] slots = new long[32 * SLOT];

  private int indexed;

  String get(int position) {
    return text.substring(starts[position], starts[position + 1]);
  }

  int find(String label) {
    int hash = hash(label);
    long head = packed(label, 0);
    long tail = packed(label, 1);
    boolean whole = head != LONG_LABEL && tail != LONG_LABEL;
    for (int slot = home(hash); slots[slot] != 0; slot = after(slot)) {
      int position = (int) slots[slot] - 1;
      if ((int) (slots[slot] >> 32) == hash
          && slots[slot + 1] == head
          && slots[slot + 2] == tail
          && (whole || holds(position, label))) {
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
    if (2L * SLOT * ++indexed > slots.length) {
      long[] old = slots;
      slots = new long[2 * old.length];
      for (int slot = 0; slot < old.length; slot += SLOT) {
        if (old[slot] != 0) {
          insert(old[slot], old[slot + 1], old[slot + 2]);
        }
      }
    }
    insert((long) hash(label) << 32 | (size + 1), packed(label, 0), packed(label, 1));
    return append(label);
  }

  private void insert(long entry, long head, long tail) {
    int slot = home((int) (entry >> 32));
    while (slots[slot] != 0) {
      slot = after(slot);
    }
    slots[slot] = entry;
    slots[slot + 1] = head;
    slots[slot + 2] = tail;
  }

  private int home(int hash) {
    return (hash & (slots.length / SLOT - 1)) * SLOT;
  }

  private int after(int slot) {
    return slot + SLOT == slots.length ? 0 : slot + SLOT;
  }

  /** Returns one half of a label of up to 16 ASCII characters. A leading 1 marks its length. */
  private static long packed(String label, int half) {
    long word = 1;
    int seen = 0;
    for (int i = 8 * half; i < Math.min(label.length(), 8 * half + 8); i++) {
      word = word << 7 | label.charAt(i);
      seen |= label.charAt(i);
    }
    return seen < 0x80 && label.length() <= 16 ? word : LONG_LABEL;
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
