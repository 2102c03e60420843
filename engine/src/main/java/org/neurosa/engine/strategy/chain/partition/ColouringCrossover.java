package org.neurosa.engine.strategy.chain.partition;

import java.util.Arrays;
import java.util.Optional;
import org.neurosa.engine.network.Extent;
import org.neurosa.engine.network.Network;
import org.neurosa.engine.network.PartitionNetwork;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;
import org.neurosa.engine.strategy.chain.Chain;

/**
 * Tries to do with one colour fewer than the best colouring. Two colourings with conflicts have two
 * children, which take the largest class of each parent in turn, and tabu search improves them. An
 * older good one keeps the two apart (Moalic and Gondran, Journal of Heuristics 24, 2018).
 */
public final class ColouringCrossover extends Chain {
  private static final int STEPS_PER_VERTEX = 16;
  private static final int GENERATIONS_PER_CYCLE = 10;

  /** A search of one child is not interrupted, so its work is bounded, and so is the graph. */
  private static final long MOST_WORK = 40_000_000;

  private static final int MOST_VERTICES = 10_000;

  private final PartitionNetwork network;
  private int colours;
  private long generation;

  /** The two parents, the best of this cycle, and the best of the last. */
  private final int[][] pool;

  private int eliteConflicts;
  private ConflictTabu tabu;

  private ColouringCrossover(PartitionNetwork network, Setting setting) {
    super(network, setting);
    this.network = network;
    pool = new int[4][values.length];
    tabu = new ConflictTabu(network.graph, 0);
  }

  public static Optional<Chain> suiting(Network network, Setting setting) {
    return network instanceof PartitionNetwork partition
            && partition.isColouring()
            && partition.pinnedGroups() == 0
            && partition.neurons() <= MOST_VERTICES
        ? Optional.of(new ColouringCrossover(partition, setting))
        : Optional.empty();
  }

  /** For each colour, a vertex has a count of neighbours and a bar. */
  public static long extraBytes(Extent extent) {
    return 2 * Integer.BYTES * extent.variables() * extent.groups();
  }

  @Override
  public long sweepCost() {
    return super.sweepCost() + 2L * network.graph.index.length;
  }

  @Override
  protected void start(boolean reheat, long work) {
    // Generations run on from one epoch to the next.
  }

  @Override
  protected void derive() {
    if (knownScore().isFeasible()) {
      int fewer = (int) Math.rint(knownScore().cost() - network.costOf(1));
      if (colours == 0 || fewer < colours) {
        aimAt(fewer);
      }
    }
    tabu = new ConflictTabu(network.graph, colours);
  }

  private void aimAt(int fewer) {
    colours = fewer;
    generation = 0;
    eliteConflicts = Integer.MAX_VALUE;
    for (int[] member : pool) {
      scatter(member);
    }
    tabu = new ConflictTabu(network.graph, colours);
  }

  private void scatter(int[] member) {
    Arrays.setAll(member, v -> random.nextInt(Math.max(1, colours)));
  }

  @Override
  protected void move(double temperature) {
    while (budget > 0 && colours > 1) {
      int[][] children = {child(pool[0], pool[1]), child(pool[1], pool[0])};
      if (improve(children[0]) && improve(children[1])) {
        System.arraycopy(children, 0, pool, 0, 2);
        if (++generation % GENERATIONS_PER_CYCLE == 0) {
          pool[0] = pool[3];
          pool[3] = pool[2].clone();
          eliteConflicts = Integer.MAX_VALUE;
        }
        if (areAlike(pool[0], pool[1])) {
          scatter(pool[0]);
        }
      }
    }
    budget = Math.min(budget, 0);
  }

  /** Returns whether the child still has conflicts. If not, the search aims lower. */
  private boolean improve(int[] child) {
    int conflicts = tabu.improve(child, STEPS_PER_VERTEX * values.length, MOST_WORK, random);
    budget -= tabu.work + 20L * values.length;
    proposals += tabu.steps * colours;
    spikes += tabu.steps;
    tabu.work = 0;
    tabu.steps = 0;
    if (conflicts == 0) {
      int used = (int) Arrays.stream(child).distinct().count();
      incumbent.movedAll();
      incumbent.reached(0, network.costOf(used), child);
      aimAt(used - 1);
    } else if (conflicts < eliteConflicts) {
      eliteConflicts = conflicts;
      pool[2] = child.clone();
    }
    return conflicts > 0;
  }

  private int[] child(int[] first, int[] second) {
    int[][] parents = {first, second};
    int[][] sizes = new int[2][colours];
    int[] child = new int[values.length];
    for (int v = 0; v < child.length; v++) {
      child[v] = -1;
      sizes[0][first[v]]++;
      sizes[1][second[v]]++;
    }
    for (int colour = 0; colour < colours; colour++) {
      int[] left = sizes[colour & 1];
      int from = random.nextInt(colours);
      int largest = from;
      for (int i = 1; i < colours; i++) {
        largest = left[(from + i) % colours] > left[largest] ? (from + i) % colours : largest;
      }
      for (int v = 0; v < child.length; v++) {
        if (child[v] < 0 && parents[colour & 1][v] == largest) {
          child[v] = colour;
          sizes[0][first[v]]--;
          sizes[1][second[v]]--;
        }
      }
    }
    Arrays.setAll(child, v -> child[v] < 0 ? random.nextInt(colours) : child[v]);
    return child;
  }

  /** Returns whether nearly every class of one colouring is a class of the other. */
  private boolean areAlike(int[] first, int[] second) {
    int[] shared = new int[colours * colours];
    int[] most = new int[colours];
    for (int v = 0; v < first.length; v++) {
      most[first[v]] = Math.max(most[first[v]], ++shared[first[v] * colours + second[v]]);
    }
    return Arrays.stream(most).sum() >= 0.99 * first.length;
  }

  @Override
  protected void saveMore(StateWriter out) {
    out.putInt(colours).putLong(generation).putInt(eliteConflicts);
    Arrays.stream(pool).forEach(out::putInts);
  }

  @Override
  protected void loadMore(StateReader in) {
    colours = in.getInt();
    generation = in.getLong();
    eliteConflicts = in.getInt();
    Arrays.setAll(pool, member -> in.getInts());
  }
}
