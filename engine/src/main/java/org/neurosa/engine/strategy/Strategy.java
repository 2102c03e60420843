package org.neurosa.engine.strategy;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.neurosa.engine.annealer.RandomStream;
import org.neurosa.engine.kernel.KernelChoice;
import org.neurosa.engine.network.Network;
import org.neurosa.engine.network.Score;
import org.neurosa.engine.network.State;
import org.neurosa.engine.storage.Stateful;

/**
 * One way for a PE to spend a grant on a network. It counts work and never time, and {@link #save}
 * and {@link #load}, into a new one, continue it bit for bit.
 */
public interface Strategy extends Stateful {
  /**
   * Works for about {@link Rounds#cost} of a round.
   *
   * @param committed the run's committed state, at first and then whenever it has changed; read
   *     only
   */
  Outcome work(long round, @Nullable State committed);

  /**
   * Returns the best score that it has reached with no help from the committed state; or nothing,
   * if it always builds on that.
   */
  default Optional<Score> unaided() {
    return Optional.empty();
  }

  /** Returns how much work its PE should have done by other strategies before this one starts. */
  default long startsAfter() {
    return 0;
  }

  /**
   * Returns whether it ends in a proof after a known amount of work, for which it gets the largest
   * share of its PE.
   */
  default boolean isOnItsWayToAProof() {
    return false;
  }

  /** Returns whether it has nothing left to do, given its PE's best score. */
  default boolean isDone(Score best) {
    return false;
  }

  /** Makes a strategy for a network, if it suits that. */
  interface Factory {
    Optional<Strategy> create(Network network, Setting setting);
  }

  /**
   * What a strategy knows of its run.
   *
   * @param stream the one of the seed's random streams that is this strategy's alone
   * @param top how many good states the user wants
   */
  record Setting(long seed, long stream, int pe, int pes, int top, KernelChoice kernels) {
    public RandomStream random() {
      return RandomStream.of(seed, stream);
    }
  }

  /**
   * What a round did and found. {@code score} is that of the best state that the strategy knows.
   */
  record Outcome(Activity activity, Score score, Offer offer) {}
}
