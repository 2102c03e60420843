package org.neurosa.engine.ensemble;

import java.util.ArrayList;
import java.util.List;
import org.neurosa.engine.state.StateReader;
import org.neurosa.engine.state.StateWriter;

/**
 * The burst of an ensemble PE.
 *
 * @param streak how many of its last epochs in a row came back to its best energy
 * @param best its best state if that is new, or else no spins
 * @param pooled new candidates for {@code --top}
 */
record EnsembleOffer(boolean epochEnded, int streak, byte[] best, List<byte[]> pooled) {
  byte[] toBytes() {
    var out = new StateWriter().putBoolean(epochEnded).putInt(streak).putSpins(best);
    pooled.forEach(out::putSpins);
    return out.toBytes();
  }

  static EnsembleOffer fromBytes(byte[] bytes) {
    var in = new StateReader(bytes);
    var offer = new EnsembleOffer(in.getBoolean(), in.getInt(), in.getSpins(), new ArrayList<>());
    while (in.hasMore()) {
      offer.pooled.add(in.getSpins());
    }
    return offer;
  }
}
