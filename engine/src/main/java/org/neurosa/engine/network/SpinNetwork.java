package org.neurosa.engine.network;

import java.util.List;
import java.util.function.Function;
import org.neurosa.engine.annealer.Temperatures;
import org.neurosa.engine.ising.IsingModel;
import org.neurosa.engine.kernel.IntegerNetwork;
import org.neurosa.engine.state.StateReader;
import org.neurosa.engine.state.StateWriter;

/** Neurons and synapses alone: the core of an Ising model, and the map back to all of it. */
public record SpinNetwork(IsingModel core, Reduction reduction, Temperatures temperatures)
    implements Network {
  static final String NAME = "spins";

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
}
