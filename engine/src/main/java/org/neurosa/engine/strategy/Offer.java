package org.neurosa.engine.strategy;

import java.util.ArrayList;
import java.util.List;
import org.neurosa.engine.network.Score;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;

/**
 * What a strategy has for the arbiter after a round, in the problem's variables.
 *
 * @param streak how many of its last epochs in a row came back to its best score
 * @param best its best state if it has found a new one, or else no values
 * @param pooled new candidates for the best distinct solutions
 * @param reached the score of each anneal that has ended, and that had started from scratch
 */
public record Offer(
    boolean epochEnded, int streak, int[] best, List<int[]> pooled, List<Score> reached) {
  public byte[] toBytes() {
    var out = new StateWriter().putBoolean(epochEnded).putInt(streak).putState(best);
    out.putInt(reached.size());
    reached.forEach(score -> score.write(out));
    pooled.forEach(out::putState);
    return out.toBytes();
  }

  public static Offer fromBytes(byte[] bytes) {
    var in = new StateReader(bytes);
    var offer =
        new Offer(
            in.getBoolean(), in.getInt(), in.getState(), new ArrayList<>(), new ArrayList<>());
    for (int left = in.getInt(); left > 0; left--) {
      offer.reached.add(Score.read(in));
    }
    while (in.hasMore()) {
      offer.pooled.add(in.getState());
    }
    return offer;
  }
}
