package org.neurosa.engine.ensemble;

import org.neurosa.engine.annealer.Epoch;
import org.neurosa.engine.annealer.Temperatures;

/** The series of anneals that a PE works through. */
final class Epochs {
  private final Temperatures ends;
  private final long shortestStage;

  Epochs(Temperatures ends, long sweepCost) {
    this.ends = ends;
    shortestStage = Math.max(8, 100_000 / sweepCost);
  }

  Epoch epoch(long number, long sweepsDone) {
    return Epoch.of(ends, 4 + sweepsDone / 2, shortestStage, number % 3 != 0);
  }
}
