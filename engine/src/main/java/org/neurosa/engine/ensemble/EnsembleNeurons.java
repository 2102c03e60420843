package org.neurosa.engine.ensemble;

import java.util.ArrayList;
import java.util.List;
import org.neurosa.engine.annealer.Epoch;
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
import org.neurosa.engine.state.StateReader;
import org.neurosa.engine.state.StateWriter;

/** An ensemble PE: it anneals its lanes epoch after epoch, and merges them into its best state. */
final class EnsembleNeurons implements Machine.Neurons {
  /** A round's work in about nanoseconds, once it has levelled off. */
  private static final long ROUND_COST = 20_000_000;

  private static final int GROWING_ROUNDS = 8;

  private final Reduction reduction;
  private final IsingModel core;
  private final ClusterAcceptance clusters;
  private final Epochs epochs;
  private final long sweepCost;
  private final Lanes lanes;
  private final TopStates top;
  private final boolean warm;

  private byte[] committed;
  private byte[] best;
  private Epoch epoch;
  private long epochNumber;
  private long sweepInEpoch;
  private long sweepsDone;

  EnsembleNeurons(PePlan plan) {
    var settings = new StateReader(plan.settings());
    reduction = Reduction.of(plan.model());
    core = reduction.core();
    clusters = new ClusterAcceptance(core);
    sweepCost = reduction.network().sweepCost() + 200;
    epochs = new Epochs(Temperatures.read(settings), sweepCost);
    top = new TopStates(settings.getInt(), false);
    warm = settings.getBoolean();
    lanes = new Lanes(reduction.network(), RandomStream.of(plan.seed(), plan.pe()));
    committed = Spins.allOff(plan.model().neurons());
    best = Spins.allOff(core.neurons());
    epoch = epochs.epoch(0, 0);
  }

  @Override
  public Machine.Report work(Grant grant) {
    grant.applyTo(committed);
    if (grant.on().length + grant.off().length > 0) {
      clusters.merge(best, reduction.project(committed));
    }
    long halvings = Math.max(0, GROWING_ROUNDS - grant.number());
    long sweeps = Math.max(8, (ROUND_COST >> halvings) / sweepCost);
    var pooled = new ArrayList<byte[]>();
    int ended = 0;
    int confirmations = 0;
    boolean gained = false;
    double temperature = 0;
    double firingRate = 0;
    for (long left = sweeps; left > 0; ) {
      if (sweepInEpoch == 0) {
        lanes.restart(best, warm ? 0xff : 0);
      }
      int stage = epoch.stageAt(sweepInEpoch);
      long stretch = Math.min(left, epoch.endOf(stage) - sweepInEpoch);
      temperature = epoch.temperature(stage);
      firingRate = lanes.sweepAndMeasure(temperature, stretch, 0, core.neurons());
      left -= stretch;
      sweepsDone += stretch;
      sweepInEpoch += stretch;
      if (sweepInEpoch == epoch.sweeps()) {
        double before = core.energy(best);
        double reached = harvest(pooled);
        gained |= core.energy(best) < before || epochNumber == 0;
        confirmations += reached <= before ? 1 : 0;
        ended++;
        epoch = epochs.epoch(++epochNumber, sweepsDone);
        sweepInEpoch = 0;
      } else if (sweepInEpoch == epoch.endOf(stage) && epoch.selection(stage) > 0) {
        double offset = lanes.random().nextDouble();
        lanes.resample(Resampling.children(lanes.energies(), epoch.selection(stage), offset));
      }
    }
    long updates = sweeps * core.neurons() * Kernel.LANES;
    byte[] news = gained ? reduction.expand(best) : new byte[0];
    return new Machine.Report(
        new Activity(sweeps, updates, temperature, firingRate, lanes.kernelName()),
        new Offer(ended, confirmations, news, pooled).toBytes());
  }

  /** Merges the lanes into the best state, and returns the energy that they reach on their own. */
  private double harvest(List<byte[]> pooled) {
    long[] spins = lanes.spins();
    byte[] merged = Spins.ofLane(spins, 0);
    for (int lane = 0; lane < Kernel.LANES; lane++) {
      byte[] state = Spins.ofLane(spins, lane);
      if (top.admits(Double.NEGATIVE_INFINITY) && top.offer(state, core.energy(state))) {
        pooled.add(reduction.expand(state));
      }
      clusters.merge(merged, state);
    }
    clusters.merge(best, merged);
    return core.energy(merged);
  }

  @Override
  public void save(StateWriter out) {
    out.putSpins(committed).putSpins(best);
    epoch.write(out.putLong(epochNumber).putLong(sweepInEpoch).putLong(sweepsDone));
    lanes.save(out);
    top.save(out);
  }

  @Override
  public void load(StateReader in) {
    committed = in.getSpins();
    best = in.getSpins();
    epochNumber = in.getLong();
    sweepInEpoch = in.getLong();
    sweepsDone = in.getLong();
    epoch = Epoch.read(in);
    lanes.load(in);
    top.load(in);
  }
}
