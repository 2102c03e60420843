package org.neurosa.engine.network;

import java.util.List;
import org.neurosa.engine.annealer.Temperatures;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;

/**
 * A problem in a form that a strategy can search. The planner reduces and renumbers it once, and it
 * carries the map back to the problem's variables. It never changes, so PEs and checkpoints share
 * it.
 */
public sealed interface Network permits SpinNetwork, ChainNetwork {
  /** Returns where an anneal starts and ends, in units of the objective. */
  Temperatures temperatures();

  /** Returns about how many neurons, synapses and entries of rows it has. */
  long size();

  /** Returns what the user should know of how the problem is searched. */
  List<String> warnings();

  /** Writes the name by which {@link #read} knows its class, and then its content. */
  void write(StateWriter out);

  static Network read(StateReader in) {
    String name = in.getString();
    return switch (name) {
      case SpinNetwork.NAME -> SpinNetwork.read(in);
      case RowNetwork.NAME -> RowNetwork.read(in);
      case PermutationNetwork.NAME -> PermutationNetwork.read(in);
      case PartitionNetwork.NAME -> PartitionNetwork.read(in);
      case CliqueNetwork.NAME -> CliqueNetwork.read(in);
      default ->
          throw new IllegalStateException("The stored state has an unknown network: " + name);
    };
  }
}
