package org.neurosa.engine.strategy.chain.rows;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.IntStream;
import org.neurosa.engine.network.Network;
import org.neurosa.engine.network.RowNetwork;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;
import org.neurosa.engine.strategy.chain.Chain;
import org.neurosa.engine.terms.Sparse;

/**
 * Builds a cover greedily by prices. It prices the rows that are still open by subgradient steps,
 * takes the few bits that the relaxation used most, and goes on until all rows hold. Later dives
 * keep the part of the best cover that its prices bear out (Caprara, Fischetti and Toth, Operations
 * Research 47, 1999).
 */
public final class CoverDive extends Chain {
  /**
   * The steps look only at a core: so many of each open row's bits, those with the lowest reduced
   * costs.
   */
  private static final int CORE = 5;

  private static final int STEPS = 40;

  /** A dive from nothing first prices all rows this many times. */
  private static final int FIRST_PHASES = 5;

  /** A phase takes bits for about this share of what is still open. */
  private static final double TAKEN = 0.08;

  private final RowNetwork network;
  private final Sparse rows;
  private final Sparse columns;
  private final double[] cost;

  /** What each row still lacks. */
  private final double[] lack;

  private double[] prices;

  /** The prices of the whole problem, from which each dive starts. */
  private double[] rootPrices;

  private int rootPhases;

  private CoverDive(RowNetwork network, Setting setting) {
    super(network, setting);
    this.network = network;
    rows = network.rows;
    columns = network.columns();
    cost = network.costs.linear;
    lack = new double[rows.lines()];
    prices = new double[lack.length];
    Arrays.fill(prices, Double.POSITIVE_INFINITY);
    for (int p = 0; p < values.length; p++) {
      double covered = -columns.sum(p);
      for (int k = columns.first[p]; k < columns.first[p + 1]; k++) {
        prices[columns.index[k]] = Math.min(prices[columns.index[k]], cost[p] / covered);
      }
    }
    rootPrices = prices.clone();
  }

  /** It suits a cover that all bits together would make, with more bits than rows. */
  public static Optional<Chain> suiting(Network network, Setting setting) {
    return network instanceof RowNetwork rows
            && BudgetWalk.suits(rows)
            && rows.neurons() > rows.bound.length
            && rows.rows.highest() < 0
            && IntStream.range(0, rows.bound.length)
                .allMatch(r -> rows.rows.sum(r) <= rows.bound[r])
        ? Optional.of(new CoverDive(rows, setting))
        : Optional.empty();
  }

  @Override
  public long sweepCost() {
    return super.sweepCost() + 4L * rows.index.length;
  }

  @Override
  protected void start(boolean reheat, long work) {
    // Dives run on from one epoch to the next.
  }

  @Override
  protected void derive() {
    Arrays.setAll(lack, r -> -network.bound[r]);
    IntStream.range(0, values.length).filter(p -> values[p] == 1).forEach(p -> shift(p, 1));
  }

  private void shift(int p, int step) {
    for (int k = columns.first[p]; k < columns.first[p + 1]; k++) {
      lack[columns.index[k]] += step * columns.value[k];
    }
  }

  private void set(int p, int value) {
    shift(p, value - values[p]);
    values[p] = value;
    spikes++;
  }

  @Override
  protected void move(double temperature) {
    while (budget > 0) {
      int[] open = IntStream.range(0, lack.length).filter(r -> lack[r] > 0).toArray();
      budget -= 200 + 2L * lack.length + values.length;
      if (open.length == 0) {
        finish();
        begin();
      } else {
        phase(open);
      }
    }
  }

