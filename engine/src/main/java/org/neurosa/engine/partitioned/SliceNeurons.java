package org.neurosa.engine.partitioned;

import java.util.Arrays;
import org.neurosa.engine.annealer.RandomStream;
import org.neurosa.engine.kernel.Kernel;
import org.neurosa.engine.kernel.Lanes;
import org.neurosa.engine.kernel.Network;
import org.neurosa.engine.model.ClusterAcceptance;
import org.neurosa.engine.model.IsingModel;
import org.neurosa.engine.model.Spins;
import org.neurosa.engine.run.Activity;
import org.neurosa.engine.run.Grant;
import org.neurosa.engine.run.Machine;
import org.neurosa.engine.run.PePlan;
import org.neurosa.engine.state.StateReader;
import org.neurosa.engine.state.StateWriter;

/** A partitioned PE: it sweeps the free neurons of its slice, with its ghosts held still. */
final class SliceNeurons implements Machine.Neurons {
  private final PePlan plan;
  private final IsingModel model;
  private final SliceMap map;
  private final Lanes lanes;

  /** A neuron's number in the whole network above its number here, sorted. */
  private final long[] directory;

  private byte[] committed;

  SliceNeurons(PePlan plan) {
    this.plan = plan;
    model = plan.model();
    map = SliceMap.read(plan.settings());
    Network network = model.derived(Network.class, slice -> new Network(slice, map.starts()));
    lanes = new Lanes(network, RandomStream.of(plan.seed(), plan.pe()));
    directory = new long[model.neurons()];
    Arrays.setAll(directory, p -> (long) map.global()[p] << 32 | p);
    Arrays.sort(directory);
    committed = Spins.allOff(model.neurons());
    lanes.setSpins(new long[model.neurons()]);
  }

  @Override
  public Machine.Report work(Grant grant) {
    commit(grant.on(), 1);
    commit(grant.off(), -1);
    if (grant.number() == 0) {
      var idle = new SliceOffer(BorderSpikes.NONE, new double[Kernel.LANES], new byte[0]);
      return new Machine.Report(new Activity(0, 0, 0, 0, lanes.kernelName()), idle.toBytes());
    }
    var control = new StateReader(grant.control());
    Order order = Order.read(control);
    long[] before = start(order, BorderSpikes.read(control), grant.number());
    int[] free = map.free(order.ranks(), plan.pe());
    double firingRate = lanes.sweepAndMeasure(order.temperature(), order.sweeps(), free);
    long[] after = lanes.spins();
    var spikes = new BorderSpikes.Builder();
    for (int p = map.starts()[1]; p < map.owned(); p++) {
      if (before[p] != after[p]) {
        spikes.add(map.global()[p], before[p] ^ after[p]);
      }
    }
    long updates = 0;
    for (int range = 0; range < free.length; range += 2) {
      updates += order.sweeps() * Kernel.LANES * (free[range + 1] - free[range]);
    }
    byte[] collected = order.collectedLane() < 0 ? new byte[0] : collect(after, order, free);
    return new Machine.Report(
        new Activity(order.sweeps(), updates, order.temperature(), firingRate, lanes.kernelName()),
        new SliceOffer(spikes.build(), energies(after, order.ranks()), collected).toBytes());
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
  private long[] start(Order order, BorderSpikes ghosts, long round) {
    long[] spins = lanes.spins();
    for (int i = 0; i < ghosts.neurons().length; i++) {
      spins[local(ghosts.neurons()[i])] ^= ghosts.lanes()[i];
    }
    for (int lane = 0; lane < order.children().length; lane++) {
      if (order.children()[lane] != 0) {
        Kernel.copyBits(spins, lane, order.children()[lane]);
      }
    }
    if (order.start() == Order.Start.RANDOM) {
      // A neuron's spins follow from its number, so a ghost starts as its original does.
      long seed = RandomStream.of(plan.seed(), -1 - round).nextLong();
      Arrays.setAll(spins, p -> RandomStream.of(seed, map.global()[p]).nextLong());
    } else if (order.start() == Order.Start.COMMITTED) {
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
  private byte[] collect(long[] spins, Order order, int[] free) {
    var clusters = new ClusterAcceptance(model, free);
    byte[] merged = Spins.ofLane(spins, order.collectedLane());
    for (int lane = 0; lane < order.mergedLanes(); lane++) {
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
