package org.neurosa.engine.chain.rows;

import org.neurosa.engine.annealer.RandomStream;
import org.neurosa.engine.chain.Incumbent;
import org.neurosa.engine.network.Groups;
import org.neurosa.engine.network.Ranges;
import org.neurosa.engine.network.RowNetwork;
import org.neurosa.engine.terms.Sparse;

/** Builds moves that keep every group: a first step, and steps that repair what it broke. */
final class RowMoves {
  /** A repair is the best of this many. */
  static int CHOICES = Integer.getInteger("choices", 4);

  private final RowState state;
  private final int[] values;
  private final Ranges ranges;
  private final Groups groups;
  private final Winners winners;

  RowMoves(RowNetwork network, RowState state) {
    this.state = state;
    values = state.values;
    ranges = network.ranges;
    groups = network.groups();
    winners = new Winners(groups);
  }

  void derive() {
    state.derive();
    winners.derive(values);
  }

  /** Starts a move at a neuron. Returns what it changes of the energy, or NaN if there is none. */
  double begin(int neuron, Candidates from, RandomStream random) {
    if (groups.group[neuron] >= 0) {
      int partner = partner(neuron, from, random);
      return partner < 0 ? Double.NaN : exchange(neuron, partner);
    }
    int step = ranges.isBit(neuron) ? 1 - 2 * values[neuron] : integerStep(neuron, random);
    return step == 0 ? Double.NaN : state.step(neuron, step);
  }

  /** Draws a bit of the same group that has the other value, or gives up and returns −1. */
  private int partner(int neuron, Candidates from, RandomStream random) {
    int g = groups.group[neuron];
    int partner;
    if (values[neuron] == 0) {
      partner = winners.drawWinner(g, random);
    } else {
      Sparse members = from.members();
      int length = members.length(g);
      int place = random.nextInt(length);
      partner = members.index[members.first[g] + place];
      for (int tries = 0; tries < 3 && values[partner] == 1; tries++) {
        place = place + 1 == length ? 0 : place + 1;
        partner = members.index[members.first[g] + place];
      }
    }
    return values[partner] == values[neuron] || state.hasMoved(partner) ? -1 : partner;
  }

  /** Exchanges two bits of a group, and in a permutation those of the group that is in the way. */
  private double exchange(int neuron, int partner) {
    int on = values[neuron] == 0 ? neuron : partner;
    int off = on ^ neuron ^ partner;
    if (groups.column[on] < 0) {
      return state.step(off, -1) + state.step(on, 1);
    }
    int displaced = winners.holder(groups.column[on]);
    return state.hasMoved(displaced)
        ? Double.NaN
        : state.step(off, -1)
            + state.step(on, 1)
            + state.step(displaced, -1)
            + state.step(groups.cell(groups.group[displaced], groups.column[off]), 1);
  }

  /** Steps by one, by a power of two, or to the best value given the rest. */
  private int integerStep(int neuron, RandomStream random) {
    int kind = random.nextInt(8);
    int low = ranges.lower[neuron];
    int high = ranges.upper[neuron];
    if (kind > 1) {
      long size =
          kind > 3
              ? 1
              : 1L << random.nextInt(Integer.SIZE - Integer.numberOfLeadingZeros(high - low));
      return ranges.clamp(neuron, values[neuron] + ((kind & 1) == 0 ? size : -size))
          - values[neuron];
    }
    while (low < high) {
      int middle = low + (high - low) / 2;
      if (state.peek(neuron, middle + 1 - values[neuron])
          < state.peek(neuron, middle - values[neuron])) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low - values[neuron];
  }

  /** Extends the move so that a row's excess falls. Returns as {@link #begin} does. */
  double repair(int row, Candidates from, RandomStream random) {
    Sparse rows = from.rows();
    int first = rows.first[row];
    int length = rows.length(row);
    int chosen = -1;
    int chosenPartner = -1;
    int chosenStep = 0;
    double lowest = Double.POSITIVE_INFINITY;
    int found = 0;
    int looked = 0;
    for (int place = random.nextInt(Math.max(1, length));
        looked < length && found < CHOICES && looked < 64 * CHOICES;
        looked++) {
      place = place + 1 == length ? 0 : place + 1;
      int p = rows.index[first + place];
      double coefficient = rows.value[first + place];
      if (values[p] == (coefficient > 0 ? ranges.lower[p] : ranges.upper[p]) || state.hasMoved(p)) {
        continue;
      }
      int step = coefficient > 0 ? -1 : 1;
      int partner = groups.group[p] < 0 ? p : partner(p, from, random);
      if (!ranges.isBit(p)) {
        double needed =
            Math.min(Math.ceil(state.excess[row] / Math.abs(coefficient)), Integer.MAX_VALUE);
        step = ranges.clamp(p, values[p] + step * Math.max(1, (long) needed)) - values[p];
      }
      if (partner >= 0) {
        found++;
        double change = state.peek(p, step) + (partner == p ? 0 : state.peek(partner, -step));
        if (change < lowest) {
          lowest = change;
          chosen = p;
          chosenPartner = partner;
          chosenStep = step;
        }
      }
    }
    state.visited += looked + 4L * found;
    if (chosen < 0) {
      return Double.NaN;
    }
    return chosen == chosenPartner
        ? state.step(chosen, chosenStep)
        : exchange(chosen, chosenPartner);
  }

  void commit(Incumbent incumbent) {
    for (int i = 0; i < state.length(); i++) {
      int p = state.moved(i);
      incumbent.moved(p);
      // The bit that a group's new winner replaces comes just before it in the move.
      if (groups.group[p] >= 0 && values[p] == 1) {
        winners.exchange(p, state.moved(i - 1));
      }
    }
    state.commit();
    incumbent.reached(state.violation(), state.cost(), values);
  }
}
