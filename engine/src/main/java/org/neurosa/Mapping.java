package org.neurosa;

import org.neurosa.engine.spelling.Names;

/** How neurons are laid out on PEs. Stored state holds the ordinals, so new mappings go last. */
public enum Mapping {
  /** Every PE anneals the whole network in 64 lanes: the best answer per second. */
  ENSEMBLE,
  /** Every PE anneals a slice in 64 lanes: for huge sparse graphs. */
  PARTITIONED,
  /** Every PE holds a slice, and one spike is accepted a step: the paper's Algorithm 1. */
  LOCKSTEP,
  /** Every PE follows the rule behind the paper's table on the whole network. */
  PAPER;

  /** Returns the mapping that users call {@code name}. */
  public static Mapping named(String name) {
    return Names.parse(Mapping.class, "mapping", name, InvalidInputException::new);
  }

  /** Returns whether work is counted in steps of one lane, and not in sweeps of 64. */
  @Internal
  public boolean countsSteps() {
    return this == LOCKSTEP || this == PAPER;
  }

  @Override
  public String toString() {
    return Names.of(this);
  }
}
