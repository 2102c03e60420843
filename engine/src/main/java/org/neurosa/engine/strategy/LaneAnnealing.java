package org.neurosa.engine.strategy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.neurosa.engine.annealer.Epochs;
import org.neurosa.engine.annealer.Resampling;
import org.neurosa.engine.ising.ClusterAcceptance;
import org.neurosa.engine.ising.IsingModel;
import org.neurosa.engine.ising.Spins;
import org.neurosa.engine.kernel.Kernel;
import org.neurosa.engine.kernel.Lanes;
import org.neurosa.engine.network.Network;
import org.neurosa.engine.network.Reduction;
import org.neurosa.engine.network.Score;
import org.neurosa.engine.network.SpinNetwork;
import org.neurosa.engine.network.State;
import org.neurosa.engine.network.TopStates;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;

/** Anneals 64 lanes epoch after epoch, and merges them into its best state. */
final class LaneAnnealing implements Strategy {
  /** The work that earns a lane its merge, per neuron and synapse: about four times its cost. */
  private static final int WORK_PER_MERGE = 10;

  private final Reduction reduction;
  private final IsingModel core;
  private final ClusterAcceptance clusters;
  private final long sweepCost;
  private final Epochs epochs;
  private final TopStates top;
  private final Lanes lanes;
  private final long startsAfter;

  private byte[] best;
  private double bestEnergy;
  private double ownEnergy = Double.POSITIVE_INFINITY;
  private int streak;

  /** What the round in progress has to offer. */
  private final List<State> pooled = new ArrayList<>();

  private final List<Score> ended = new ArrayList<>();
  private boolean gained;

  LaneAnnealing(SpinNetwork network, Setting setting) {
    reduction = network.reduction();
    core = network.core();
    clusters = new ClusterAcceptance(core);
    sweepCost = network.integers().sweepCost();
    epochs =
        new Epochs(network.temperatures(), core.neurons(), sweepCost, setting.pe(), setting.pes());
    top = new TopStates(setting.top());
    lanes = new Lanes(network.integers(), setting.random(), setting.kernels());
    best = Spins.allOff(core.neurons());
    bestEnergy = Double.POSITIVE_INFINITY;
    startsAfter = top.isWanted() ? 0 : network.singleLaneWork();
  }

  static Optional<Strategy> suiting(Network network, Setting setting) {
    return network instanceof SpinNetwork spins && !Evolution.hasAlone(spins, setting)
        ? Optional.of(new LaneAnnealing(spins, setting))
        : Optional.empty();
  }

  @Override
  public Outcome work(long round, @Nullable State committed) {
    gained = false;
    pooled.clear();
    ended.clear();
    if (committed != null) {
      byte[] accepted = reduction.project(committed.wholes());
      if (clusters.merge(best, accepted) < 0 || bestEnergy == Double.POSITIVE_INFINITY) {
        streak = 0;
        bestEnergy = core.energy(best);
        // The two together may beat both, and the arbiter has not seen that state.
        gained = bestEnergy < core.energy(accepted);
      }
    }
    long sweeps = round == 0 ? epochs.current().sweeps() : Rounds.sweeps(round, sweepCost);
    boolean epochEnded = false;
    double temperature = 0;
    double firingRate = 0;
    for (long left = sweeps; left > 0; ) {
      Epochs.Stretch stretch = epochs.stretch(left);
      if (stretch.starts()) {
        lanes.restart(best, epochs.isReheat() ? -1 : 0);
      } else if (stretch.selection() > 0) {
        double offset = lanes.random().nextDouble();
        lanes.resample(Resampling.children(lanes.energies(), stretch.selection(), offset));
      }
      temperature = stretch.temperature();
      left -= stretch.sweeps();
      if (left > 0) {
        lanes.sweep(temperature, stretch.sweeps(), 0, core.neurons());
      } else {
        firingRate = lanes.sweepAndMeasure(temperature, stretch.sweeps(), 0, core.neurons());
      }
      if (epochs.advance(stretch.sweeps())) {
        endEpoch();
        epochEnded = true;
      }
    }
    long updates = sweeps * core.neurons() * Kernel.LANES;
    State news = gained ? State.of(reduction.expand(best)) : State.NONE;
    return new Outcome(
        new Activity(sweeps, updates, temperature, firingRate, lanes.kernelName()),
        Score.feasible(bestEnergy),
        Offer.ofAnneal(epochEnded, streak, news, pooled, ended));
  }

  private void endEpoch() {
    byte[] merged = mergeLanes();
    double reached = core.energy(merged);
    double before = core.energy(best);
    clusters.merge(best, merged);
    bestEnergy = core.energy(best);
    boolean better = bestEnergy < before;
    gained |= better || epochs.isFirst();
    if (better || !epochs.isReheat()) {
      streak = better || reached > before ? 0 : streak + 1;
    }
    if (!epochs.isReheat()) {
      ended.add(Score.feasible(reached));
      ownEnergy = Math.min(ownEnergy, reached);
    }
    epochs.next(reached);
  }

  /** Merges the lanes into one state, best lane first. A short epoch merges only a few. */
  private byte[] mergeLanes() {
    long[] spins = lanes.spins();
    double work = (double) epochs.current().sweeps() * (double) sweepCost;
    double mergeWork = WORK_PER_MERGE * (1.0 + core.neurons() + core.target.length);
    int count = top.isWanted() ? Kernel.LANES : (int) Math.min(Kernel.LANES, 1 + work / mergeWork);
    int[] order = Arrays.copyOf(lanes.fromBest(), count);
    byte[] merged = epochs.isReheat() ? best.clone() : Spins.ofLane(spins, order[0]);
    for (int lane : order) {
      byte[] state = Spins.ofLane(spins, lane);
      if (top.isWanted()
          && top.offer(State.of(Spins.toState(state)), Score.feasible(core.energy(state)))) {
        pooled.add(State.of(reduction.expand(state)));
      }
      clusters.merge(merged, state);
    }
    return merged;
  }

  /** Returns the spins themselves, which are only to be read. */
  byte[] best() {
    return best;
  }

  @Override
  public long startsAfter() {
    return startsAfter;
  }

  @Override
  public Optional<Score> unaided() {
    return Optional.of(Score.feasible(ownEnergy));
  }

  @Override
  public void save(StateWriter out) {
    out.putSpins(best).putDouble(bestEnergy).putDouble(ownEnergy).putInt(streak);
    epochs.save(out);
    lanes.save(out);
    top.save(out);
  }

  @Override
  public void load(StateReader in) {
    best = in.getSpins();
    bestEnergy = in.getDouble();
    ownEnergy = in.getDouble();
    streak = in.getInt();
    epochs.load(in);
    lanes.load(in);
    top.load(in);
  }
}
