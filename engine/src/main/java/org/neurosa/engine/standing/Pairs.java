package org.neurosa.engine.standing;

import java.util.Arrays;
import org.neurosa.engine.annealer.RandomStream;
import org.neurosa.engine.terms.Terms;

/**
 * Weighted pairs, each found, added and removed in constant time. Pair {@code p} has the ends
 * {@code 2p} and {@code 2p + 1}, and each variable has a linked list of its ends. A loop is listed
 * once.
 */
final class Pairs {
  static final int NONE = -1;

  private int[] variableOf = new int[0];
  private int[] next = new int[0];
  private int[] previous = new int[0];
  private double[] weight = new double[0];

  /** The next pair in a bucket of the hash table, or the next unused one. */
  private int[] chain = new int[0];

  private int[] buckets = new int[0];
  private int[] first = new int[0];
  private int[] degree = new int[0];
  private int unused = NONE;
  private int used;
  private int size;

  Pairs(int expected) {
    grow(expected + expected / 8 + 4);
  }

  int size() {
    return size;
  }

  /** Returns the most pairs that it has held at once. */
  int peak() {
    return used;
  }

  /** Returns a variable's first end, or {@link #NONE}. */
  int first(int variable) {
    return variable < first.length ? first[variable] : NONE;
  }

  int next(int end) {
    return next[end];
  }

  int neighbour(int end) {
    return variableOf[end ^ 1];
  }

  double weightAt(int end) {
    return weight[end >> 1];
  }

  int degree(int variable) {
    return variable < degree.length ? degree[variable] : 0;
  }

  /** Returns an end of a pair, or {@link #NONE}. */
  int find(int u, int v) {
    for (int p = buckets[bucket(u, v)]; p != NONE; p = chain[p]) {
      if (variableOf[2 * p] == Math.min(u, v) && variableOf[2 * p + 1] == Math.max(u, v)) {
        return 2 * p;
      }
    }
    return NONE;
  }

  /** Adds a pair that is absent. */
  void add(int u, int v, double value) {
    if (unused == NONE && used == weight.length) {
      grow(used + used / 2);
    }
    int p = unused == NONE ? used++ : unused;
    unused = unused == NONE ? NONE : chain[p];
    variableOf[2 * p] = Math.min(u, v);
    variableOf[2 * p + 1] = Math.max(u, v);
    weight[p] = value;
    hash(p);
    link(2 * p);
    if (u != v) {
      link(2 * p + 1);
    }
    size++;
  }

  void remove(int end) {
    int p = end >> 1;
    int bucket = bucket(variableOf[2 * p], variableOf[2 * p + 1]);
    if (buckets[bucket] == p) {
      buckets[bucket] = chain[p];
    } else {
      int before = buckets[bucket];
      while (chain[before] != p) {
        before = chain[before];
      }
      chain[before] = chain[p];
    }
    unlink(2 * p);
    if (variableOf[2 * p] != variableOf[2 * p + 1]) {
      unlink(2 * p + 1);
    }
    variableOf[2 * p] = NONE;
    chain[p] = unused;
    unused = p;
    size--;
  }

  void forEach(Terms.Visitor visitor) {
    for (int p = 0; p < used; p++) {
      if (variableOf[2 * p] != NONE) {
        visitor.accept(variableOf[2 * p], variableOf[2 * p + 1], weight[p]);
      }
    }
  }

  private void link(int end) {
    int v = variableOf[end];
    if (v >= first.length) {
      int known = first.length;
      first = Arrays.copyOf(first, v + v / 2 + 4);
      degree = Arrays.copyOf(degree, first.length);
      Arrays.fill(first, known, first.length, NONE);
    }
    next[end] = first[v];
    previous[end] = NONE;
    if (first[v] != NONE) {
      previous[first[v]] = end;
    }
    first[v] = end;
    degree[v]++;
  }

  private void unlink(int end) {
    if (previous[end] == NONE) {
      first[variableOf[end]] = next[end];
    } else {
      next[previous[end]] = next[end];
    }
    if (next[end] != NONE) {
      previous[next[end]] = previous[end];
    }
    degree[variableOf[end]]--;
  }

  /** No pair may be unused. */
  private void grow(int room) {
    variableOf = Arrays.copyOf(variableOf, 2 * room);
    next = Arrays.copyOf(next, 2 * room);
    previous = Arrays.copyOf(previous, 2 * room);
    weight = Arrays.copyOf(weight, room);
    chain = new int[room];
    buckets = new int[room];
    Arrays.fill(buckets, NONE);
    for (int p = 0; p < used; p++) {
      hash(p);
    }
  }

  private void hash(int p) {
    int bucket = bucket(variableOf[2 * p], variableOf[2 * p + 1]);
    chain[p] = buckets[bucket];
    buckets[bucket] = p;
  }

  private int bucket(int u, int v) {
    return new RandomStream((long) Math.min(u, v) << Integer.SIZE | Math.max(u, v))
        .nextInt(buckets.length);
  }
}
