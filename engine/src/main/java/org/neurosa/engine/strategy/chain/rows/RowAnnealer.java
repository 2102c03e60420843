package org.neurosa.engine.strategy.chain.rows;

import java.util.Arrays;
import java.util.Optional;
import org.neurosa.engine.network.Extent;
import org.neurosa.engine.network.Network;
import org.neurosa.engine.network.RowNetwork;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;
import org.neurosa.engine.strategy.chain.Chain;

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

  /**
   * The candidates are chosen anew after this much work for each entry, which is several times what
   * choosing them takes.
   */
  private static final int NARROWING_COST = 100;

  private final RowNetwork network;
  private final Wiring wiring;
  private final RowState state;
  private final RowMoves moves;
  private final Candidates all;
  private final Inhibition inhibition;
  private Candidates near;
  private long untilNarrowed;

  private RowAnnealer(RowNetwork network, Setting setting) {
    super(network, setting);
    this.network = network;
    wiring = network.derived(Wiring.class, Wiring::new);
    state = new RowState(network, wiring, values);
    moves = new RowMoves(network, state);
    all = Candidates.all(network, wiring);
    near = all;
    inhibition = new Inhibition(network, wiring, state);
  }

  public static Optional<Chain> suiting(Network network, Setting setting) {
    return network instanceof RowNetwork rows
        ? Optional.of(new RowAnnealer(rows, setting))
        : Optional.empty();
  }

  public static long extraBytes(Extent extent) {
    return (long) Double.BYTES * Wiring.tableSize(extent.variables(), extent.couplings());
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
    inhibition.start(work);
  }

  @Override
  protected void derive() {
    moves.derive();
    untilNarrowed = 0;
    incumbent.reached(state.violation(), state.cost(), values);
  }

  @Override
  protected void move(double temperature) {
    inhibition.setTemperature(temperature);
    if (network.prices.length > 0 && untilNarrowed <= 0) {
      near = all.within(WIDTH * inhibition.heat(), network, wiring, values);
      untilNarrowed = NARROWING_COST * network.size();
    }
    while (budget > 0 && values.length > 0) {
      propose(
          network.prices.length == 0 || random.nextInt(WIDE_MOVES) == 0 ? all : near,
          temperature * random.nextThreshold());
      long work = 15 + 3 * state.visited / 2;
      state.visited = 0;
      budget -= work;
      untilNarrowed -= work;
      inhibition.advance(work);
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

  @Override
  protected void saveMore(StateWriter out) {
    inhibition.save(out);
  }

  @Override
  protected void loadMore(StateReader in) {
    inhibition.load(in);
  }
}
