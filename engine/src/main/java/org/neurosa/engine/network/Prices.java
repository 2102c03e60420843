package org.neurosa.engine.network;

import java.util.Arrays;
import org.neurosa.engine.terms.Sparse;

/**
 * Prices a network's rows by its linear relaxation. It takes primal and dual gradient steps in
 * turn, and restarts from their average (Applegate and others, arXiv:2106.04756).
 */
final class Prices {
  /** Bounds the entries visited. Rough prices only widen the search. */
  private static final long BUDGET = 80_000_000;

  private static final int STEPS_PER_RESTART = 128;
  private static final int FEWEST_RESTARTS = 3;
  private static final int MOST_RESTARTS = 100;

  /**
   * Beyond this size, even the fewest restarts would keep the first answer waiting for more than a
   * second.
   */
  private static final long LARGEST = 1_000_000;

  private static final double SETTLED = 1e-5;

  private final RowNetwork network;
  private final Sparse columns;
  private final double[] columnSize;
  private final double[] rowSize;
  private double[] values;
  private double[] prices;

  /** The size of a step in prices, beside one in values. */
  private double balance;

  private Prices(RowNetwork network, double balance) {
    this.network = network;
    this.balance = balance;
    columns = network.columns();
    values = new double[network.neurons()];
    Arrays.setAll(values, p -> network.ranges.clamp(p, 0) * network.ranges.unit[p]);
    prices = new double[network.bound.length];
    columnSize = new double[values.length];
    rowSize = new double[prices.length];
    Sparse rows = network.rows;
    for (int r = 0; r < prices.length; r++) {
      double unit = network.meanCoefficient(r);
      rowSize[r] = unit * unit * rows.length(r);
      for (int k = rows.first[r]; k < rows.first[r + 1]; k++) {
        columnSize[rows.index[k]] += Math.abs(rows.value[k]) / unit;
      }
    }
  }

  /** Returns none where the costs are not linear, or the relaxation does not settle on any. */
  static double[] of(RowNetwork network) {
    double meanCost = Arrays.stream(network.costs.linear).map(Math::abs).sum() / network.neurons();
    long affordable = BUDGET / (2 * STEPS_PER_RESTART * (1 + network.size()));
    long restarts =
        network.size() > LARGEST
            ? 0
            : Math.max(FEWEST_RESTARTS, Math.min(MOST_RESTARTS, affordable));
    if (!network.costs.isLinear()
        || !(meanCost > 0)
        || network.bound.length == 0
        || restarts == 0) {
      return new double[0];
    }
    var search = new Prices(network, meanCost);
    while (restarts-- > 0 && search.restart()) {
      if (search.balance > 1e6 * meanCost) {
        return new double[0];
      }
    }
    return search.prices;
  }

  /** Returns whether anything still moves. */
  private boolean restart() {
    Ranges ranges = network.ranges;
    double[] x = values.clone();
    double[] y = prices.clone();
    double[] ahead = new double[x.length];
    double[] meanX = new double[x.length];
    double[] meanY = new double[y.length];
    for (int step = 0; step < STEPS_PER_RESTART; step++) {
      for (int p = 0; p < x.length; p++) {
        double next =
            x[p]
                - (network.costs.linear[p] + columns.dot(p, y))
                    / (balance * (columnSize[p] + 0x1p-20));
        next =
            Math.max(
                ranges.lower[p] * ranges.unit[p], Math.min(ranges.upper[p] * ranges.unit[p], next));
        ahead[p] = 2 * next - x[p];
        x[p] = next;
        meanX[p] += next / STEPS_PER_RESTART;
      }
      for (int r = 0; r < y.length; r++) {
        double next =
            Math.max(
                0, y[r] + balance * (network.rows.dot(r, ahead) - network.bound[r]) / rowSize[r]);
        y[r] = network.soft[r] > 0 ? Math.min(next, network.soft[r]) : next;
        meanY[r] += y[r] / STEPS_PER_RESTART;
      }
    }
    double primal = distance(values, meanX, columnSize);
    double dual = distance(prices, meanY, rowSize);
    boolean moving =
        primal > SETTLED || dual > SETTLED * distance(new double[y.length], meanY, rowSize);
    if (primal > SETTLED && dual > 0) {
      balance = Math.sqrt(balance * dual / primal);
    } else if (moving && dual > 0) {
      balance *= 4;
    }
    values = meanX;
    prices = meanY;
    return moving;
  }

  private static double distance(double[] from, double[] to, double[] weights) {
    double sum = 0;
    for (int i = 0; i < from.length; i++) {
      sum += weights[i] * (to[i] - from[i]) * (to[i] - from[i]);
    }
    return Math.sqrt(sum);
  }
}
