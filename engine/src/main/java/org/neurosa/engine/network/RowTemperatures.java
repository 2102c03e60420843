package org.neurosa.engine.network;

import java.util.Arrays;
import org.neurosa.engine.annealer.RandomStream;
import org.neurosa.engine.annealer.Temperatures;

/**
 * Finds the scale of a {@link RowNetwork}'s costs from what its neurons change in a random state.
 */
final class RowTemperatures {
  private RowTemperatures() {}

  static Temperatures of(RowNetwork network) {
    double[] changes = network.prices.length > 0 ? network.reducedCosts() : changes(network);
    double sum = 0;
    int count = 0;
    for (double change : changes) {
      sum += Math.abs(change);
      count += change == 0 ? 0 : 1;
    }
    double scale = count == 0 ? 0 : sum / count;
    if (network.prices.length > 0) {
      // Where the relaxation has many optima, reduced costs are all near zero.
      scale =
          Math.max(
              scale,
              0.25 * Arrays.stream(network.costs.linear).map(Math::abs).sum() / network.neurons());
    }
    return scale > 0 ? new Temperatures(0.4 * scale, scale / 200) : new Temperatures(1, 0.1);
  }

  private static double[] changes(RowNetwork network) {
    var random = new RandomStream(0);
    Groups groups = network.groups();
    int[] values = new int[network.neurons()];
    Arrays.setAll(values, p -> network.ranges.clamp(p, random.nextInt(2)));
    groups.conform(values, random);
    Costs costs = network.costs;
    double[] levels = network.levels(values);
    double[] changes = new double[values.length];
    Arrays.setAll(changes, p -> costs.linear[p] + costs.square[p]);
    for (int p = 0; p < values.length; p++) {
      for (int k = costs.pairs.first[p]; k < costs.pairs.first[p + 1]; k++) {
        int q = costs.pairs.index[k];
        boolean rivals =
            (groups.group[p] >= 0
                    && groups.group[p] == groups.group[q]
                    && groups.winners[groups.group[p]] == 1)
                || (groups.column[p] >= 0 && groups.column[p] == groups.column[q]);
        changes[p] += rivals ? 0 : costs.pairs.value[k] * levels[q];
      }
    }
    for (int g = 0; g < groups.winners.length; g++) {
      // Only differences within a group count. With several winners, synapses within the group
      // shift the changes of the ON bits, so those are left out.
      int[] bits = groups.members.indices(g);
      int among = groups.winners[g];
      double mean =
          Arrays.stream(bits)
              .filter(p -> among == 1 || values[p] == 0)
              .mapToDouble(p -> changes[p])
              .average()
              .orElse(0);
      Arrays.stream(bits)
          .forEach(p -> changes[p] = among == 1 || values[p] == 0 ? changes[p] - mean : 0);
    }
    double[] squares = new double[values.length];
    for (int r = 0; r < network.bound.length; r++) {
      boolean near =
          network.soft[r] > 0
              && network.rows.dot(r, levels) - network.bound[r] > -network.meanCoefficient(r);
      for (int k = network.rows.first[r]; near && k < network.rows.first[r + 1]; k++) {
        double change = network.soft[r] * network.rows.value[k];
        squares[Math.min(network.rows.index[k], values.length - 1)] += change * change;
      }
    }
    for (int product = 0; product < costs.products.lines(); product++) {
      double change = costs.linear[values.length + product];
      for (int k = costs.products.first[product]; k < costs.products.first[product + 1]; k++) {
        squares[costs.products.index[k]] +=
            change * change * costs.products.value[k] * costs.products.value[k];
      }
    }
    Arrays.setAll(changes, p -> Math.sqrt(changes[p] * changes[p] + squares[p]));
    return changes;
  }
}
