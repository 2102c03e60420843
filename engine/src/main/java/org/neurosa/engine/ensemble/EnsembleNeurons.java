package org.neurosa.engine.ensemble;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.neurosa.engine.annealer.Epoch;
import org.neurosa.engine.annealer.Epochs;
import org.neurosa.engine.annealer.RandomStream;
import org.neurosa.engine.annealer.Resampling;
import org.neurosa.engine.annealer.Temperatures;
import org.neurosa.engine.kernel.Kernel;
import org.neurosa.engine.kernel.Lanes;
import org.neurosa.engine.model.ClusterAcceptance;
import org.neurosa.engine.model.IsingModel;
import org.neurosa.engine.model.Spins;
import org.neurosa.engine.model.TopStates;
import org.neurosa.engine.run.Activity;
import org.neurosa.engine.run.Grant;
import org.neurosa.engine.run.Machine;
import org.neurosa.engine.run.PePlan;
import org.neurosa.engine.run.Rounds;
import org.neurosa.engine.state.StateReader;
import org.neurosa.engine.state.StateWriter;

/** An ensemble PE: it anneals its lanes epoch after epoch, and merges them into its best state. */
final class EnsembleNeurons implements Machine.Neurons {
  /** The work that earns a lane its merge, per neuron and synapse: about four times its cost. */
  private static final int WORK_PER_MERGE = 10;

  private final Reduction reduction;
  private final IsingModel core;
  private final ClusterAcceptance clusters;
  private final long sweepCost;
  private final Epochs epochs;
  private final TopStates top;
  private final Lanes lanes;

  private byte[] committed;
  private byte[] best;
  private long sweepInEpoch;
  private int streak;

  /** What the round in progress has to offer. */
  private final List<byte[]> pooled = new ArrayList<>();

  private boolean gained;

  EnsembleNeurons(PePlan plan) {
    var settings = new StateReader(plan.settings());
    reduction = Reduction.of(plan.model());
    core = reduction.core();
    clusters = new ClusterAcceptance(core);
    sweepCost = reduction.network().sweepCost();
    epochs =
        new Epochs(Temperatures.read(settings), core.neurons(), sweepCost, plan.pe(), plan.pes());
    top = new TopStates(settings.getInt(), false);
    lanes = new Lanes(reduction.network(), RandomStream.of(plan.seed(), plan.pe()));
    committed = Spins.allOff(plan.model().neurons());
    best = Spins.allOff(core.neurons());
  }

  @Override
  public Machine.Report work(Grant grant) {
    grant.applyTo(committed);
    gained = false;
    if (grant.on().length + grant.off().length > 0) {
      byte[] accepted = reduction.project(committed);
      if (clusters.merge(best, accepted) < 0) {
        streak = 0;
        // The two together may beat both, and the arbiter has not seen that state.
        gained = core.energy(best) < core.energy(accepted);
      }
    }
    long sweeps =
        grant.number() == 0 ? epochs.current().sweeps() : Rounds.sweeps(grant.number(), sweepCost);
    pooled.clear();
    boolean epochEnded = false;
    double temperature = 0;
    double firingRate = 0;
    for (long left = sweeps; left > 0; ) {
      Epoch epoch = epochs.current();
      if (sweepInEpoch == 0) {
        lanes.restart(best, epochs.isReheat() ? -1 : 0);
      }
      int stage = epoch.stageAt(sweepInEpoch);
      long stretch = Math.min(left, epoch.endOf(stage) - sweepInEpoch);
      temperature = epoch.temperature(stage);
      left -= stretch;
      if (left > 0) {
        lanes.sweep(temperature, stretch, 0, core.neurons());
      } else {
        firingRate = lanes.sweepAndMeasure(temperature, stretch, 0, core.neurons());
      }
      sweepInEpoch += stretch;
      if (sweepInEpoch == epoch.sweeps()) {
        endEpoch();
        epochEnded = true;
      } else if (sweepInEpoch == epoch.endOf(stage) && epoch.selection(stage) > 0) {
        double offset = lanes.random().nextDouble();
        lanes.resample(Resampling.children(lanes.energies(), epoch.selection(stage), offset));
      }
    }
    long updates = sweeps * core.neurons() * Kernel.LANES;
    byte[] news = gained ? reduction.expand(best) : new byte[0];
    return new Machine.Report(
        new Activity(sweeps, updates, temperature, firingRate, lanes.kernelName()),
        new EnsembleOffer(epochEnded, streak, news, pooled).toBytes());
  }

  private void endEpoch() {
    byte[] merged = mergeLanes();
    double reached = core.energy(merged);
    double before = core.energy(best);
    clusters.merge(best, merged);
    boolean better = core.energy(best) < before;
    gained |= better || epochs.isFirst();
    if (better || !epochs.isReheat()) {
      streak = better || reached > before ? 0 : streak + 1;
    }
    epochs.next(reached);
    sweepInEpoch = 0;
  }

  /** Merges the lanes into one state, best lane first. A short epoch merges only a few. */
  private byte[] mergeLanes() {
    long[] spins = lanes.spins();
    double[] energies = lanes.energies();
    double work = (double) epochs.current().sweeps() * (double) sweepCost;
    double mergeWork = WORK_PER_MERGE * (1.0 + core.neurons() + core.target.length);
    List<Integer> order =
        IntStream.range(0, Kernel.LANES)
            .boxed()
            .sorted(Comparator.comparingDouble(lane -> energies[lane]))
            .limit(top.isWanted() ? Kernel.LANES : 1 + (long) (work / mergeWork))
            .toList();
    byte[] merged = epochs.isReheat() ? best.clone() : Spins.ofLane(spins, order.get(0));
    for (int lane : order) {
      byte[] state = Spins.ofLane(spins, lane);
      if (top.isWanted() && top.offer(state, core.energy(state))) {
        pooled.add(reduction.expand(state));
      }
      clusters.merge(merged, state);
    }
    return merged;
  }

  @Override
  public void save(StateWriter out) {
    out.putSpins(committed).putSpins(best).putLong(sweepInEpoch).putInt(streak);
    epochs.save(out);
    lanes.save(out);
    top.save(out);
  }

  @Override
  public void load(StateReader in) {
    committed = in.getSpins();
    best = in.getSpins();
    sweepInEpoch = in.getLong();
    streak = in.getInt();
    epochs.load(in);
    lanes.load(in);
    top.load(in);
  }
}
