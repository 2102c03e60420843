package org.neurosa.engine.strategy.chain.partition;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import org.neurosa.engine.network.Network;
import org.neurosa.engine.network.PartitionNetwork;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;
import org.neurosa.engine.strategy.chain.Chain;
import org.neurosa.engine.terms.Sparse;

/**
 * Tries to do with one colour fewer than the best colouring. A vertex without a colour takes the
 * one whose holders among its neighbours weigh least, and evicts them. A vertex weighs more each
 * time it is evicted (Crombez and others, arXiv:2303.09632).
 */
public final class EvictionWalk extends Chain {
  private static final int NONE = -1;

  /** Each colour's weight is taken to be off by up to this share. */
  private static final double NOISE = 0.25;

  private final PartitionNetwork network;
  private final Sparse graph;
  private final float[] weight;

  /** The weight of a vertex's neighbours in each colour, after a place for those with none. */
  private float[] held = new float[0];

  private int colours;
  private int[] evictions;

  /** The vertices without a colour, in a ring. */
  private int[] queue;

  private int head;
  private int waiting;

  private EvictionWalk(PartitionNetwork network, Setting setting) {
    super(network, setting);
    this.network = network;
    graph = network.graph;
    weight = new float[values.length];
    evictions = new int[values.length];
    queue = new int[values.length];
  }

  public static Optional<Chain> suiting(Network network, Setting setting) {
    return network instanceof PartitionNetwork partition && partition.isColouring()
        ? Optional.of(new EvictionWalk(partition, setting))
        : Optional.empty();
  }

  @Override
  public long sweepCost() {
    return super.sweepCost() + 2L * graph.index.length;
  }

  @Override
  protected void start(boolean reheat, long work) {
    if (colours == 0) {
      colourGreedily();
    } else if (reheat) {
      Arrays.fill(evictions, 0);
    }
  }

  /** Gives each vertex the lowest colour that no neighbour has, those of high degree first. */
  private void colourGreedily() {
    System.arraycopy(network.pinned, 0, values, 0, values.length);
    var near = new BitSet();
    for (int v : graph.linesByLength()) {
      near.clear();
      Arrays.stream(graph.indices(v))
          .filter(u -> values[u] != NONE)
          .forEach(u -> near.set(values[u]));
      values[v] = values[v] == NONE ? near.nextClearBit(0) : values[v];
      colours = Math.max(colours, values[v] + 1);
    }
  }

  @Override
  protected void derive() {
    if (knownScore().isFeasible() && knownScore().cost() <= network.costOf(colours)) {
      moveToKnown();
      waiting = 0;
    }
    for (int v = 0; v < values.length; v++) {
      weigh(v);
    }
    if (waiting == 0) {
      dropColour();
    }
    held = new float[colours + 1];
  }

  private void weigh(int v) {
    weight[v] =
        network.pinned[v] >= 0
            ? Float.POSITIVE_INFINITY
            : (float) (1 + evictions[v] * Math.sqrt(Math.sqrt(evictions[v])));
  }

  /**
   * Notes the colouring, and takes the colour from the smallest class that has no pin, if it can.
   */
  private void dropColour() {
    incumbent.movedAll();
    colours = Arrays.stream(values).max().orElse(NONE) + 1;
    int[] sizes = new int[colours];
    Arrays.stream(values).forEach(colour -> sizes[colour]++);
    incumbent.reached(
        0, network.costOf((int) Arrays.stream(sizes).filter(size -> size > 0).count()), values);
    budget -= 10L * values.length;
    if (colours <= Math.max(1, network.pinnedGroups())) {
      return;
    }
    int dropped = --colours;
    for (int colour = network.pinnedGroups(); colour < colours; colour++) {
      dropped = sizes[colour] < sizes[dropped] ? colour : dropped;
    }
    for (int v = 0; v < values.length; v++) {
      evictions[v] = 0;
      weigh(v);
      if (values[v] == dropped) {
        evict(v);
      } else if (values[v] == colours) {
        values[v] = dropped;
      }
    }
    if (waiting == 0) {
      dropColour();
    }
  }

  private void evict(int v) {
    values[v] = NONE;
    queue[(head + waiting++) % queue.length] = v;
    evictions[v]++;
    weigh(v);
  }

  @Override
  protected void move(double temperature) {
    while (budget > 0 && waiting > 0) {
      int v = queue[head];
      head = (head + 1) % queue.length;
      waiting--;
      place(v);
      proposals += colours;
      spikes++;
      budget -= 40 + 2L * graph.length(v) + 3L * colours;
      if (waiting == 0) {
        dropColour();
      }
    }
    budget = Math.min(budget, 0);
  }

  private void place(int v) {
    int[] neighbours = graph.index;
    Arrays.fill(held, 0);
    for (int k = graph.first[v], end = graph.first[v + 1]; k < end; k++) {
      held[values[neighbours[k]] + 1] += weight[neighbours[k]];
    }
    int chosen = NONE;
    double lowest = Double.POSITIVE_INFINITY;
    for (int colour = 0; colour < colours; colour++) {
      if (held[colour + 1] * (1 - NOISE) <= lowest) {
        double noisy = (held[colour + 1] + 1e-9) * (1 + NOISE * (2 * random.nextDouble() - 1));
        if (noisy < lowest) {
          lowest = noisy;
          chosen = colour;
        }
      }
    }
    if (chosen == NONE) {
      // Pins hold every colour around it.
      evict(v);
      return;
    }
    for (int k = graph.first[v], end = graph.first[v + 1]; held[chosen + 1] > 0 && k < end; k++) {
      if (values[neighbours[k]] == chosen) {
        evict(neighbours[k]);
      }
    }
    values[v] = chosen;
  }

  @Override
  protected void saveMore(StateWriter out) {
    out.putInt(colours).putInts(evictions).putInts(queue).putInt(head).putInt(waiting);
  }

  @Override
  protected void loadMore(StateReader in) {
    colours = in.getInt();
    evictions = in.getInts();
    queue = in.getInts();
    head = in.getInt();
    waiting = in.getInt();
  }
}
