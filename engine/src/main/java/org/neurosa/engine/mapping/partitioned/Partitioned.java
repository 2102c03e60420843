package org.neurosa.engine.mapping.partitioned;

import java.util.ArrayList;
import java.util.Locale;
import org.neurosa.Mapping;
import org.neurosa.Options;
import org.neurosa.engine.annealer.Temperatures;
import org.neurosa.engine.formulation.Encoding;
import org.neurosa.engine.formulation.SpinEncoding;
import org.neurosa.engine.ising.IsingModel;
import org.neurosa.engine.kernel.IntegerNetwork;
import org.neurosa.engine.kernel.Kernel;
import org.neurosa.engine.kernel.KernelChoice;
import org.neurosa.engine.mapping.Mapper;
import org.neurosa.engine.mapping.PePlan;
import org.neurosa.engine.mapping.Plan;
import org.neurosa.engine.network.State;
import org.neurosa.engine.storage.StateWriter;

/**
 * The mapping for huge sparse graphs: every PE anneals a slice in 64 lanes. Each round ranks the
 * PEs at random, and a neuron may fire unless a neighbour lives on a PE of higher rank. No two
 * neighbours on different PEs ever fire in one round, which keeps the annealing exact.
 */
public final class Partitioned implements Mapper {
  /** Below this share of free neurons, slicing costs more than it gives. */
  private static final double WORTHWHILE = 0.8;

  @Override
  public int grantsAhead() {
    return 1;
  }

  @Override
  public Layout layOut(Encoding encoding, Options options, int pes) {
    SpinEncoding spins = SpinEncoding.requiredBy(Mapping.PARTITIONED, encoding);
    IsingModel model = spins.model();
    int[] owner = Partitioner.owners(model, pes);
    var slices = new ArrayList<Slice>();
    double free = 0;
    long mostGhosts = 0;
    for (int pe = 0; pe < pes; pe++) {
      slices.add(SliceMap.cut(model, owner, pe));
      SliceMap map = SliceMap.read(slices.get(pe).settings());
      free += map.meanFree();
      mostGhosts = Math.max(mostGhosts, map.ghostOwner().length);
    }
    double share = owner.length == 0 ? 1 : free / owner.length;
    var network = new IntegerNetwork(model);
    var warnings = new ArrayList<>(network.warnings());
    warnings.add(
        String.format(Locale.ROOT, "%.1f%% of the neurons are free to fire in a round", 100 * share)
            + (share < WORTHWHILE ? "; the ensemble mapping suits this network better" : ""));
    Temperatures ends = spins.temperatures(model);
    return new Layout(
        slices,
        new StateWriter().putInts(owner).putLong(1 + network.sweepCost() / pes).toBytes(),
        ends.hot(),
        ends.cold(),
        12 * mostGhosts + 4L * pes + 8 * Kernel.LANES + 64,
        warnings);
  }

  @Override
  public Neurons neurons(PePlan plan, KernelChoice kernels) {
    return new SliceNeurons(plan, kernels);
  }

  @Override
  public Policy policy(Plan plan, State start) {
    return new SlicePolicy(plan);
  }
}
