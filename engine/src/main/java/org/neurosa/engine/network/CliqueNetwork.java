package org.neurosa.engine.network;

import java.util.Arrays;
import org.neurosa.engine.annealer.Temperatures;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;
import org.neurosa.engine.terms.Sparse;
import org.neurosa.engine.terms.Sum;

/**
 * A graph in which the heaviest clique is sought. Its vertices are numbered in the order in which
 * peeling off the one of lowest degree removes them, so each has few later neighbours, and every
 * clique lies among those of its first vertex. The arrays are open for speed, and never change.
 */
public final class CliqueNetwork implements ChainNetwork {
  static final String NAME = "clique";

  /** Each vertex's later neighbours, in ascending order. */
  public final Sparse later;

  public final double[] weights;

  /** The cost of the empty clique. */
  public final double offset;

  private final Ranges ranges;

  private CliqueNetwork(Sparse later, double[] weights, double offset, Ranges ranges) {
    this.later = later;
    this.weights = weights;
    this.offset = offset;
    this.ranges = ranges;
  }

  /**
   * Takes the vertices that may join the clique that {@code base} holds, and that clique's cost.
   */
  public static CliqueNetwork of(
      Sparse graph, double[] weights, int[] free, int[] base, double offset) {
    int[] order = peeled(graph, free);
    int[] number = new int[graph.lines()];
    Arrays.fill(number, -1);
    for (int p = 0; p < order.length; p++) {
      number[order[p]] = p;
    }
    Sparse later =
        Sparse.of(
            order.length,
            entries -> {
              for (int p = 0; p < order.length; p++) {
                for (int k = graph.first[order[p]]; k < graph.first[order[p] + 1]; k++) {
                  if (number[graph.index[k]] >= 0 && number[graph.index[k]] < p) {
                    entries.accept(number[graph.index[k]], p, 0);
                  }
                }
              }
            });

    return new CliqueNetwork(
        later,
        Arrays.stream(order).mapToDouble(v -> weights[v]).toArray(),
        offset,
        Ranges.ofBits(order, State.of(base)));
  }

  /** Removes, in waves, the vertices with no more neighbours left than a bound that rises. */
  private static int[] peeled(Sparse graph, int[] free) {
    int[] degree = new int[graph.lines()];
    for (int v : free) {
      Arrays.stream(graph.indices(v)).forEach(u -> degree[u]++);
    }
    boolean[] waits = new boolean[degree.length];
    Arrays.stream(free).forEach(v -> waits[v] = true);
    int[] order = new int[free.length];
    int size = 0;
    for (int[] left = free;
        left.length > 0;
        left = Arrays.stream(left).filter(v -> waits[v]).toArray()) {
      int bound = Arrays.stream(left).map(v -> degree[v]).min().orElseThrow();
      int head = size;
      for (int v : left) {
        if (degree[v] <= bound) {
          waits[v] = false;
          order[size++] = v;
        }
      }
      for (; head < size; head++) {
        for (int u : graph.indices(order[head])) {
          if (--degree[u] <= bound && waits[u]) {
            waits[u] = false;
            order[size++] = u;
          }
        }
      }
    }
    return order;
  }

  @Override
  public int neurons() {
    return weights.length;
  }

  @Override
  public long size() {
    return (long) neurons() + later.index.length;
  }

  @Override
  public int[] project(State state) {
    return ranges.project(state);
  }

  @Override
  public State expand(int[] values) {
    return ranges.expand(values);
  }

  @Override
  public Score score(int[] values) {
    var cost = new Sum(offset);
    long missing = 0;
    int after = 0;
    for (int p = values.length - 1; p >= 0; p--) {
      if (values[p] == 1) {
        cost.add(-weights[p]);
        missing += after++ - Arrays.stream(later.indices(p)).map(q -> values[q]).sum();
      }
    }
    return new Score((double) missing, cost.value());
  }

  /** No search of it anneals, so these only give the scale of the weights. */
  @Override
  public Temperatures temperatures() {
    double mean = Arrays.stream(weights).average().orElse(1);
    return new Temperatures(mean, mean / 4);
  }

  @Override
  public void write(StateWriter out) {
    Stored.write(out.putString(NAME), later);
    ranges.write(out.putDoubles(weights).putDouble(offset));
  }

  static CliqueNetwork read(StateReader in) {
    return new CliqueNetwork(Stored.sparse(in), in.getDoubles(), in.getDouble(), Ranges.read(in));
  }
}
