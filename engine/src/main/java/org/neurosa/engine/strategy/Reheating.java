package org.neurosa.engine.strategy;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.neurosa.engine.annealer.Epoch;
import org.neurosa.engine.annealer.RandomStream;
import org.neurosa.engine.annealer.Temperatures;
import org.neurosa.engine.kernel.SingleLane;
import org.neurosa.engine.network.Network;
import org.neurosa.engine.network.SpinNetwork;
import org.neurosa.engine.network.State;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;

/**
 * For large networks that are like lattices or maps. It anneals a copy of the best state briefly,
 * in a single lane. That changes many small clusters, of which the merge keeps the good ones.
 */
final class Reheating implements Strategy {
  /** Reheats start at up to this many times an anneal's hot end, and at first there. */
  private static final double HOTTEST = 1.8;

  /** Every so often, one starts hotter or colder by a step. If it gains more, that heat stays. */
  private static final int TRIAL_EVERY = 3;

  private static final double STEP = 1.5;

  private static final int FIRST_SWEEPS = 6;
  private static final int FEWEST_SWEEPS = 20;

  private final SpinNetwork network;
  private final int neurons;
  private final BestSpins best;
  private final SingleLane lane;
  private RandomStream random;
  private long number;
  private double heat = HOTTEST;
  private double lastGain;
  private long done;

  private Reheating(SpinNetwork network, Setting setting) {
    this.network = network;
    neurons = network.core().neurons();
    best = new BestSpins(network);
    lane = new SingleLane(network.integers());
    random = setting.random();
  }

  static Optional<Strategy> suiting(Network network, Setting setting) {
    return network instanceof SpinNetwork spins && spins.isLarge() && !spins.isTangled()
        ? Optional.of(new Reheating(spins, setting))
        : Optional.empty();
  }

  @Override
  public Outcome work(long round, @Nullable State committed) {
    best.follow(committed);
    long sweeps =
        round == 0
            ? epoch().sweeps()
            : Rounds.sweeps(round, SingleLane.sweepCost(network.integers()));
    double temperature = 0;
    int spikes = 0;
    for (long left = sweeps; left > 0; left--) {
      if (done == 0) {
        lane.load(best.spins());
      }
      Epoch epoch = epoch();
      temperature = epoch.temperature(epoch.stageAt(done));
      spikes = lane.sweep(temperature, random);
      if (++done == epoch.sweeps()) {
        next(best.merge(lane.spins()));
      }
    }
    double firingRate = (double) spikes / neurons;
    return best.outcome(
        new Activity(sweeps, sweeps * neurons, temperature, firingRate, "plain"), false);
  }

  /** Reheats grow slowly, since ever larger clusters are left to find. */
  private Epoch epoch() {
    long sweeps = number == 0 ? FIRST_SWEEPS : FEWEST_SWEEPS + number / 2;
    int stages = (int) Math.min(FEWEST_SWEEPS, sweeps);
    Temperatures ends = network.temperatures();
    var range = new Temperatures(presentHeat() * ends.hot(), ends.cold());
    return new Epoch(range, stages, sweeps / stages, false, 0);
  }

  private double presentHeat() {
    if (number % TRIAL_EVERY != TRIAL_EVERY - 1) {
      return heat;
    }
    double tried = number / TRIAL_EVERY % 2 == 0 ? heat / STEP : heat * STEP;
    Temperatures ends = network.temperatures();
    return Math.min(HOTTEST, Math.max(STEP * ends.cold() / ends.hot(), tried));
  }

  private void next(double gain) {
    heat = gain > lastGain ? presentHeat() : heat;
    lastGain = gain;
    done = 0;
    number++;
  }

  @Override
  public void save(StateWriter out) {
    out.putLong(random.state()).putLong(number).putDouble(heat).putDouble(lastGain);
    best.save(out.putLong(done).putSpins(lane.spins()));
  }

  @Override
  public void load(StateReader in) {
    random = new RandomStream(in.getLong());
    number = in.getLong();
    heat = in.getDouble();
    lastGain = in.getDouble();
    done = in.getLong();
    lane.load(in.getSpins());
    best.load(in);
  }
}
