package org.neurosa.engine.run;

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

  /** Merges {@code offer}, which it may change, and returns whether the energy fell. */
  public boolean merge(CommittedState state, byte[] offer, int pe) {
    encoding.repair(offer);
    byte[] merged = state.spins().clone();
    clusters.merge(merged, offer);
    Descent.settle(encoding, merged);
    if (encoding.model().energy(merged) >= encoding.model().energy(state.spins())) {
      return false;
    }
    state.adopt(merged, pe);
    state.claimGain(pe);
    return true;
  }
}
