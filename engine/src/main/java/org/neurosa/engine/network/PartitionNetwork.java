package org.neurosa.engine.network;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import org.neurosa.engine.annealer.Temperatures;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;
import org.neurosa.engine.terms.Sparse;
import org.neurosa.engine.terms.Sum;

/**
 * A graph whose vertices each join a group, counted from 0. Pinned vertices have the first groups.
 * The arrays are open for speed, and never change.
 */
public final class PartitionNetwork implements ChainNetwork {
  static final String NAME = "partition";

  public final Sparse graph;

  /** The most groups of a cut, or 0 for a colouring. */
  public final int groups;

  /** Each vertex's group if it is pinned, or −1. */
  public final int[] pinned;

  /** The numbers that the user gave to the groups of the pinned vertices, in ascending order. */
  private final int[] named;

  private final double offset;

  private PartitionNetwork(Sparse graph, int groups, int[] pinned, int[] named, double offset) {
    this.graph = graph;
    this.groups = groups;
    this.pinned = pinned;
    this.named = named;
    this.offset = offset;
  }

  /** Asks for the heaviest cut. Some vertices are pinned to groups, counted from 1. */
  public static PartitionNetwork cut(
      Sparse graph, int groups, double offset, int[] vertices, int[] pins) {
    int[] named = Arrays.stream(pins).sorted().distinct().toArray();
    int[] pinned = new int[graph.lines()];
    Arrays.fill(pinned, -1);
    for (int i = 0; i < vertices.length; i++) {
      pinned[vertices[i]] = Arrays.binarySearch(named, pins[i]);
    }
    return new PartitionNetwork(graph, groups, pinned, named, offset);
  }

  /** Asks for the fewest colours. */
  public static PartitionNetwork colouring(
      Sparse graph, double offset, int[] vertices, int[] pins) {
    return cut(graph, 0, offset, vertices, pins);
  }

  public boolean isColouring() {
    return groups == 0;
  }

  /** Returns how many groups hold a pinned vertex. */
  public int pinnedGroups() {
    return named.length;
  }

  /** Returns the cost of a colouring with so many colours. */
  public double costOf(int colours) {
    return offset + colours;
  }

  @Override
  public int neurons() {
    return graph.lines();
  }

  @Override
  public long size() {
    return graph.index.length + (long) neurons() * (1 + groups);
  }

  @Override
  public int[] project(State given) {
    int[] state = given.wholes();
    var numbers = new HashMap<Integer, Integer>();
    Arrays.stream(named).forEach(name -> numbers.put(name, numbers.size()));
    int[] values = new int[state.length];
    for (int v = 0; v < values.length; v++) {
      values[v] =
          pinned[v] >= 0 ? pinned[v] : numbers.computeIfAbsent(state[v], unused -> numbers.size());
      values[v] = isColouring() ? values[v] : Math.min(values[v], groups - 1);
    }
    return values;
  }

  /** Groups without a pin get the lowest numbers that are left, in the order of their vertices. */
  @Override
  public State expand(int[] values) {
    int[] names = Arrays.copyOf(named, named.length + Math.max(groups, values.length));
    int[] state = new int[values.length];
    int last = 0;
    for (int v = 0; v < values.length; v++) {
      while (names[values[v]] == 0) {
        names[values[v]] = Arrays.binarySearch(named, ++last) < 0 ? last : 0;
      }
      state[v] = names[values[v]];
    }
    return State.of(state);
  }

  @Override
  public Score score(int[] values) {
    var cut = new Sum(offset);
    long conflicts = 0;
    var used = new BitSet();
    for (int v = 0; v < values.length; v++) {
      used.set(values[v]);
      for (int k = graph.first[v]; k < graph.first[v + 1] && graph.index[k] < v; k++) {
        if (values[graph.index[k]] == values[v]) {
          conflicts++;
        } else {
          cut.add(graph.value[k]);
        }
      }
    }
    return isColouring()
        ? new Score((double) conflicts, costOf(used.cardinality()))
        : Score.feasible(0 - cut.value());
  }

  /** Goes by the spread of a vertex's weight to one group among random neighbours. */
  @Override
  public Temperatures temperatures() {
    double mean = 0;
    for (int v = 0; !isColouring() && v < neurons(); v++) {
      double squares = 0;
      for (int k = graph.first[v]; k < graph.first[v + 1]; k++) {
        squares += graph.value[k] * graph.value[k];
      }
      mean += Math.sqrt(2 * squares / groups) / neurons();
    }
    return mean > 0 ? new Temperatures(0.4 * mean, mean / 25) : new Temperatures(1, 0.1);
  }

  @Override
  public void write(StateWriter out) {
    Stored.write(out.putString(NAME), graph);
    out.putInt(groups).putInts(pinned).putInts(named).putDouble(offset);
  }

  static PartitionNetwork read(StateReader in) {
    return new PartitionNetwork(
        Stored.sparse(in), in.getInt(), in.getInts(), in.getInts(), in.getDouble());
  }
}