  private void phase(int[] open) {
    int[] core = core(open);
    var entries = new Sparse.Builder(lack.length);
    for (int p : core) {
      for (int k = columns.first[p]; k < columns.first[p + 1]; k++) {
        entries.add(
            columns.index[k], Math.max(0, Math.min(lack[columns.index[k]], -columns.value[k])));
      }
      entries.endLine();
    }
    Sparse cover = entries.build();
    double[] used = relax(open, core, cover);
    if (rootPhases < FIRST_PHASES) {
      rootPhases++;
      rootPrices = prices.clone();
      return;
    }
    double wanted = TAKEN * Arrays.stream(open).mapToDouble(r -> lack[r]).sum();
    var touched = new BitSet();
    Arrays.setAll(used, i -> used[i] + 0.05 * random.nextDouble());
    int[] order =
        IntStream.range(0, core.length)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> -used[i]))
            .mapToInt(i -> i)
            .toArray();
    for (int rank = 0;
        rank < order.length && wanted > 0 && used[order[rank]] >= used[order[0]] / 2;
        rank++) {
      int[] served = cover.indices(order[rank]);
      if (Arrays.stream(served).noneMatch(touched::get)) {
        Arrays.stream(served).forEach(touched::set);
        wanted -= cover.sum(order[rank]);
        set(core[order[rank]], 1);
      }
    }
    budget -= 200L * core.length;
  }

  private int[] core(int[] open) {
    double[] reduced = cost.clone();
    for (int r : open) {
      for (int k = rows.first[r]; k < rows.first[r + 1]; k++) {
        reduced[rows.index[k]] -= prices[r] * Math.min(lack[r], -rows.value[k]);
      }
      budget -= 5L * rows.length(r);
    }
    var core = new BitSet();
    int[] best = new int[CORE];
    for (int r : open) {
      int count = 0;
      for (int k = rows.first[r]; k < rows.first[r + 1]; k++) {
        int p = rows.index[k];
        if (values[p] == 0 && (count < CORE || reduced[p] < reduced[best[CORE - 1]])) {
          int place = count < CORE ? count++ : CORE - 1;
          for (; place > 0 && reduced[best[place - 1]] > reduced[p]; place--) {
            best[place] = best[place - 1];
          }
          best[place] = p;
        }
      }
      Arrays.stream(best, 0, count).forEach(core::set);
    }
    return core.stream().toArray();
  }

  /**
   * Moves the prices along the mean of recent subgradients, and returns how much each bit of the
   * core was used lately.
   */
  private double[] relax(int[] open, int[] core, Sparse cover) {
    double[] used = new double[core.length];
    double[] missing = new double[lack.length];
    double[] direction = new double[lack.length];
    double mean = Arrays.stream(open).mapToDouble(r -> prices[r] * lack[r]).average().orElseThrow();
    for (int step = 0; step < STEPS; step++) {
      double weight = Math.max(0.06, 1.0 / (step + 1));
      for (int r : open) {
        missing[r] = lack[r];
      }
      for (int i = 0; i < core.length; i++) {
        boolean pays = cost[core[i]] < cover.dot(i, prices);
        used[i] += weight * ((pays ? 1 : 0) - used[i]);
        for (int k = cover.first[i]; pays && k < cover.first[i + 1]; k++) {
          missing[cover.index[k]] -= cover.value[k];
        }
      }
      double length = mean * (rootPhases < 2 ? 0.1 : 0.05) * (1 - 0.8 * step / STEPS);
      for (int r : open) {
        direction[r] += 0.5 * (Math.max(-3, missing[r] / lack[r]) - direction[r]);
        prices[r] = Math.max(0, prices[r] + length * direction[r] / lack[r]);
      }
    }
    proposals += (long) STEPS * core.length;
    budget -= STEPS * (cover.index.length + 4L * core.length + 4L * open.length);
    return used;
  }

  /** Drops the bits that are spare, the dearest first. */
  private void finish() {
    IntStream.range(0, values.length)
        .filter(p -> values[p] == 1)
        .boxed()
        .sorted(Comparator.comparingDouble(p -> -cost[p]))
        .forEach(
            p -> {
              if (IntStream.range(columns.first[p], columns.first[p + 1])
                  .allMatch(k -> lack[columns.index[k]] - columns.value[k] <= 0)) {
                set(p, 0);
              }
            });
    incumbent.movedAll();
    incumbent.reached(0, network.costs.of(network.levels(values)), values);
    budget -= 8L * values.length;
  }

  /**
   * Starts from the best cover, less the bits that cost most beyond what they alone are needed for.
   */
  private void begin() {
    if (knownScore().beats(incumbent.score())) {
      moveToKnown();
    } else if (incumbent.score().cost() < network.costs.of(network.levels(values))) {
      System.arraycopy(incumbent.values(), 0, values, 0, values.length);
    }
    derive();
    prices = rootPrices.clone();
    int[] chosen = IntStream.range(0, values.length).filter(p -> values[p] == 1).toArray();
    double[] waste = new double[values.length];
    for (int p : chosen) {
      waste[p] = Math.max(0, cost[p] + columns.dot(p, prices));
      for (int k = columns.first[p]; k < columns.first[p + 1]; k++) {
        int r = columns.index[k];
        waste[p] +=
            prices[r] * columns.value[k] * Math.min(0, lack[r]) / (-network.bound[r] - lack[r]);
      }
      waste[p] = (waste[p] / cost[p] + 0.05) * random.nextThreshold();
    }
    long dropped = 1 + (long) (chosen.length * StrictMath.pow(0.08, random.nextDouble()));
    Arrays.stream(chosen)
        .boxed()
        .sorted(Comparator.comparingDouble(p -> -waste[p]))
        .limit(dropped)
        .forEach(p -> set(p, 0));
  }

  @Override
  protected void saveMore(StateWriter out) {
    out.putDoubles(prices).putDoubles(rootPrices).putInt(rootPhases);
  }

  @Override
  protected void loadMore(StateReader in) {
    prices = in.getDoubles();
    rootPrices = in.getDoubles();
    rootPhases = in.getInt();
  }
}
