package org.neurosa.engine.formulation;

import org.neurosa.engine.network.State;

/** The encoding of a kind whose states hold no reals. */
interface WholeEncoding extends Encoding {
  /** Repairs a state in place. */
  void repair(int[] state);

  @Override
  default State repaired(State state) {
    int[] wholes = state.wholes().clone();
    repair(wholes);
    return State.of(wholes);
  }
}
