package org.neurosa.engine.kernel;

import org.neurosa.engine.annealer.RandomStream;
import org.neurosa.engine.storage.Stateful;

/** Spins that start undecided, and are driven to one side or the other in a set number of steps. */
public interface SoftSpins extends Stateful {
  void restart(RandomStream random);

  /** Makes a step, of which {@code done} have gone before it and {@code steps} come in all. */
  void step(long done, long steps);

  /** Estimates a step's cost, in the units of {@link IntegerNetwork#sweepCost}. */
  long stepCost();

  /** Returns 1 if the neuron leans to ON, and else 0. */
  int side(int neuron);
}
