package org.neurosa.engine.strategy.chain.rows;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.neurosa.engine.network.Ranges;
import org.neurosa.engine.network.RowNetwork;
import org.neurosa.engine.strategy.chain.IndexSet;
import org.neurosa.engine.terms.Sparse;

/**
 * The ranges that a network's hard rows leave its integers after some choices. Each change can be
 * taken back.
 */
final class Propagation {
  /**
   * Two rows can narrow a wide range by 1 in turns. After so many changes for each neuron, or
   * visits to each row, that counts as a dead end.
   */
  private static final int MOST_CHANGES = 16;

  /**
   * A longer row is looked at only when no shorter one waits, so not once for each link of a chain.
   */
  private static final int SHORT_ROW = 64;

  final int[] lower;
  final int[] upper;

  /** Each neuron's value nearest to 0. */
  final int[] values;

  /** How many of each row's neurons are not yet fixed. */
  final int[] open;

  /** The entries visited since the owner last took this. */
  long visited;

  private final RowNetwork network;
  private final Sparse columns;

  /** Each row's load at the values, and the lowest that the ranges allow. */
  private final double[] load;

  private final double[] least;

  /**
   * The most that one neuron can add to each row's lowest load. A row with more room narrows
   * nothing.
   */
  private final double[] widest;

  private final IndexSet pendingShort;
  private final IndexSet pendingLong;

  /** A neuron and its range before, for each change. */
  private int[] trail = new int[96];

  private int changes;

  Propagation(RowNetwork network, int[] values) {
    this.network = network;
    this.values = values;
    columns = network.columns();
    lower = new int[values.length];
    upper = new int[values.length];
    open = new int[network.bound.length];
    load = new double[open.length];
    least = new double[open.length];
    widest = new double[open.length];
    pendingShort = new IndexSet(open.length);
    pendingLong = new IndexSet(open.length);
  }

  /** Returns to the network's own ranges, with every row still to be looked at. */
  void reset() {
    Ranges ranges = network.ranges;
    changes = 0;
    Stream.of(lower, upper, values, open).forEach(numbers -> Arrays.fill(numbers, 0));
    Stream.of(load, least).forEach(numbers -> Arrays.fill(numbers, 0));
    for (int p = 0; p < values.length; p++) {
      set(p, ranges.lower[p], ranges.upper[p]);
      for (int k = columns.first[p]; k < columns.first[p + 1]; k++) {
        int r = columns.index[k];
        widest[r] =
            Math.max(widest[r], Math.abs(columns.value[k]) * ((double) upper[p] - lower[p]));
      }
    }
    pendingShort.clear();
    pendingLong.clear();
    IntStream.range(0, open.length).filter(r -> network.soft[r] == 0).forEach(this::await);
  }

  private void await(int row) {
    (network.rows.length(row) <= SHORT_ROW ? pendingShort : pendingLong).add(row);
  }

  int changes() {
    return changes;
  }

  /** Returns by how much the values break a row; nothing if it is soft. */
  double excess(int row) {
    return network.soft[row] > 0 ? 0 : load[row] - network.bound[row];
  }

  void narrow(int p, int newLower, int newUpper) {
    if (3 * changes == trail.length) {
      trail = Arrays.copyOf(trail, 2 * trail.length);
    }
    trail[3 * changes] = p;
    trail[3 * changes + 1] = lower[p];
    trail[3 * changes++ + 2] = upper[p];
    boolean rises = newLower > lower[p];
    set(p, newLower, newUpper);
    for (int k = columns.first[p]; k < columns.first[p + 1]; k++) {
      if (columns.value[k] > 0 == rises && network.soft[columns.index[k]] == 0) {
        await(columns.index[k]);
      }
    }
  }

  /** Takes back all changes but the first so many. */
  void undo(int kept) {
    pendingShort.clear();
    pendingLong.clear();
    while (changes > kept) {
      changes--;
      set(trail[3 * changes], trail[3 * changes + 1], trail[3 * changes + 2]);
    }
  }

  private void set(int p, int newLower, int newUpper) {
    int value = Math.max(newLower, Math.min(newUpper, 0));
    int opened = (newLower < newUpper ? 1 : 0) - (lower[p] < upper[p] ? 1 : 0);
    for (int k = columns.first[p]; k < columns.first[p + 1]; k++) {
      int r = columns.index[k];
      double weight = columns.value[k];
      least[r] += weight * (weight > 0 ? newLower - lower[p] : newUpper - upper[p]);
      load[r] += weight * (value - values[p]);
      open[r] += opened;
    }
    visited += 2 + columns.length(p);
    lower[p] = newLower;
    upper[p] = newUpper;
    values[p] = value;
  }

  /** Narrows all that the rows force. Returns a row that cannot hold, or −1. */
  int propagate() {
    Sparse rows = network.rows;
    long most = visited + MOST_CHANGES * ((long) SHORT_ROW * rows.lines() + rows.index.length);
    while (pendingShort.size() + pendingLong.size() > 0) {
      IndexSet pending = pendingShort.size() > 0 ? pendingShort : pendingLong;
      int r = pending.get(pending.size() - 1);
      pending.remove(r);
      double room = network.bound[r] - least[r];
      if (room < 0 || visited > most || changes > (long) MOST_CHANGES * values.length) {
        return r;
      }
      for (int k = rows.first[r]; room < widest[r] && k < rows.first[r + 1]; k++, visited++) {
        int p = rows.index[k];
        double weight = Math.abs(rows.value[k]);
        if (weight * ((double) upper[p] - lower[p]) > room) {
          int steps = Math.min((int) (room / weight), upper[p] - lower[p] - 1);
          narrow(
              p,
              rows.value[k] > 0 ? lower[p] : upper[p] - steps,
              rows.value[k] > 0 ? lower[p] + steps : upper[p]);
        }
      }
    }
    return -1;
  }
}
