package org.neurosa.engine.strategy.chain.rows;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.IntStream;
import org.neurosa.engine.annealer.RandomStream;
import org.neurosa.engine.kernel.Excesses;
import org.neurosa.engine.network.Network;
import org.neurosa.engine.network.RowNetwork;
import org.neurosa.engine.network.Score;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;
import org.neurosa.engine.strategy.chain.Chain;
import org.neurosa.engine.terms.Sparse;

/**
 * For bits under a few dense rows, as in a knapsack. It stays among the states that would beat the
 * best one, and always makes the swap that leaves the least excess and leads to a state where it
 * has not been (Vasquez and Hao, IJCAI 2001). Only a core of bits with small reduced costs moves.
 */
public final class SwapWalk extends Chain {
  private static final int MOST_ROWS = 256;

  /** A core has this many bits, or up to twice as many, and is searched for so many steps. */
  private static final int CORE = 32;

  private static final int STEPS = 10_000;
  private static final int SEEN_BITS = 21;

  /** A row's mean coefficient, in the whole numbers that the kernel adds up. */
  private static final double UNIT = 4096;

  private static final int LARGEST = 1 << 20;
  private static final int CLOSED = 1 << 30;

  private final RowNetwork network;
  private final Excesses kernel;
  private final double[] reduced;
  private final double[] scale;
  private final double[] excess;
  private final int[] base;
  private final int[] loads;

  /** All bits, those with the smallest reduced costs first. */
  private final int[] byDoubt;

  private final long[] seen = new long[(1 << SEEN_BITS) / Long.SIZE];

  /** The bits that move, the cheapest first. */
  private int[] core = new int[0];

  private int stepsLeft;
  private int[] entries = new int[0];
  private int[] closed = new int[0];
  private int[] sums = new int[0];
  private double[] costs = new double[0];
  private int[] keys = new int[0];
  private int key;
  private double cost;
  private double goal;

  private SwapWalk(RowNetwork network, Setting setting) {
    super(network, setting);
    this.network = network;
    kernel = Excesses.of(setting.kernels());
    reduced = network.reducedCosts();
    excess = new double[network.bound.length];
    loads = new int[excess.length];
    base = new int[excess.length];
    byDoubt =
        IntStream.range(0, values.length)
            .boxed()
            .sorted(Comparator.comparingDouble(p -> Math.abs(reduced[p])))
            .mapToInt(p -> p)
            .toArray();
    scale = new double[excess.length];
    double mean =
        IntStream.range(0, scale.length)
            .mapToDouble(r -> network.prices[r] * network.meanCoefficient(r))
            .average()
            .orElse(1);
    Arrays.setAll(
        scale,
        r ->
            UNIT
                / network.meanCoefficient(r)
                * (0.5 + (mean > 0 ? network.prices[r] * network.meanCoefficient(r) / mean : 0)));
  }

  public static Optional<Chain> suiting(Network network, Setting setting) {
    return network instanceof RowNetwork rows && suits(rows)
        ? Optional.of(new SwapWalk(rows, setting))
        : Optional.empty();
  }

  static boolean suits(RowNetwork network) {
    int rows = network.bound.length;
    return network.prices.length > 0
        && rows <= MOST_ROWS
        && 2L * network.rows.index.length >= (long) rows * network.neurons()
        && network.isPseudoBoolean()
        && IntStream.range(0, rows).allMatch(r -> network.soft[r] == 0)
        && !IntStream.range(0, rows).allMatch(network::isClause);
  }

  @Override
  public long sweepCost() {
    return super.sweepCost() + 4L * network.rows.index.length;
  }

  @Override
  protected void start(boolean reheat, long work) {
    // Its own restarts run on from one epoch to the next.
  }

  /**
   * Draws a core, and starts near the best state or near the relaxation's, with a bit more or less.
   */
  private void restart() {
    int size = Math.min(values.length, CORE + random.nextInt(CORE + 1));
    core =
        Arrays.stream(byDoubt, 0, size)
            .boxed()
            .sorted(Comparator.comparingDouble(p -> network.costs.linear[p]))
            .mapToInt(p -> p)
            .toArray();
    int wanted = Arrays.stream(known()).sum() + random.nextInt(3) - 1;
    Arrays.setAll(values, p -> reduced[p] < 0 ? 1 : 0);
    int on = Arrays.stream(values).sum();
    for (int tries = 0; tries < 8 * size && (on != wanted || tries < 8); tries++) {
      int p = core[random.nextInt(size)];
      if (values[p] == (on > wanted ? 1 : 0)) {
        values[p] ^= 1;
        on += 2 * values[p] - 1;
      }
    }
    stepsLeft = STEPS;
    budget -= 20L * values.length + derivingCost();
    resume();
  }

