package org.neurosa.engine.run;

import org.neurosa.Mapping;
import org.neurosa.engine.mapping.Mapper;
import org.neurosa.engine.mapping.ensemble.Ensemble;
import org.neurosa.engine.mapping.paper.Lockstep;
import org.neurosa.engine.mapping.paper.Paper;
import org.neurosa.engine.mapping.partitioned.Partitioned;

/** The mapper behind each mapping. */
final class Mappers {
  private Mappers() {}

  static Mapper of(Mapping mapping) {
    return switch (mapping) {
      case ENSEMBLE -> new Ensemble();
      case LOCKSTEP -> new Lockstep();
      case PAPER -> new Paper();
      case PARTITIONED -> new Partitioned();
    };
  }
}
