package org.neurosa.engine.ensemble;

import java.util.ArrayList;
import java.util.List;
import org.neurosa.engine.state.StateReader;
import org.neurosa.engine.state.StateWriter;

/**
 * The burst of an ensemble PE.
 *
 * @param epochs how many epochs ended in this round
 * @param confirmations how many of them came back to the PE's best energy from random spins
 * @param best its best state if that is new, or else no spins
 * @param pooled new candidates for {@code --top}
 */
record Offer(int epochs, int confirmations, byte[] best, List<byte[]> pooled) {
  byte[] toBytes() {
    var out = new StateWriter().putInt(epochs).putInt(confirmations).putSpins(best);
    pooled.forEach(out::putSpins);
    return out.toBytes();
  }

  static Offer fromBytes(byte[] bytes) {
    var in = new StateReader(bytes);
    var offer = new Offer(in.getInt(), in.getInt(), in.getSpins(), new ArrayList<>());
    while (in.hasMore()) {
      offer.pooled.add(in.getSpins());
    }
    return offer;
  }
}