  @Override
  protected void derive() {
    int stride = (core.length / Excesses.PADDING + 1) * Excesses.PADDING;
    entries = new int[stride * loads.length];
    closed = new int[stride];
    sums = new int[stride];
    Arrays.fill(closed, CLOSED);
    Arrays.fill(seen, 0);
    costs = Arrays.stream(core).mapToDouble(p -> network.costs.linear[p]).toArray();
    keys =
        Arrays.stream(core)
            .map(p -> (int) RandomStream.of(0, p).nextLong() >>> (Integer.SIZE - SEEN_BITS))
            .toArray();
    key = 0;
    Sparse columns = network.columns();
    for (int j = 0; j < core.length; j++) {
      closed[j] = values[core[j]] * CLOSED;
      for (int k = columns.first[core[j]]; k < columns.first[core[j] + 1]; k++) {
        entries[columns.index[k] * stride + j] =
            rounded(columns.value[k] * scale[columns.index[k]]);
      }
    }
    double[] levels = network.levels(values);
    cost = network.costs.of(levels);
    Arrays.setAll(excess, r -> network.rows.dot(r, levels) - network.bound[r]);
    Score best = knownScore().beats(incumbent.score()) ? knownScore() : incumbent.score();
    goal = best.isFeasible() ? best.cost() : Double.POSITIVE_INFINITY;
  }

  private static int rounded(double value) {
    return (int) Math.max(-LARGEST, Math.min(LARGEST, Math.rint(value)));
  }

  @Override
  protected void move(double temperature) {
    while (budget > 0) {
      if (stepsLeft-- <= 0 || !step()) {
        restart();
      }
    }
  }

  /** Returns whether there was a swap to make. */
  private boolean step() {
    seen[key >>> 6] |= 1L << key;
    for (int r = 0; r < loads.length; r++) {
      base[r] = rounded(excess[r] * scale[r]);
    }
    // While the state is too dear, any swap that makes it cheaper will do.
    double room = cost < goal ? goal - cost - 1e-12 * Math.abs(cost) : 0;
    int lowest = CLOSED / 2;
    int leaving = -1;
    int entering = -1;
    int count = 0;
    long pairs = 0;
    for (int i = 0; i < core.length; i++) {
      if (closed[i] == 0) {
        continue;
      }
      while (count < core.length && costs[count] - costs[i] < room) {
        count++;
      }
      for (int r = 0; r < loads.length; r++) {
        loads[r] = base[r] - entries[r * sums.length + i];
      }
      pairs += count + 2 * Excesses.PADDING;
      boolean any = kernel.sum(entries, loads, closed, count, lowest, sums);
      for (int j = 0; any && j < count; j++) {
        int next = key ^ keys[i] ^ keys[j];
        if (sums[j] < lowest && (seen[next >>> 6] & 1L << next) == 0) {
          lowest = sums[j];
          leaving = i;
          entering = j;
        }
      }
    }
    proposals += pairs;
    budget -= 200 + pairs * (8 + loads.length) / 24;
    if (leaving >= 0) {
      flip(leaving);
      flip(entering);
      spikes++;
      double violation = 0;
      for (double over : excess) {
        violation += over > 0 ? over : 0;
      }
      incumbent.reached(violation, cost, values);
      goal = violation == 0 ? Math.min(goal, cost) : goal;
    }
    return leaving >= 0;
  }

  private void flip(int j) {
    int p = core[j];
    int step = 1 - 2 * values[p];
    values[p] += step;
    closed[j] ^= CLOSED;
    key ^= keys[j];
    cost += step * costs[j];
    Sparse columns = network.columns();
    for (int k = columns.first[p]; k < columns.first[p + 1]; k++) {
      excess[columns.index[k]] += step * columns.value[k];
    }
    incumbent.moved(p);
  }

  @Override
  protected void saveMore(StateWriter out) {
    out.putInts(core).putInt(stepsLeft);
  }

  @Override
  protected void loadMore(StateReader in) {
    core = in.getInts();
    stepsLeft = in.getInt();
  }
}
