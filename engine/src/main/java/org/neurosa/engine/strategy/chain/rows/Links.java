package org.neurosa.engine.strategy.chain.rows;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.neurosa.engine.network.Costs;
import org.neurosa.engine.network.Ranges;
import org.neurosa.engine.network.RowNetwork;
import org.neurosa.engine.terms.Sparse;

/**
 * The neurons of a network that follow from the others along chains of rows, as a start time
 * follows from the order of jobs, or a makespan from the loads. Such a <em>follower</em> never
 * gains by rising, and each of its rows asks at most one follower, the row's <em>head</em>, to
 * rise. So it is best as low as its rows allow. The row's other followers are its <em>tails</em>. A
 * row with no head gets a node of its own, which stands for its excess.
 *
 * <p>Nodes count in steps of their neuron. The arrays are open for speed, and all PEs share them.
 */
final class Links {
  /** The excess of a row with no head is counted in this share of its mean coefficient. */
  private static final double FINE = 1e-9;

  /** The neuron of each of the first nodes. */
  final int[] neurons;

  final double[] lower;
  final double[] upper;

  /** What a step of each node costs, and what one beyond its upper bound adds to the overflow. */
  final double[] cost;

  final double[] severity;

  /**
   * A link is a row with a follower. It asks its head for {@code Σ drivers + Σ tails − bound}
   * steps.
   */
  final int[] head;

  final double[] bound;
  final Sparse drivers;
  final Sparse tails;

  /** The links that each other neuron drives. */
  final Sparse driven;

  /**
   * A link asks nothing while {@code Σ drivers − bound} is at most this, as a big-M row that is
   * switched off.
   */
  final double[] idleBelow;

  /** The rows that are not links. */
  final Wiring wiring;

  final BitSet followers;

  Links(RowNetwork network) {
    Sparse rows = network.rows;
    Ranges ranges = network.ranges;
    followers = followers(network);
    neurons = followers.stream().toArray();
    int[] node = new int[network.neurons()];
    var linked = new BitSet();
    for (int i = 0; i < neurons.length; i++) {
      node[neurons[i]] = i;
      Arrays.stream(network.columns().indices(neurons[i])).forEach(linked::set);
    }
    int[] rowOf = linked.stream().toArray();
    int most = neurons.length + rowOf.length;
    double[] least = new double[most];
    upper = new double[most];
    cost = new double[most];
    severity = new double[most];
    for (int i = 0; i < neurons.length; i++) {
      least[i] = ranges.lower[neurons[i]];
      upper[i] = ranges.upper[neurons[i]];
      cost[i] = network.costs.linear[neurons[i]] * ranges.unit[neurons[i]];
      severity[i] = 1 / (upper[i] - least[i]);
    }
    head = new int[rowOf.length];
    bound = new double[rowOf.length];
    idleBelow = new double[rowOf.length];
    var driverLines = new Sparse.Builder(network.neurons());
    var tailLines = new Sparse.Builder(neurons.length);
    int nodes = neurons.length;
    for (int link = 0; link < rowOf.length; link++) {
      int r = rowOf[link];
      int k =
          IntStream.range(rows.first[r], rows.first[r + 1])
              .filter(entry -> followers.get(rows.index[entry]) && rows.value[entry] < 0)
              .findFirst()
              .orElse(-1);
      double step =
          k < 0 ? FINE * network.meanCoefficient(r) : -rows.value[k] * ranges.unit[rows.index[k]];
      head[link] = k < 0 ? nodes++ : node[rows.index[k]];
      if (k < 0) {
        upper[head[link]] = network.soft[r] > 0 ? Double.POSITIVE_INFINITY : 0;
        cost[head[link]] = network.soft[r] * step;
        severity[head[link]] = FINE;
      }
      bound[link] = network.bound[r] / step;
      idleBelow[link] = least[head[link]];
      for (int j = rows.first[r]; j < rows.first[r + 1]; j++) {
        int p = rows.index[j];
        double weight = rows.value[j] * ranges.unit[p] / step;
        if (!followers.get(p)) {
          driverLines.add(p, weight);
        } else if (j != k) {
          tailLines.add(node[p], weight);
          idleBelow[link] -= weight * ranges.upper[p];
        }
      }
      driverLines.endLine();
      tailLines.endLine();
    }
    lower = Arrays.copyOf(least, nodes);
    drivers = driverLines.build();
    tails = tailLines.build();
    driven = drivers.transposed(network.neurons());
    wiring = new Wiring(network, linked);
  }

  /** Returns the neurons that can follow. */
  static BitSet followers(RowNetwork network) {
    Costs costs = network.costs;
    Sparse rows = network.rows;
    var followers = new BitSet();
    for (int p = 0; p < network.neurons(); p++) {
      followers.set(
          p,
          !network.ranges.isBit(p)
              && costs.linear[p] >= 0
              && costs.square[p] == 0
              && costs.pairs.length(p) == 0);
    }
    Arrays.stream(costs.products.index).forEach(followers::clear);
    var dropped = new BitSet();
    for (int r = 0; r < rows.lines() && !followers.isEmpty(); r++) {
      int heads = 0;
      boolean hasProducts = false;
      for (int k = rows.first[r]; k < rows.first[r + 1]; k++) {
        heads += followers.get(rows.index[k]) && rows.value[k] < 0 ? 1 : 0;
        hasProducts |= rows.index[k] >= network.neurons();
      }
      for (int k = rows.first[r]; k < rows.first[r + 1]; k++) {
        if (hasProducts || (rows.value[k] < 0 && (heads > 1 || network.soft[r] > 0))) {
          dropped.set(rows.index[k]);
        }
      }
    }
    followers.andNot(dropped);
    return followers;
  }

  int nodes() {
    return lower.length;
  }

  /** Returns about what the cost changes by when a driver on a dear chain moves. */
  double typicalChange() {
    double dearest = Arrays.stream(cost, 0, neurons.length).max().orElse(0);
    return dearest
        * IntStream.range(0, head.length)
            .filter(link -> head[link] < neurons.length && drivers.length(link) > 0)
            .mapToDouble(this::length)
            .average()
            .orElse(0);
  }

  /**
   * A link with tails and few drivers is a switched precedence, whose coefficients say nothing of
   * its length.
   */
  private double length(int link) {
    DoubleStream weights =
        Arrays.stream(drivers.value, drivers.first[link], drivers.first[link + 1]);
    return tails.length(link) > 0 && drivers.length(link) <= 3
        ? Math.abs(weights.filter(weight -> weight > 0).sum() - bound[link])
        : weights.map(Math::abs).average().orElse(0);
  }
}
