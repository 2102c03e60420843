package org.neurosa.engine.strategy;

import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.neurosa.engine.annealer.Epochs;
import org.neurosa.engine.annealer.Resampling;
import org.neurosa.engine.ising.IsingModel;
import org.neurosa.engine.ising.Spins;
import org.neurosa.engine.kernel.Kernel;
import org.neurosa.engine.kernel.Lanes;
import org.neurosa.engine.network.Network;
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

  private final IsingModel core;
  private final BestSpins best;
  private final long sweepCost;
  private final Epochs epochs;
  private final TopStates top;
  private final Lanes lanes;
  private final long startsAfter;

  private LaneAnnealing(SpinNetwork network, Setting setting) {

    core = network.core();
    best = new BestSpins(network);
    sweepCost = network.integers().sweepCost();
    epochs =
        new Epochs(network.temperatures(), core.neurons(), sweepCost, setting.pe(), setting.pes());
    top = new TopStates(setting.top());
    lanes = new Lanes(network.integers(), setting.random(), setting.kernels());

    startsAfter = top.isWanted() ? 0 : network.singleLaneWork();
  }

  static Optional<Strategy> suiting(Network network, Setting setting) {
    return network instanceof SpinNetwork spins && !Evolution.hasPeToItself(spins, setting)
        ? Optional.of(new LaneAnnealing(spins, setting))
        : Optional.empty();
  }

  @Override
  public Outcome work(long round, @Nullable State committed) {
    best.follow(committed);
    long sweeps = round == 0 ? epochs.current().sweeps() : Rounds.sweeps(round, sweepCost);
    boolean epochEnded = false;
    double temperature = 0;
    double firingRate = 0;
    for (long left = sweeps; left > 0; ) {
      Epochs.Stretch stretch = epochs.stretch(left);
      if (stretch.starts() && epochs.isReheat()) {
        lanes.setAll(best.spins());
      } else if (stretch.starts()) {
        lanes.randomise();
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
    return best.outcome(
        new Activity(sweeps, updates, temperature, firingRate, lanes.kernelName()), epochEnded);
  }

  private void endEpoch() {
    byte[] merged = mergeLanes();
    if (epochs.isReheat()) {
      best.merge(merged);
    } else {
      best.mergeOwn(merged, true);
    }
    epochs.next(core.energy(merged));
  }

  /** Merges the lanes into one state, best lane first. A short epoch merges only a few. */
  private byte[] mergeLanes() {
    long[] spins = lanes.spins();
    double work = (double) epochs.current().sweeps() * (double) sweepCost;
    double mergeWork = WORK_PER_MERGE * (1.0 + core.neurons() + core.target.length);
    int count = top.isWanted() ? Kernel.LANES : (int) Math.min(Kernel.LANES, 1 + work / mergeWork);
    int[] order = Arrays.copyOf(lanes.fromBest(), count);
    byte[] merged = epochs.isReheat() ? best.spins().clone() : Spins.ofLane(spins, order[0]);
    for (int lane : order) {
      byte[] state = Spins.ofLane(spins, lane);
      if (top.isWanted()
          && top.offer(State.of(Spins.toState(state)), Score.feasible(core.energy(state)))) {
        best.pool(state);
      }
      best.clusters.merge(merged, state);
    }
    return merged;
  }

  @Override
  public long startsAfter() {
    return startsAfter;
  }

  @Override
  public Optional<Score> unaided() {
    return best.unaided();
  }

  @Override
  public void save(StateWriter out) {
    best.save(out);
    epochs.save(out);
    lanes.save(out);
    top.save(out);
  }

  @Override
  public void load(StateReader in) {
    best.load(in);
    epochs.load(in);
    lanes.load(in);
    top.load(in);
  }
}
