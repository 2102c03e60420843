package org.neurosa.engine.strategy;

import java.util.ArrayList;
import java.util.List;
import org.neurosa.engine.network.Score;
import org.neurosa.engine.network.State;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;

/**
 * What a PE has for the arbiter after a round, in the problem's variables.
 *
 * @param streak how many of its last epochs in a row came back to its best score, or what a walk's
 *     idle time is worth in those
 * @param best its best state if that is new or proven optimal, or else {@link State#NONE}
 * @param pooled new candidates for the best distinct solutions
 * @param reached the score of each anneal that has ended, and that had started from scratch
 * @param warnings what the user should know of how the search went
 */
public record Offer(
    boolean epochEnded,
    int streak,
    State best,
    List<State> pooled,
    List<Score> reached,
    Proof proof,
    List<String> warnings) {
  /** Makes the offer of a search that proves nothing. */
  public static Offer ofAnneal(
      boolean epochEnded, int streak, State best, List<State> pooled, List<Score> reached) {
    return new Offer(
        epochEnded, streak, best, List.copyOf(pooled), List.copyOf(reached), Proof.NONE, List.of());
  }

  public static Offer of(State best, Proof proof) {
    return new Offer(false, 0, best, List.of(), List.of(), proof, List.of());
  }

  public Offer with(int otherStreak, Proof otherProof) {
    return new Offer(epochEnded, otherStreak, best, pooled, reached, otherProof, warnings);
  }

  public byte[] toBytes() {
    var out = best.write(new StateWriter().putBoolean(epochEnded).putInt(streak));
    proof.write(out);
    out.putStrings(warnings).putInt(reached.size());
    reached.forEach(score -> score.write(out));
    pooled.forEach(state -> state.write(out));
    return out.toBytes();
  }

  public static Offer fromBytes(byte[] bytes) {
    var in = new StateReader(bytes);
    var offer =
        new Offer(
            in.getBoolean(),
            in.getInt(),
            State.read(in),
            new ArrayList<>(),
            new ArrayList<>(),
            Proof.read(in),
            in.getStrings());
    for (int left = in.getInt(); left > 0; left--) {
      offer.reached.add(Score.read(in));
    }
    while (in.hasMore()) {
      offer.pooled.add(State.read(in));
    }
    return offer;
  }
}
