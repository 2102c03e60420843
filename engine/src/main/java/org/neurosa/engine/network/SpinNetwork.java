package org.neurosa.engine.network;

import java.util.List;
import java.util.function.Function;
import org.neurosa.engine.annealer.Temperatures;
import org.neurosa.engine.ising.BreadthFirst;
import org.neurosa.engine.ising.IsingModel;
import org.neurosa.engine.kernel.IntegerNetwork;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;

/** Neurons and synapses alone: the core of an Ising model, and the map back to all of it. */
public record SpinNetwork(IsingModel core, Reduction reduction, Temperatures temperatures)
    implements Network {
  static final String NAME = "spins";

  /** From this cost on, 64 lanes get only a few thousand sweeps a second. */
  private static final long SLOW_SWEEP = 400_000;

  private static final int SWEEPS_TO_COMPETE = 400;

  /** Reduces and renumbers a model. The temperatures are derived from its core. */
  public static SpinNetwork of(IsingModel model, Function<IsingModel, Temperatures> temperatures) {
    var reducer = new Reducer(model);
    return new SpinNetwork(reducer.core(), reducer.reduction(), temperatures.apply(reducer.core()));
  }

  /** Holds a slice as it is. Its mapping keeps the map back, and sets the temperatures. */
  public static SpinNetwork slice(IsingModel model) {
    return new SpinNetwork(model, new Reduction(new int[0], List.of()), new Temperatures(0, 0));
  }

  /** Returns the core as the kernels see it. */
  public IntegerNetwork integers() {
    return core.derived(IntegerNetwork.class, IntegerNetwork::coarse);
  }

  /** Returns whether it is sparse, and so large that 64 lanes would get few sweeps each. */
  public boolean isLarge() {
    return integers().bits() <= Integer.SIZE
        && integers().sweepCost() >= SLOW_SWEEP
        && !integers().isDense();
  }

  /** Returns the work up to which a single lane does better than 64. */
  public long singleLaneWork() {
    return isLarge() ? SWEEPS_TO_COMPETE * integers().sweepCost() : 0;
  }

  /** Returns whether neighbourhoods grow as in a random graph, and not as in a lattice. */
  public boolean isTangled() {
    return core.neurons() > 0 && BreadthFirst.spreadsFast(core);
  }

  @Override
  public List<String> warnings() {
    return integers().warnings();
  }

  @Override
  public void write(StateWriter out) {
    core.write(out.putString(NAME));
    reduction.write(out);
    temperatures.write(out);
  }

  static SpinNetwork read(StateReader in) {
    return new SpinNetwork(IsingModel.read(in), Reduction.read(in), Temperatures.read(in));
  }

  @Override
  public long size() {
    return (long) core().neurons() + core().target.length;
  }
}
