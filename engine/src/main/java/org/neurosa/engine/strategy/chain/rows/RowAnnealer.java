package org.neurosa.engine.strategy.chain.rows;

import java.util.Arrays;
import java.util.Optional;
import org.neurosa.engine.network.Network;
import org.neurosa.engine.network.RowNetwork;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;
import org.neurosa.engine.strategy.chain.Chain;
import org.neurosa.engine.strategy.chain.IndexSet;

/**
 * Anneals a network with rows. Groups hold by the choice of moves. Any other hard row inhibits the
 * moves that break it, with a weight that rises while it is broken and decays while it holds.
 */
public final class RowAnnealer extends Chain {
  /** Neurons are proposed while their reduced cost is within this many temperatures of zero. */
  private static final double WIDTH = 8;

  /** One move in so many is drawn from all neurons, in case the prices mislead. */
  private static final int WIDE_MOVES = 16;

  private static final int MOST_REPAIRS = 5;

  /** An epoch adjusts the weights about this often, unless the rows are too many for that. */
  private static final int ADJUSTMENTS = 20_000;

  /**
   * Beside the rise of a broken row's weight: how fast all weights decay in a feasible state, and
   * how fast the others rise in one that is not. So at least a fifth of the states are feasible.
   */
  private static final double DECAY = 0.2;

  private static final double DRIFT = 0.05;

  private final RowNetwork network;
  private final Wiring wiring;
  private final RowState state;
  private final RowMoves moves;
  private final Candidates all;
  private final int[] hardRows;

  /** What each hard row weighs above its price, in temperatures. */
  private double[] inhibition;

  private long interval;
  private double rate;
  private long untilAdjusted;

  /** The last temperature above zero; a quench keeps the weights and candidates that it gave. */
  private double heat;

  private RowAnnealer(RowNetwork network, Setting setting) {
    super(network, setting);
    this.network = network;
    wiring = network.derived(Wiring.class, Wiring::new);
    state = new RowState(network, values, network.soft.clone());
    moves = new RowMoves(network, state);
    all = Candidates.all(network, wiring);
    hardRows = Arrays.stream(wiring.rows).filter(r -> network.soft[r] == 0).toArray();
    inhibition = new double[network.bound.length];
    Arrays.stream(hardRows).forEach(r -> inhibition[r] = 4 / network.meanCoefficient(r));
  }

  public static Optional<Chain> suiting(Network network, Setting setting) {
    return network instanceof RowNetwork rows
        ? Optional.of(new RowAnnealer(rows, setting))
        : Optional.empty();
  }

  public static long mostTableBytes(long neurons, long pairs) {
    return (long) Double.BYTES * Wiring.tableSize(neurons, pairs);
  }

  @Override
  public boolean anneals() {
    return true;
  }

  @Override
  public long sweepCost() {
    return super.sweepCost() + 4L * wiring.columns.index.length;
  }

  @Override
  protected void start(boolean reheat, long work) {
    if (reheat) {
      moveToKnown();
    } else {
      boolean priced = network.prices.length > 0;
      Arrays.setAll(
          values,
          p ->
              network.ranges.clamp(
                  p,
                  network.groups().group[p] >= 0
                      ? 0
                      : priced ? (wiring.reducedCosts[p] < 0 ? 1 : 0) : random.nextInt(2)));
    }
    network.groups().conform(values, random);
    interval = Math.max(work / ADJUSTMENTS, 2000 + 20L * hardRows.length);
    rate = Math.max(0.02, Math.min(0.5, 100.0 * (double) interval / (double) work));
    for (int r : hardRows) {
      // A weight that a cold end needed would wall in a hot start.
      inhibition[r] = Math.min(inhibition[r], 4 / network.meanCoefficient(r));
    }
  }

  @Override
  protected void derive() {
    moves.derive();
    incumbent.reached(state.violation(), state.cost(), values);
  }

  @Override
  protected void move(double temperature) {
    heat = temperature > 0 ? temperature : heat;
    weigh();
    Candidates near =
        network.prices.length == 0 ? all : all.within(WIDTH * heat, network, wiring, values);
    while (budget > 0 && values.length > 0) {
      propose(
          network.prices.length == 0 || random.nextInt(WIDE_MOVES) == 0 ? all : near,
          temperature * random.nextThreshold());
      long work = 15 + 3 * state.visited / 2;
      state.visited = 0;
      budget -= work;
      untilAdjusted -= work;
      if (untilAdjusted <= 0) {
        adjust();
        untilAdjusted = interval;
      }
    }
  }

  /** Repairs a first step until the whole move passes the threshold, or gives up. */
  private void propose(Candidates from, double threshold) {
    proposals++;
    double change =
        moves.begin(from.neurons()[random.nextInt(from.neurons().length)], from, random);
    for (int left =
            change > threshold && wiring.rows.length > 0 ? random.nextInt(MOST_REPAIRS + 1) : 0;
        left > 0 && change > threshold && state.length() <= RowState.LONGEST_MOVE - 4;
        left--) {
      int row = state.worstRow();
      change += row < 0 ? Double.NaN : moves.repair(row, threshold - change, from, random);
    }
    if (change <= threshold) {
      spikes++;
      moves.commit(incumbent);
    } else {
      state.undo();
    }
  }

  private void adjust() {
    IndexSet broken = state.broken;
    double others = 1 + rate * (broken.size() == 0 ? -DECAY : DRIFT);
    for (int r : hardRows) {
      inhibition[r] =
          Math.max(1e-30, Math.min(1e30, inhibition[r] * (broken.contains(r) ? 1 + rate : others)));
    }
    weigh();
  }

  private void weigh() {
    boolean priced = network.prices.length > 0;
    for (int r : hardRows) {
      state.weight[r] = (priced ? network.prices[r] : 0) + heat * inhibition[r];
    }
  }

  @Override
  protected void saveMore(StateWriter out) {
    out.putDoubles(inhibition)
        .putLong(interval)
        .putDouble(rate)
        .putLong(untilAdjusted)
        .putDouble(heat);
  }

  @Override
  protected void loadMore(StateReader in) {
    inhibition = in.getDoubles();
    interval = in.getLong();
    rate = in.getDouble();
    untilAdjusted = in.getLong();
    heat = in.getDouble();
  }
}
