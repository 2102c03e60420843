package org.neurosa.engine.strategy.chain.rows;

import org.neurosa.engine.annealer.RandomStream;
import org.neurosa.engine.network.Groups;
import org.neurosa.engine.network.Ranges;
import org.neurosa.engine.network.RowNetwork;
import org.neurosa.engine.strategy.chain.Incumbent;
import org.neurosa.engine.terms.Sparse;

/** Builds moves that keep every group: a first step, and steps that repair what it broke. */
final class RowMoves {
  /** A repair is the best of this many. */
  private static final int CHOICES = 8;

  /** A winner that has to go is tried with this many successors. */
  private static final int PARTNERS = 4;

  private final RowState state;
  private final int[] values;
  private final Ranges ranges;
  private final Groups groups;
  private final Winners winners;
  private final double[] prices;
  private final double[] reducedCosts;

  /** The best repair so far, and its rank. */
  private int chosen;

  private int chosenPartner;
  private int chosenStep;
  private double lowest;

  RowMoves(RowNetwork network, RowState state) {
    this.state = state;
    values = state.values;
    ranges = network.ranges;
    groups = network.groups();
    prices = network.prices;
    reducedCosts = network.derived(Wiring.class, Wiring::new).reducedCosts;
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

  /**
   * Steps by one, by a power of two, or to the best value given the rest. A continuous neuron steps
   * to where a row is tight, and not by one.
   */
  private int integerStep(int neuron, RandomStream random) {
    int kind = random.nextInt(8);
    int low = ranges.lower[neuron];
    int high = ranges.upper[neuron];
    if (kind > 3 && ranges.unit[neuron] != 1) {
      return ranges.clamp(neuron, values[neuron] + state.stepToTight(neuron, random))
          - values[neuron];
    } else if (kind > 1) {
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

  /**
   * Extends the move so that a row's excess falls. It takes a step that brings the move's change
   * below {@code room}, or else the most promising one. Returns as {@link #begin} does.
   */
  double repair(int row, double room, Candidates from, RandomStream random) {
    Sparse rows = from.rows();
    int first = rows.first[row];
    int length = rows.length(row);
    chosen = -1;
    lowest = Double.POSITIVE_INFINITY;
    int found = 0;
    int looked = 0;
    for (int place = random.nextInt(Math.max(1, length));
        looked < length
            && found < CHOICES
            && looked < 64 * CHOICES
            && lowest > Double.NEGATIVE_INFINITY;
        looked++) {
      place = place + 1 == length ? 0 : place + 1;
      int p = rows.index[first + place];
      double coefficient = rows.value[first + place];
      if (values[p] == (coefficient > 0 ? ranges.lower[p] : ranges.upper[p]) || state.hasMoved(p)) {
        continue;
      }
      found++;
      int step = coefficient > 0 ? -1 : 1;
      if (!ranges.isBit(p)) {
        double needed =
            Math.min(
                Math.ceil(state.excess[row] / Math.abs(coefficient * ranges.unit[p])),
                Integer.MAX_VALUE);
        step = ranges.clamp(p, values[p] + step * Math.max(1, (long) needed)) - values[p];
      }
      double change = state.peek(p, step);
      double amount = step * ranges.unit[p];
      double promise =
          prices.length > 0
              ? amount * reducedCosts[p] + misfit(row, amount * coefficient)
              : Double.NaN;
      int g = groups.group[p];
      if (g < 0) {
        consider(p, step, p, change, promise, room);
      }
      int tries = g < 0 ? 0 : step > 0 ? 1 : Math.min(PARTNERS, from.members().length(g) - 1);
      for (int i = 0; i < tries; i++) {
        int partner = step < 0 && tries < PARTNERS ? other(p, i, from) : partner(p, from, random);
        if (partner >= 0) {
          consider(
              p,
              step,
              partner,
              change + state.peek(partner, -step),
              promise - step * reducedCosts[partner],
              room);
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

  /** Returns the candidate of this rank in a winner's group, not counting the winner; or −1. */
  private int other(int winner, int rank, Candidates from) {
    Sparse members = from.members();
    int g = groups.group[winner];
    int p = members.index[members.first[g] + rank];
    p = p == winner ? members.index[members.first[g + 1] - 1] : p;
    return values[p] == 1 || state.hasMoved(p) ? -1 : p;
  }

  /** Returns what a row would cost after a shift, beyond the price of its load. */
  private double misfit(int row, double shift) {
    double after = state.excess[row] + shift;
    return after * ((after > 0 ? state.weight[row] : 0) - prices[row]);
  }

  /**
   * A step's promise assumes that the other rows will be mended at their prices, if they have any.
   */
  private void consider(
      int neuron, int step, int partner, double change, double promise, double room) {
    double rank =
        change <= room ? Double.NEGATIVE_INFINITY : Double.isNaN(promise) ? change : promise;
    if (rank < lowest) {
      lowest = rank;
      chosen = neuron;
      chosenPartner = partner;
      chosenStep = step;
    }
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
