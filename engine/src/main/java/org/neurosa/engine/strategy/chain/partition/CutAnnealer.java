package org.neurosa.engine.strategy.chain.partition;

import java.util.Arrays;
import java.util.Optional;
import org.neurosa.engine.network.Extent;
import org.neurosa.engine.network.Network;
import org.neurosa.engine.network.PartitionNetwork;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;
import org.neurosa.engine.strategy.chain.Chain;
import org.neurosa.engine.terms.Sparse;

/** Anneals a cut into several groups: each vertex in turn may move to another. */
public final class CutAnnealer extends Chain {
  private final PartitionNetwork network;
  private final Sparse graph;
  private final int groups;

  /** The weight of each vertex's edges into each group. */
  private final double[][] potential;

  private double cost;
  private int next;

  private CutAnnealer(PartitionNetwork network, Setting setting) {
    super(network, setting);
    this.network = network;
    graph = network.graph;
    groups = network.groups;
    potential = new double[groups][values.length];
  }

  public static Optional<Chain> suiting(Network network, Setting setting) {
    return network instanceof PartitionNetwork partition && !partition.isColouring()
        ? Optional.of(new CutAnnealer(partition, setting))
        : Optional.empty();
  }

  /** Each vertex has a potential for each group. */
  public static long extraBytes(Extent extent) {
    return Double.BYTES * extent.variables() * extent.groups();
  }

  @Override
  public boolean anneals() {
    return true;
  }

  @Override
  public long sweepCost() {
    return 10L * (values.length + 1) * groups + graph.index.length / 4;
  }

  @Override
  protected void start(boolean reheat, long work) {
    Arrays.setAll(
        values,
        v ->
            network.pinned[v] >= 0
                ? network.pinned[v]
                : reheat ? known()[v] : random.nextInt(groups));
  }

  @Override
  protected void derive() {
    for (double[] line : potential) {
      Arrays.fill(line, 0);
    }
    for (int v = 0; v < values.length; v++) {
      for (int k = graph.first[v]; k < graph.first[v + 1]; k++) {
        potential[values[v]][graph.index[k]] += graph.value[k];
      }
    }
    cost = network.score(values).cost();
    incumbent.reached(0, cost, values);
  }

  @Override
  protected void move(double temperature) {
    while (budget > 0 && groups > 1 && values.length > 0) {
      next = next + 1 == values.length ? 0 : next + 1;
      int v = next;
      int group = values[v] + 1 + random.nextInt(groups - 1);
      group -= group >= groups ? groups : 0;
      double change = potential[group][v] - potential[values[v]][v];
      proposals++;
      budget -= 8;
      if (change <= temperature * random.nextThreshold() && network.pinned[v] < 0) {
        fire(v, group, change);
      }
    }
  }

  private void fire(int v, int group, double change) {
    double[] left = potential[values[v]];
    double[] joined = potential[group];
    for (int k = graph.first[v], end = graph.first[v + 1]; k < end; k++) {
      left[graph.index[k]] -= graph.value[k];
      joined[graph.index[k]] += graph.value[k];
    }
    values[v] = group;
    cost += change;
    spikes++;
    budget -= 20 + 2L * graph.length(v);
    incumbent.moved(v);
    incumbent.reached(0, cost, values);
  }

  @Override
  protected void saveMore(StateWriter out) {
    out.putInt(next);
  }

  @Override
  protected void loadMore(StateReader in) {
    next = in.getInt();
  }
}
