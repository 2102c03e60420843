package org.neurosa.engine.mapping.partitioned;

import java.util.Arrays;
import java.util.Optional;
import org.neurosa.engine.annealer.RandomStream;
import org.neurosa.engine.ising.ClusterAcceptance;
import org.neurosa.engine.ising.IsingModel;
import org.neurosa.engine.ising.Spins;
import org.neurosa.engine.kernel.IntegerNetwork;
import org.neurosa.engine.kernel.Kernel;
import org.neurosa.engine.kernel.KernelChoice;
import org.neurosa.engine.kernel.Lanes;
import org.neurosa.engine.mapping.Grant;
import org.neurosa.engine.mapping.Mapper;
import org.neurosa.engine.mapping.PePlan;
import org.neurosa.engine.network.SpinNetwork;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;
import org.neurosa.engine.strategy.Activity;

/** A partitioned PE: it sweeps the free neurons of its slice, with its ghosts held still. */
final class SliceNeurons implements Mapper.Neurons {
  private final PePlan plan;
  private final IsingModel model;
  private final SliceMap map;
  private final Lanes lanes;

  /** A neuron's number in the whole network above its number here, sorted. */
  private final long[] directory;

  private byte[] committed;

  SliceNeurons(PePlan plan, KernelChoice kernels) {
    this.plan = plan;
    model = ((SpinNetwork) plan.networks().get(0)).core();
    map = SliceMap.read(plan.settings());
    IntegerNetwork network =
        model.derived(IntegerNetwork.class, slice -> new IntegerNetwork(slice, map.starts()));
    lanes = new Lanes(network, RandomStream.of(plan.seed(), plan.pe()), kernels);
    directory = new long[model.neurons()];
    Arrays.setAll(directory, p -> (long) map.global()[p] << 32 | p);
    Arrays.sort(directory);
    committed = Spins.allOff(model.neurons());
    lanes.setSpins(new long[model.neurons()]);
  }

  @Override
  public Optional<Mapper.Report> work(Grant grant) {
    return Optional.of(round(grant));
  }

  private Mapper.Report round(Grant grant) {
    commit(grant.on(), 1);
    commit(grant.off(), -1);
    if (grant.number() == 0) {
      var idle = new SliceOffer(BorderSpikes.NONE, new double[Kernel.LANES], new byte[0]);
      return new Mapper.Report(new Activity(0, 0, 0, 0, lanes.kernelName()), idle.toBytes());
    }
    var in = new StateReader(grant.control());
    SliceControl control = SliceControl.read(in);
    long[] before = start(control, BorderSpikes.read(in), grant.number());
    int[] free = map.free(control.ranks(), plan.pe());
    double firingRate = lanes.sweepAndMeasure(control.temperature(), control.sweeps(), free);
    long[] after = lanes.spins();
    var spikes = new BorderSpikes.Builder();
    for (int p = map.starts()[1]; p < map.owned(); p++) {
      if (before[p] != after[p]) {
        spikes.add(map.global()[p], before[p] ^ after[p]);
      }
    }
    long updates = 0;
    for (int range = 0; range < free.length; range += 2) {
      updates += control.sweeps() * Kernel.LANES * (free[range + 1] - free[range]);
    }
    byte[] collected = control.collectedLane() < 0 ? new byte[0] : collect(after, control, free);
    return new Mapper.Report(
        new Activity(
            control.sweeps(), updates, control.temperature(), firingRate, lanes.kernelName()),
        new SliceOffer(spikes.build(), energies(after, control.ranks()), collected).toBytes());
  }

  private void commit(int[] neurons, int spin) {
    for (int neuron : neurons) {
      int p = local(neuron);
      if (p >= 0) {
        committed[p] = (byte) spin;
      }
    }
  }

  private int local(int neuron) {
    int at = Arrays.binarySearch(directory, (long) neuron << 32);
    at = at < 0 ? -at - 1 : at;
    return at < directory.length && directory[at] >> 32 == neuron ? (int) directory[at] : -1;
  }

  /** Brings the lanes to the spins that the round starts from, and returns them. */
  private long[] start(SliceControl control, BorderSpikes ghosts, long round) {
    long[] spins = lanes.spins();
    for (int i = 0; i < ghosts.neurons().length; i++) {
      spins[local(ghosts.neurons()[i])] ^= ghosts.lanes()[i];
    }
    for (int lane = 0; lane < control.children().length; lane++) {
      if (control.children()[lane] != 0) {
        Kernel.copyBits(spins, lane, control.children()[lane]);
      }
    }
    if (control.start() == SliceControl.Start.RANDOM) {
      // A neuron's spins follow from its number, so a ghost starts as its original does.
      long seed = RandomStream.of(plan.seed(), -1 - round).nextLong();
      Arrays.setAll(spins, p -> RandomStream.of(seed, map.global()[p]).nextLong());
    } else if (control.start() == SliceControl.Start.COMMITTED) {
      Arrays.setAll(spins, p -> committed[p] > 0 ? -1 : 0);
    }
    lanes.setSpins(spins);
    return spins;
  }

  /** Leaves a synapse between two PEs to the higher in rank, which alone knows both its ends. */
  private double[] energies(long[] spins, int[] ranks) {
    double[] energies = lanes.energies();
    for (int ghost = map.owned(); ghost < spins.length; ghost++) {
      if (ranks[map.ghostOwner()[ghost - map.owned()]] > ranks[plan.pe()]) {
        for (int k = model.first[ghost]; k < model.first[ghost + 1]; k++) {
          for (long apart = spins[ghost] ^ spins[model.target[k]]; apart != 0; apart &= apart - 1) {
            energies[Long.numberOfTrailingZeros(apart)] += 2 * model.coupling[k];
          }
        }
      }
    }
    return energies;
  }

  /** Merges the free neurons of other lanes into the chosen one. */
  private byte[] collect(long[] spins, SliceControl control, int[] free) {
    var clusters = new ClusterAcceptance(model, free);
    byte[] merged = Spins.ofLane(spins, control.collectedLane());
    for (int lane = 0; lane < control.mergedLanes(); lane++) {
      clusters.merge(merged, Spins.ofLane(spins, lane));
    }
    byte[] own = new byte[map.owned()];
    int count = 0;
    for (long entry : directory) {
      if ((int) entry < own.length) {
        own[count++] = merged[(int) entry];
      }
    }
    return own;
  }

  @Override
  public void save(StateWriter out) {
    lanes.save(out.putSpins(committed));
  }

  @Override
  public void load(StateReader in) {
    committed = in.getSpins();
    lanes.load(in);
  }
}
