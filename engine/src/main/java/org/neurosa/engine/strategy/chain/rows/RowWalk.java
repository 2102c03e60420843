package org.neurosa.engine.strategy.chain.rows;

import java.util.Arrays;
import org.neurosa.engine.network.RowNetwork;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;
import org.neurosa.engine.strategy.chain.Chain;
import org.neurosa.engine.strategy.chain.IndexSet;
import org.neurosa.engine.terms.Sparse;

/** A walk on bits that is drawn to the broken rows, and raises their weights until they hold. */
abstract class RowWalk extends Chain {
  /** A choice among more bits than this looks at only so many. */
  static final int SAMPLE = 256;

  final RowNetwork network;
  final WeightedRows state;

  /** The weight that each row starts with, which is also the step by which it rises. */
  final double[] unit;

  private boolean started;

  RowWalk(RowNetwork network, Setting setting) {
    super(network, setting);
    this.network = network;
    state = new WeightedRows(network, values);
    unit = new double[network.bound.length];
    Arrays.setAll(unit, r -> 1 / network.meanCoefficient(r));
  }

  /** Makes one move, or changes weights. */
  abstract void step();

  /** Returns what the flip of a bit is worth to the walk. */
  abstract double worth(int p);

  @Override
  public final long sweepCost() {
    return super.sweepCost() + 4L * network.rows.index.length;
  }

  @Override
  protected void start(boolean reheat, long work) {
    if (reheat || !started) {
      moveToKnown();
      System.arraycopy(unit, 0, state.weight, 0, unit.length);
    }
    started = true;
  }

  @Override
  protected void derive() {
    state.derive();
    incumbent.reached(state.violation(), state.cost(), values);
  }

  @Override
  protected final void move(double temperature) {
    while (budget > 0) {
      proposals++;
      step();
      budget -= 30 + 3 * state.visited / 2;
      state.visited = 0;
    }
  }

  void flip(int p) {
    spikes++;
    state.flip(p);
    incumbent.moved(p);
    incumbent.reached(state.violation(), state.cost(), values);
  }

  /**
   * Returns the best bit that lowers a row's excess, if any; one that has just flipped comes last.
   */
  final int bestRepair(int row, int rest) {
    Sparse rows = network.rows;
    int length = rows.length(row);
    int best = -1;
    double most = 0;
    int place = length > SAMPLE ? random.nextInt(length) : 0;
    for (int left = Math.min(length, 4 * SAMPLE); left > 0; left--) {
      int k = rows.first[row] + place;
      place = place + 1 == length ? 0 : place + 1;
      int p = rows.index[k];
      if (state.shiftOf(k) < 0) {
        double worth =
            state.flips - state.flippedAt[p] <= rest ? Double.NEGATIVE_INFINITY : worth(p);
        if (state.prefers(p, worth, best, most)) {
          best = p;
          most = worth;
        }
      }
    }
    state.visited += 2L * Math.min(length, 4 * SAMPLE);
    return best;
  }

  final void raise(IndexSet broken) {
    for (int i = 0; i < broken.size(); i++) {
      state.addWeight(broken.get(i), unit[broken.get(i)]);
    }
  }

  @Override
  protected void saveMore(StateWriter out) {
    out.putBoolean(started).putDoubles(state.weight);
  }

  @Override
  protected void loadMore(StateReader in) {
    started = in.getBoolean();
    System.arraycopy(in.getDoubles(), 0, state.weight, 0, unit.length);
  }
}
