package org.neurosa.engine.strategy.chain.permutation;

import java.util.Arrays;
import org.neurosa.engine.network.PermutationNetwork;
import org.neurosa.engine.strategy.chain.Chain;

/** A permutation with the potentials that give the cost of any exchange in constant time. */
abstract class ExchangeChain extends Chain {
  final int n;

  /**
   * What facility {@code i} would cost at the place of {@code j}, with all others where they are.
   */
  final double[][] potential;

  /** Each facility's potential at its own place. */
  final double[] own;

  /**
   * What the potentials miss of an exchange, because they hold each of the two still for the other.
   */
  final double[][] mutual;

  double cost;
  private final PermutationNetwork network;
  private final double[] nearer;

  ExchangeChain(PermutationNetwork network, Setting setting) {
    super(network, setting);
    this.network = network;
    n = values.length;
    potential = new double[n][n];
    mutual = new double[n][n];
    own = new double[n];
    nearer = new double[n];
  }

  final void shuffle() {
    for (int i = 0; i < n; i++) {
      int j = random.nextInt(i + 1);
      values[i] = values[j];
      values[j] = i;
    }
  }

  @Override
  public long sweepCost() {
    return 1 + 4L * n * n;
  }

  @Override
  public long derivingCost() {
    return (long) n * n * n / 2;
  }

  @Override
  protected void derive() {
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        potential[i][j] = network.linear[i][values[j]];
      }
    }
    for (int layer = 0; layer < network.flows.length; layer++) {
      for (int other = 0; other < n; other++) {
        double[] distances = network.distances[layer][values[other]];
        Arrays.setAll(nearer, j -> 2 * distances[values[j]]);
        for (int i = 0; i < n; i++) {
          add(potential[i], network.flows[layer][other][i]);
        }
      }
    }
    for (int i = 0; i < n; i++) {
      own[i] = potential[i][i];
      updateMutual(i);
    }
    cost = network.score(values).cost();
    incumbent.reached(0, cost, values);
  }

  private void add(double[] line, double factor) {
    if (factor != 0) {
      for (int j = 0; j < line.length; j++) {
        line[j] += factor * nearer[j];
      }
    }
  }

  private void updateMutual(int i) {
    double[] flows = network.flows[0][i];
    double[] distances = network.distances[0][values[i]];
    for (int j = 0; j < n; j++) {
      mutual[i][j] = 4 * flows[j] * distances[values[j]];
      mutual[j][i] = mutual[i][j];
    }
  }

  final double change(int i, int j) {
    return potential[i][j] + potential[j][i] + mutual[i][j] - own[i] - own[j];
  }

  final void exchange(int i, int j) {
    cost += change(i, j);
    int from = values[i];
    int to = values[j];
    for (int layer = 0; layer < network.flows.length; layer++) {
      // Both matrices of a layer are symmetric, or both antisymmetric, so rows stand in for
      // columns.
      double[] left = network.distances[layer][from];
      double[] taken = network.distances[layer][to];
      for (int other = 0; other < n; other++) {
        nearer[other] = 2 * (taken[values[other]] - left[values[other]]);
      }
      double[] ofI = network.flows[layer][i];
      double[] ofJ = network.flows[layer][j];
      for (int other = 0; other < n; other++) {
        add(potential[other], ofI[other] - ofJ[other]);
      }
    }
    values[i] = to;
    values[j] = from;
    for (int other = 0; other < n; other++) {
      double[] line = potential[other];
      double was = line[i];
      line[i] = line[j];
      line[j] = was;
      own[other] = line[other];
    }
    updateMutual(i);
    updateMutual(j);
    budget -= 30 + (long) n * (12 + network.flows.length * (10 + n / 4));
    spikes++;
    incumbent.moved(i);
    incumbent.moved(j);
    incumbent.reached(0, cost, values);
  }
}
