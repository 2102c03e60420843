package org.neurosa.engine.network;

import java.util.List;

/**
 * A network whose state is a whole number for each neuron, and which one chain of moves searches.
 */
public sealed interface ChainNetwork extends Network
    permits RowNetwork, PermutationNetwork, PartitionNetwork, CliqueNetwork {
  int neurons();

  /** Takes the network's part of a problem's state. */
  int[] project(State state);

  /** Completes the neurons' values to a state of the problem. */
  State expand(int[] values);

  /** Scores values afresh. On feasible ones, the cost is the problem's. */
  Score score(int[] values);

  @Override
  default List<String> warnings() {
    return List.of();
  }
}
