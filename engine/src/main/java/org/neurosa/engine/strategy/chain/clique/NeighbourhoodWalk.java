package org.neurosa.engine.strategy.chain.clique;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import org.neurosa.engine.network.CliqueNetwork;
import org.neurosa.engine.network.Network;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;
import org.neurosa.engine.strategy.chain.Chain;

/**
 * Looks for a heavier clique among each vertex's later neighbours in turn, and for longer in each
 * pass. A vertex is given up for good once a bound shows that it starts none.
 */
public final class NeighbourhoodWalk extends Chain {
  /** A search of one neighbourhood is not interrupted, so its steps are bounded. */
  private static final int MOST_STEPS = 2048;

  private final CliqueNetwork network;
  private final int[] place;
  private BitSet open = new BitSet();
  private int next = -1;
  private int steps;
  private double heaviest;

  private NeighbourhoodWalk(CliqueNetwork network, Setting setting) {
    super(network, setting);
    this.network = network;
    place = new int[values.length];
    Arrays.fill(place, -1);
    open.set(0, values.length);
  }

  public static Optional<Chain> suiting(Network network, Setting setting) {
    return network instanceof CliqueNetwork cliques
        ? Optional.of(new NeighbourhoodWalk(cliques, setting))
        : Optional.empty();
  }

  @Override
  public boolean isDone() {
    return open.isEmpty();
  }

  @Override
  protected void start(boolean reheat, long work) {
    // Passes run on from one epoch to the next.
  }

  @Override
  protected void derive() {
    heaviest =
        knownScore().isFeasible()
            ? Math.max(heaviest, network.offset - knownScore().cost())
            : heaviest;
  }

  @Override
  protected void move(double temperature) {
    while (budget > 0 && !open.isEmpty()) {
      // The last vertices are those of the densest part, which soon gives a good bound.
      next = next <= 0 ? -1 : open.previousSetBit(next - 1);
      if (next < 0) {
        next = open.length() - 1;
        steps = Math.min(MOST_STEPS, Math.max(16, 2 * steps));
      }
      visit(next);
    }
    budget = Math.min(budget, 0);
  }

  private void visit(int vertex) {
    double own = network.weights[vertex];
    double all =
        own
            + Arrays.stream(network.later.indices(vertex))
                .mapToDouble(v -> network.weights[v])
                .sum();
    budget -= 60 + 4L * network.later.length(vertex);
    if (all <= heaviest) {
      open.clear(vertex);
      return;
    }
    var near = new Neighbourhood(network, vertex, place);
    if (own + near.bound() <= heaviest) {
      open.clear(vertex);
    } else {
      int length = Math.max(steps, near.vertices.length / 4);
      BitSet clique = near.search(length, random);
      proposals += (long) length * near.vertices.length;
      spikes += length;
      double weight = own + clique.stream().mapToDouble(i -> near.weights[i]).sum();
      if (weight > heaviest) {
        heaviest = weight;
        Arrays.fill(values, 0);
        values[vertex] = 1;
        clique.stream().forEach(i -> values[near.vertices[i]] = 1);
        incumbent.movedAll();
        incumbent.reached(0, network.offset - weight, values);
      }
    }
    budget -= near.work;
  }

  @Override
  protected void saveMore(StateWriter out) {
    out.putLongs(open.toLongArray()).putInt(next).putInt(steps).putDouble(heaviest);
  }

  @Override
  protected void loadMore(StateReader in) {
    open = BitSet.valueOf(in.getLongs());
    next = in.getInt();
    steps = in.getInt();
    heaviest = in.getDouble();
  }
}
