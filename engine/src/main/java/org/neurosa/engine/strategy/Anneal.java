package org.neurosa.engine.strategy;

import java.util.ArrayList;
import java.util.List;
import org.neurosa.engine.annealer.Epoch;
import org.neurosa.engine.annealer.RandomStream;
import org.neurosa.engine.annealer.Resampling;
import org.neurosa.engine.ising.ClusterAcceptance;
import org.neurosa.engine.ising.Spins;
import org.neurosa.engine.kernel.KernelChoice;
import org.neurosa.engine.kernel.Lanes;
import org.neurosa.engine.network.SpinNetwork;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;
import org.neurosa.engine.storage.Stateful;

/**
 * One anneal of 64 lanes, which can be spread over rounds. It counts as over until it is started.
 */
final class Anneal implements Stateful {
  static final int NONE = -1;

  /** A held neuron is let go after this share of the stages. */
  private static final double HELD_SHARE = 0.75;

  final SpinNetwork network;
  final Lanes lanes;
  private final long sweepCost;
  private Epoch epoch;
  private long done;
  private int held = NONE;
  private double firingRate;

  Anneal(SpinNetwork network, RandomStream random, KernelChoice kernels) {
    this.network = network;
    lanes = new Lanes(network.integers(), random, kernels);
    sweepCost = network.integers().sweepCost();
    epoch = Epoch.of(network.temperatures(), 2, sweepCost, false);
    done = epoch.sweeps();
  }

  /** Starts independent lanes from random spins. */
  void start(long sweeps) {
    epoch = Epoch.of(network.temperatures(), sweeps, sweepCost, false);
    done = 0;
    lanes.randomise();
  }

  /**
   * Starts from given spins. One neuron, or {@link #NONE}, is held as it is for most of the way.
   */
  void start(Epoch next, long[] spins, int heldNeuron) {
    held = heldNeuron;
    epoch = next;
    done = 0;
    lanes.setSpins(spins);
  }

  /** Returns what the whole anneal costs. */
  long work() {
    return epoch.sweeps() * sweepCost;
  }

  boolean isOver() {
    return done == epoch.sweeps();
  }

  double temperature() {
    return epoch.temperature(epoch.stageAt(done));
  }

  double firingRate() {
    return firingRate;
  }

  /** Sweeps to the end of a stage, or until about this much work is done. Returns the sweeps. */
  long advance(long work) {
    int stage = epoch.stageAt(done);
    long sweeps = Math.min(1 + work / sweepCost, epoch.endOf(stage) - done);
    lanes.setLift(epoch.lift(stage));
    int[] bounds =
        held != NONE && stage < HELD_SHARE * epoch.stages()
            ? network.integers().boundsWithout(held)
            : new int[] {0, network.core().neurons()};
    firingRate = lanes.sweepAndMeasure(temperature(), sweeps, bounds);
    done += sweeps;
    if (done == epoch.endOf(stage) && epoch.resampled()) {
      double[] energies = lanes.energies();
      lanes.resample(
          Resampling.children(
              energies, epoch.selection(stage, energies), lanes.random().nextDouble()));
    }
    return sweeps;
  }

  /** Deals so many of the best lanes out to some groups, and merges each group into one state. */
  List<byte[]> merged(ClusterAcceptance clusters, int count, int groups) {
    long[] spins = lanes.spins();
    int[] order = lanes.fromBest();
    var merged = new ArrayList<byte[]>();
    for (int rank = 0; rank < count; rank++) {
      if (rank < groups) {
        merged.add(Spins.ofLane(spins, order[rank]));
      } else {
        clusters.merge(merged.get(rank % groups), Spins.ofLane(spins, order[rank]));
      }
    }
    return merged;
  }

  @Override
  public void save(StateWriter out) {
    epoch.write(out);
    lanes.save(out.putLong(done).putInt(held).putDouble(firingRate));
  }

  @Override
  public void load(StateReader in) {
    epoch = Epoch.read(in);
    done = in.getLong();
    held = in.getInt();
    firingRate = in.getDouble();
    lanes.load(in);
  }
}
