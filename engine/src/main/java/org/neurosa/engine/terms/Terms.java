package org.neurosa.engine.terms;

import java.util.Arrays;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;

/** Weighted pairs of variables, as parallel arrays. */
public record Terms(int[] first, int[] second, double[] weight) {
  /** The most pairs that are collected. */
  public static final int LIMIT = 200_000_000;

  /** Receives each pair once. */
  public interface Visitor {
    void accept(int p, int q, double weight);
  }

  /** Lists pairs, the same ones each time. */
  public interface Source {
    void forEach(Visitor visitor);
  }

  public int size() {
    return first.length;
  }

  public void forEach(Visitor pairs) {
    for (int t = 0; t < size(); t++) {
      pairs.accept(first[t], second[t], weight[t]);
    }
  }

  /** Collects pairs in any order. */
  public static final class Collector {
    private int[] first = new int[16];
    private int[] second = new int[16];
    private double[] weight = new double[16];
    private int size;
    private final LongConsumer sizeCheck;

    /** Takes a check that throws if it may not grow to a size, as it may not past the limit. */
    public Collector(LongConsumer sizeCheck) {
      this.sizeCheck = sizeCheck;
    }

    public void add(int u, int v, double value) {
      if (size == first.length) {
        sizeCheck.accept(size + 1L);
        int room = Math.min(LIMIT, size + size / 2);
        first = Arrays.copyOf(first, room);
        second = Arrays.copyOf(second, room);
        weight = Arrays.copyOf(weight, room);
      }
      first[size] = Math.min(u, v);
      second[size] = Math.max(u, v);
      weight[size++] = value;
    }

    /** Sorts the pairs in linear time and adds up the weights of equal ones. */
    public Terms merged(int variables) {
      int ascending = Math.min(1, size);
      while (ascending < size && key(ascending - 1) < key(ascending)) {
        ascending++;
      }
      if (ascending == size) {
        double[] sums = new double[size];
        // As in any sum, −0 becomes 0.
        Arrays.setAll(sums, t -> 0 + weight[t]);
        return new Terms(Arrays.copyOf(first, size), Arrays.copyOf(second, size), sums);
      }
      int[] order = order(variables, ascending);
      int distinct = 0;
      for (int i = 0; i < size; i++) {
        distinct += startsPair(order, i) ? 1 : 0;
      }
      var terms = new Terms(new int[distinct], new int[distinct], new double[distinct]);
      for (int i = 0, t = -1; i < size; i++) {
        t += startsPair(order, i) ? 1 : 0;
        terms.first[t] = first[order[i]];
        terms.second[t] = second[order[i]];
        terms.weight[t] += weight[order[i]];
      }
      return terms;
    }

    private boolean startsPair(int[] order, int i) {
      return i == 0
          || first[order[i]] != first[order[i - 1]]
          || second[order[i]] != second[order[i - 1]];
    }

    /** Returns the pairs in a stable order. Those that came in order first need no sorting. */
    private int[] order(int variables, int ascending) {
      int head = ascending;
      while (head < size && key(head - 1) <= key(head)) {
        head++;
      }
      int[] tail = IntStream.range(head, size).toArray();
      if (tail.length > 0) {
        tail = sortedBy(first, sortedBy(second, tail, variables), variables);
      }
      int[] order = new int[size];
      for (int i = 0, h = 0, t = 0; i < size; i++) {
        order[i] = t == tail.length || (h < head && key(h) <= key(tail[t])) ? h++ : tail[t++];
      }
      return order;
    }

    private long key(int pair) {
      return (long) first[pair] << 32 | second[pair];
    }

    /** A stable counting sort of some pairs, which are the last to have arrived. */
    private int[] sortedBy(int[] key, int[] order, int variables) {
      int[] next = new int[variables + 1];
      for (int i = size - order.length; i < size; i++) {
        next[key[i] + 1]++;
      }
      for (int v = 0; v < variables; v++) {
        next[v + 1] += next[v];
      }
      int[] sorted = new int[order.length];
      for (int item : order) {
        sorted[next[key[item]]++] = item;
      }
      return sorted;
    }
  }
}
