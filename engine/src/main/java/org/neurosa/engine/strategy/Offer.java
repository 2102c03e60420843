package org.neurosa.engine.strategy;

import java.util.ArrayList;
import java.util.List;
import org.neurosa.engine.state.StateReader;
import org.neurosa.engine.state.StateWriter;

/**
 * What a strategy has for the arbiter after a round, in the problem's variables.
 *
 * @param streak how many of its last epochs in a row came back to its best score
 * @param best its best state if it has found a new one, or else no values
 * @param pooled new candidates for the best distinct solutions
 */
public record Offer(boolean epochEnded, int streak, int[] best, List<int[]> pooled) {
  public byte[] toBytes() {
    var out = new StateWriter().putBoolean(epochEnded).putInt(streak).putState(best);
    pooled.forEach(out::putState);
    return out.toBytes();
  }

  public static Offer fromBytes(byte[] bytes) {
    var in = new StateReader(bytes);
    var offer = new Offer(in.getBoolean(), in.getInt(), in.getState(), new ArrayList<>());
    while (in.hasMore()) {
      offer.pooled.add(in.getState());
    }
    return offer;
  }
}
