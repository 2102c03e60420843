package org.neurosa.engine.run;

import org.neurosa.Mapping;
import org.neurosa.engine.ensemble.Ensemble;
import org.neurosa.engine.paper.Lockstep;
import org.neurosa.engine.paper.Walks;
import org.neurosa.engine.partitioned.Partitioned;

/** The machine behind each mapping. */
final class Machines {
  private Machines() {}

  static Machine of(Mapping mapping) {
    return switch (mapping) {
      case ENSEMBLE -> new Ensemble();
      case LOCKSTEP -> new Lockstep();
      case PAPER -> new Walks();
      case PARTITIONED -> new Partitioned();
    };
  }
}
