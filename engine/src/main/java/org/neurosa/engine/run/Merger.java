package org.neurosa.engine.run;

import java.util.function.IntUnaryOperator;
import org.neurosa.engine.model.ClusterAcceptance;
import org.neurosa.engine.model.Descent;
import org.neurosa.engine.model.Encoding;

/** Accepts the harmless clusters of an offered state, judged by the original weights. */
public final class Merger {
  private final Encoding encoding;
  private final ClusterAcceptance clusters;

  public Merger(Encoding encoding) {
    this.encoding = encoding;
    clusters = new ClusterAcceptance(encoding.model());
  }

  /** Merges {@code offer}, which it may change. Each spike is credited to its neuron's PE. */
  public void merge(CommittedState state, byte[] offer, IntUnaryOperator peOf) {
    encoding.repair(offer);
    byte[] merged = state.spins().clone();
    clusters.merge(merged, offer);
    // A warm start moves only where that gains something, and so do the published spikes.
    clusters.restoreTies(merged, state.spins());
    Descent.settle(encoding, merged);
    if (encoding.model().energy(merged) >= encoding.model().energy(state.spins())) {
      return;
    }
    state.adopt(merged, peOf).stream().forEach(state::claimGain);
  }
}
