package org.neurosa.engine.sampling;

import org.neurosa.engine.annealer.RandomStream;
import org.neurosa.engine.annealer.Temperatures;
import org.neurosa.engine.kernel.KernelChoice;

/**
 * The states of a problem, and the Markov chains that move among them. A variable's values are
 * numbered from 0.
 */
interface Space {
  int variables();

  /** Returns the length of a state's array. */
  int words();

  int[] pack(int[] numbers);

  int number(int[] state, int variable);

  int[] randomState(RandomStream random);

  /** Applies a random one of the symmetries that single moves are slow to show, in place. */
  void reflect(int[] state, RandomStream random);

  /** Returns about how many nanoseconds a sweep takes for each lane, on any kernel. */
  double sweepCost();

  Temperatures temperatures();

  /** Makes chains for up to this many lanes. The choice of kernel changes only their speed. */
  Chains chains(int lanes, boolean randomOrder, KernelChoice kernels);
}
