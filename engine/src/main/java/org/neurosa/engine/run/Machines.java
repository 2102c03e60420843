package org.neurosa.engine.run;

import org.neurosa.InvalidInputException;
import org.neurosa.Mapping;
import org.neurosa.engine.ensemble.Ensemble;

/** The machine behind each mapping. */
final class Machines {
  private Machines() {}

  static Machine of(Mapping mapping) {
    return switch (mapping) {
      case ENSEMBLE -> new Ensemble();
      default -> throw new InvalidInputException("this build has no " + mapping + " mapping.");
    };
  }
}
