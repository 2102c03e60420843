package org.neurosa.engine.sampling;

import org.neurosa.engine.annealer.RandomStream;

/**
 * Up to 64 independent Markov chains, each of which leaves the Boltzmann distribution as it is. A
 * state is an array whose layout the {@link Space} knows.
 */
interface Chains {
  int LANES = 64;

  String name();

  /** Starts a lane from each of these states. */
  void load(int[][] states);

  /** Offers as many moves as there are variables, to each in turn unless the order is random. */
  void sweep(double beta, boolean gibbs, RandomStream random);

  /** Returns each lane's state, in new arrays. */
  int[][] states();

  /** Returns each lane's cost, less that of the state whose array is all 0. */
  double[] energies();
}
