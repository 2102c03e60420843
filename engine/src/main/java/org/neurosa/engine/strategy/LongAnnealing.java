package org.neurosa.engine.strategy;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.neurosa.engine.annealer.Epoch;
import org.neurosa.engine.annealer.RandomStream;
import org.neurosa.engine.ising.ClusterAcceptance;
import org.neurosa.engine.ising.IsingModel;
import org.neurosa.engine.ising.Spins;
import org.neurosa.engine.kernel.SingleLane;
import org.neurosa.engine.network.Network;
import org.neurosa.engine.network.Score;
import org.neurosa.engine.network.SpinNetwork;
import org.neurosa.engine.state.StateReader;
import org.neurosa.engine.state.StateWriter;

/**
 * For networks so large that 64 lanes would get few sweeps each. It anneals a single lane, each
 * time for twice as long, and merges the end of each anneal into its best state.
 */
final class LongAnnealing implements Strategy {
  /** The cost of a sweep of 64 lanes from which a second buys only some thousand of them. */
  private static final long SLOW_SWEEP = 400_000;

  private static final int FIRST_SWEEPS = 8;

  private final SpinNetwork network;
  private final IsingModel core;
  private final ClusterAcceptance clusters;
  private final SingleLane lane;
  private final long sweepCost;
  private RandomStream random;
  private Epoch epoch;
  private long sweepInEpoch;
  private final List<Score> reached = new ArrayList<>();
  private byte[] best;
  private double bestEnergy;
  private double ownEnergy = Double.POSITIVE_INFINITY;

  private LongAnnealing(SpinNetwork network, Setting setting) {
    this.network = network;
    core = network.core();
    clusters = new ClusterAcceptance(core);
    lane = new SingleLane(network.integers());
    sweepCost = SingleLane.sweepCost(network.integers());
    random = setting.random();
    best = Spins.allOff(core.neurons());
    bestEnergy = core.energy(best);
    // The PEs' anneals end apart, so that one of them has always ended lately.
    epoch = epoch(FIRST_SWEEPS * StrictMath.pow(2, (double) setting.pe() / setting.pes()));
  }

  static Optional<Strategy> suiting(Network network, Setting setting) {
    return network instanceof SpinNetwork spins
            && spins.integers().bits() <= Integer.SIZE
            && spins.integers().sweepCost() >= SLOW_SWEEP
            && !spins.integers().isDense()
        ? Optional.of(new LongAnnealing(spins, setting))
        : Optional.empty();
  }

  private Epoch epoch(double sweeps) {
    int stages = (int) Math.min(100, sweeps);
    return new Epoch(network.temperatures(), stages, (long) (sweeps / stages), false);
  }

  @Override
  public Outcome work(long round, int @Nullable [] committed) {
    reached.clear();
    if (committed != null && clusters.merge(best, network.reduction().project(committed)) < 0) {
      bestEnergy = core.energy(best);
    }
    double before = bestEnergy;
    long sweeps = round == 0 ? epoch.sweeps() : Rounds.sweeps(round, sweepCost);
    double temperature = 0;
    int spikes = 0;
    for (long left = sweeps; left > 0; left--) {
      if (sweepInEpoch == 0) {
        byte[] start = new byte[core.neurons()];
        for (int p = 0; p < start.length; p++) {
          start[p] = (byte) (2 * random.nextInt(2) - 1);
        }
        lane.load(start);
      }
      temperature = epoch.temperature(epoch.stageAt(sweepInEpoch));
      spikes = lane.sweep(temperature, random);
      if (++sweepInEpoch == epoch.sweeps()) {
        endEpoch();
      }
    }
    return new Outcome(
        new Activity(
            sweeps,
            sweeps * core.neurons(),
            temperature,
            (double) spikes / core.neurons(),
            "plain"),
        Score.feasible(bestEnergy),
        new Offer(
            false,
            0,
            bestEnergy < before ? network.reduction().expand(best) : new int[0],
            List.of(),
            List.copyOf(reached)));
  }

  private void endEpoch() {
    byte[] merged = lane.spins().clone();
    double own = core.energy(merged);
    reached.add(Score.feasible(own));
    ownEnergy = Math.min(ownEnergy, own);
    clusters.merge(merged, best);
    double energy = core.energy(merged);
    if (energy < bestEnergy) {
      best = merged;
      bestEnergy = energy;
    }
    sweepInEpoch = 0;
    epoch = epoch(2.0 * epoch.sweeps());
  }

  @Override
  public Optional<Score> unaided() {
    return Optional.of(Score.feasible(ownEnergy));
  }

  @Override
  public void save(StateWriter out) {
    epoch.write(
        out.putSpins(best)
            .putDouble(bestEnergy)
            .putDouble(ownEnergy)
            .putLong(random.state())
            .putLong(sweepInEpoch));
    out.putSpins(lane.spins());
  }

  @Override
  public void load(StateReader in) {
    best = in.getSpins();
    bestEnergy = in.getDouble();
    ownEnergy = in.getDouble();
    random = new RandomStream(in.getLong());
    sweepInEpoch = in.getLong();
    epoch = Epoch.read(in);
    lane.load(in.getSpins());
  }
}
