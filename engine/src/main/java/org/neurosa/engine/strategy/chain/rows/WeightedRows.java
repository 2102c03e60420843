package org.neurosa.engine.strategy.chain.rows;

import java.util.Arrays;
import org.neurosa.engine.network.RowNetwork;
import org.neurosa.engine.strategy.chain.IndexSet;
import org.neurosa.engine.terms.Sparse;

/** Bits under weighted linear rows. It knows at all times what the flip of each bit would gain. */
final class WeightedRows {
  final int[] values;
  final double[] weight;

  /** By how much a flip would lower the sum of weight times excess. */
  final double[] gain;

  /** When each bit last flipped, counted in flips since the state was derived. */
  final long[] flippedAt;

  final IndexSet brokenHard;
  final IndexSet brokenSoft;

  /** Holds every bit that gains, and some that no longer do. */
  final IndexSet gaining;

  long flips;
  long visited;

  private final RowNetwork network;
  private final Sparse rows;
  private final Sparse columns;
  private final double[] excess;

  /** Each row's largest coefficient, or 0 for a clause. */
  private final double[] reach;

  /** For a clause, the exclusive or of the bits that make it true. */
  private final int[] holder;

  private double cost;
  private double violation;

  WeightedRows(RowNetwork network, int[] values) {
    this.network = network;
    this.values = values;
    rows = network.rows;
    columns = network.columns();
    int count = rows.lines();
    weight = new double[count];
    excess = new double[count];
    reach = new double[count];
    holder = new int[count];
    brokenHard = new IndexSet(count);
    brokenSoft = new IndexSet(count);
    gain = new double[values.length];
    flippedAt = new long[values.length];
    gaining = new IndexSet(values.length);
    for (int r = 0; r < count; r++) {
      for (int k = network.isClause(r) ? rows.first[r + 1] : rows.first[r];
          k < rows.first[r + 1];
          k++) {
        reach[r] = Math.max(reach[r], Math.abs(rows.value[k]));
      }
    }
  }

  void derive() {
    double[] levels = network.levels(values);
    cost = network.costs.of(levels);
    violation = 0;
    flips = 0;
    Arrays.fill(gain, 0);
    Arrays.fill(flippedAt, Integer.MIN_VALUE);
    brokenHard.clear();
    brokenSoft.clear();
    gaining.clear();
    for (int r = 0; r < excess.length; r++) {
      excess[r] = rows.dot(r, levels) - network.bound[r];
      count(r, 0);
      holder[r] = 0;
      for (int k = rows.first[r]; k < rows.first[r + 1]; k++) {
        holder[r] ^= shiftOf(k) > 0 ? rows.index[k] : 0;
      }
      credit(r, weight[r]);
    }
  }

  double cost() {
    return cost;
  }

  double violation() {
    return brokenHard.size() == 0 ? 0 : Math.max(Double.MIN_NORMAL, violation);
  }

  /** Returns what the flip of an entry's bit adds to its row. */
  double shiftOf(int entry) {
    return rows.value[entry] * (1 - 2 * values[rows.index[entry]]);
  }

  /**
   * Returns whether one bit is to be preferred: it is worth more, or as much and has rested longer.
   */
  boolean prefers(int p, double worth, int other, double otherWorth) {
    return other < 0
        || worth > otherWorth
        || (worth == otherWorth && flippedAt[p] < flippedAt[other]);
  }

  void addWeight(int r, double more) {
    weight[r] += more;
    credit(r, more);
  }

  /** Adds a row's part to the gains of its bits, as if it weighed {@code factor}. */
  private void credit(int r, double factor) {
    double now = excess[r];
    double before = Math.abs(now);
    for (int k = rows.first[r], end = rows.first[r + 1]; k < end; k++) {
      double shift = shiftOf(k);
      add(rows.index[k], 0.5 * factor * (before - Math.abs(now + shift) - shift));
    }
    visited += 2L * rows.length(r);
  }

  private void add(int p, double more) {
    gain[p] += more;
    if (gain[p] > 0) {
      gaining.add(p);
    }
  }

  void flip(int p) {
    int step = 1 - 2 * values[p];
    double own = gain[p];
    values[p] += step;
    flippedAt[p] = flips++;
    cost += step * network.costs.linear[p];
    for (int k = columns.first[p], end = columns.first[p + 1]; k < end; k++) {
      int r = columns.index[k];
      double before = excess[r];
      double after = before + step * columns.value[k];
      excess[r] = after;
      if (reach[r] == 0) {
        updateClause(r, p, before, after);
      } else if (before + reach[r] > 0 || after + reach[r] > 0) {
        updateRow(r, before, after);
      }
    }
    visited += 3L * columns.length(p) + 8;
    gain[p] = 0;
    add(p, -own);
  }

  /** A clause's excess is 1 less the number of its true literals. */
  private void updateClause(int r, int p, double before, double after) {
    int was = holder[r];
    holder[r] = was ^ p;
    double both = before + after;
    if (both == 1) {
      double more = after > 0 ? weight[r] : -weight[r];
      for (int k = rows.first[r], end = rows.first[r + 1]; k < end; k++) {
        add(rows.index[k], more);
      }
      visited += rows.length(r) + 4;
      count(r, before);
    } else if (both == -1) {
      add(after == 0 ? was ^ p : was, after == 0 ? -weight[r] : weight[r]);
    }
  }

  private void updateRow(int r, double before, double after) {
    double half = 0.5 * weight[r];
    double common = Math.abs(after) - Math.abs(before);
    for (int k = rows.first[r], end = rows.first[r + 1]; k < end; k++) {
      double shift = shiftOf(k);
      add(rows.index[k], half * (common + Math.abs(before + shift) - Math.abs(after + shift)));
    }
    visited += 2L * rows.length(r);
    count(r, before);
  }

  private void count(int r, double before) {
    double change = (excess[r] > 0 ? excess[r] : 0) - (before > 0 ? before : 0);
    if (network.soft[r] > 0) {
      cost += network.soft[r] * change;
      brokenSoft.set(r, excess[r] > 0);
    } else {
      violation += change;
      brokenHard.set(r, excess[r] > 0);
    }
  }
}
