package org.neurosa.engine.strategy.chain.rows;

import java.util.Arrays;
import org.neurosa.engine.network.RowNetwork;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;
import org.neurosa.engine.storage.Stateful;
import org.neurosa.engine.strategy.chain.IndexSet;

/** The weights of hard rows. A row's rises while it is broken, and all decay while none is. */
final class Inhibition implements Stateful {
  /** An epoch adjusts the weights about this often, unless the rows are too many for that. */
  private static final int ADJUSTMENTS = 20_000;

  /**
   * How fast all weights decay in a feasible state, as a share of the rise of a broken row's
   * weight. With the drift, it keeps a fifth of the states feasible at least.
   */
  private static final double DECAY = 0.2;

  /** The same for how fast the weights of unbroken rows rise in an infeasible state. */
  private static final double DRIFT = 0.05;

  private final RowNetwork network;
  private final RowState state;
  private final int[] hardRows;

  /** What each hard row weighs above its price, in temperatures. */
  private double[] weights;

  private long interval;
  private double rate;
  private long untilAdjusted;

  /** The last temperature above zero; a quench keeps the weights that it gave. */
  private double heat;

  Inhibition(RowNetwork network, Wiring wiring, RowState state) {
    this.network = network;
    this.state = state;
    hardRows = Arrays.stream(wiring.rows).filter(r -> network.soft[r] == 0).toArray();
    weights = new double[network.bound.length];
    Arrays.stream(hardRows).forEach(r -> weights[r] = 4 / network.meanCoefficient(r));
  }

  /** Begins an epoch that will have so much work. */
  void start(long work) {
    interval = Math.max(work / ADJUSTMENTS, 2000 + 20L * hardRows.length);
    rate = Math.max(0.02, Math.min(0.5, 100.0 * (double) interval / (double) work));
    for (int r : hardRows) {
      // A weight that a cold end needed would wall in a hot start.
      weights[r] = Math.min(weights[r], 4 / network.meanCoefficient(r));
    }
  }

  void setTemperature(double temperature) {
    heat = temperature > 0 ? temperature : heat;
    weigh();
  }

  double heat() {
    return heat;
  }

  /** Counts some work, and returns whether it was time to adjust the weights. */
  boolean advance(long work) {
    untilAdjusted -= work;
    if (untilAdjusted > 0) {
      return false;
    }
    untilAdjusted = interval;
    IndexSet broken = state.broken;
    double others = 1 + rate * (broken.size() == 0 ? -DECAY : DRIFT);
    for (int r : hardRows) {
      weights[r] = bounded(weights[r] * (broken.contains(r) ? 1 + rate : others));
    }
    weigh();
    return true;
  }

  /** Adjusts a weight that is not a row's, by the same rule. */
  double adjusted(double weight, boolean broken) {
    return bounded(weight * (1 + rate * (broken ? 1 : -DECAY)));
  }

  private static double bounded(double weight) {
    return Math.max(1e-30, Math.min(1e30, weight));
  }

  private void weigh() {
    boolean priced = network.prices.length > 0;
    for (int r : hardRows) {
      state.weight[r] = (priced ? network.prices[r] : 0) + heat * weights[r];
    }
  }

  @Override
  public void save(StateWriter out) {
    out.putDoubles(weights)
        .putLong(interval)
        .putDouble(rate)
        .putLong(untilAdjusted)
        .putDouble(heat);
  }

  @Override
  public void load(StateReader in) {
    weights = in.getDoubles();
    interval = in.getLong();
    rate = in.getDouble();
    untilAdjusted = in.getLong();
    heat = in.getDouble();
  }
}
