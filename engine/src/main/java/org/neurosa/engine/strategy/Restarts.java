package org.neurosa.engine.strategy;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.neurosa.engine.network.Network;
import org.neurosa.engine.network.SpinNetwork;
import org.neurosa.engine.network.State;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;

/**
 * Short runs of {@link LaneAnnealing} that know nothing of the best state. Long anneals keep ending
 * in the widest valley, which need not be the deepest, and short ones scatter.
 */
final class Restarts implements Strategy {
  private static final int SHORTEST_SWEEPS = 10_000;

  /** With dearer sweeps, a run would see too few restarts. */
  private static final long DEAREST_SWEEP = 100_000;

  private final SpinNetwork network;
  private final Setting setting;
  private final BestSpins best;
  private @Nullable LaneAnnealing run;
  private long number = 1;
  private long sweeps;

  private Restarts(SpinNetwork network, Setting setting) {
    this.network = network;
    this.setting = setting;
    best = new BestSpins(network);
  }

  static Optional<Strategy> suiting(Network network, Setting setting) {
    return network instanceof SpinNetwork spins && spins.integers().sweepCost() <= DEAREST_SWEEP
        ? Optional.of(new Restarts(spins, setting))
        : Optional.empty();
  }

  @Override
  public Outcome work(long round, @Nullable State committed) {
    best.follow(committed);
    Outcome outcome = run().work(round, null);
    if (!outcome.offer().best().isEmpty()) {
      best.merge(run().best());
    }
    sweeps += outcome.activity().work();
    // Every other run is twice as long, every fourth four times, and so on up to eight.
    boolean ends = sweeps >= SHORTEST_SWEEPS * Math.min(8, Long.lowestOneBit(number));
    if (ends) {
      best.mergeOwn(run().best(), true);
      run = null;
      sweeps = 0;
      number++;
    }
    return best.outcome(outcome.activity(), ends);
  }

  private LaneAnnealing run() {
    if (run == null) {
      long seed = setting.random().nextLong();
      run =
          new LaneAnnealing(
              network,
              new Setting(seed, number, setting.pe(), setting.pes(), 0, setting.kernels()));
    }
    return run;
  }

  @Override
  public long startsAfter() {
    return 4 * SHORTEST_SWEEPS * network.integers().sweepCost();
  }

  @Override
  public boolean waitsForAStall() {
    return true;
  }

  @Override
  public void save(StateWriter out) {
    best.save(out.putLong(number).putLong(sweeps));
    if (sweeps > 0) {
      run().save(out);
    }
  }

  @Override
  public void load(StateReader in) {
    number = in.getLong();
    sweeps = in.getLong();
    best.load(in);
    if (sweeps > 0) {
      run().load(in);
    }
  }
}
