package org.neurosa.engine.formulation;

import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.neurosa.Problem;
import org.neurosa.engine.network.Network;
import org.neurosa.engine.network.Score;

/** A problem and its pins, prepared for a run. */
public interface Encoding {
  Problem problem();

  /** Returns the pins that the user set. */
  Pins pins();

  /** Returns what was odd about the problem or the pins. */
  default List<String> warnings() {
    return List.of();
  }

  /** Builds the networks, each of which stands for the whole problem. Only the planner does so. */
  List<Network> networks();

  /**
   * Sets the pins, and makes a state feasible where there is a simple way. Returns whether anything
   * changed.
   */
  boolean repair(int[] state);

  /** Returns about how many neurons and synapses it takes to score a state. */
  default long scoringCost() {
    return 4 * (1 + problem().variables() + formulation().couplings(problem()));
  }

  /**
   * Offers states one move away, for as long as {@code visitor} returns true. It may leave out
   * those whose score is not {@code wanted}.
   */
  default void forEachNeighbour(int[] state, Predicate<Score> wanted, Predicate<int[]> visitor) {
    for (int i = 0; i < 2 * state.length; i++) {
      int[] near = state.clone();
      near[i / 2] += i % 2 == 0 ? 1 : -1;
      repair(near);
      if (!visitor.test(near)) {
        return;
      }
    }
  }

  default Formulation formulation() {
    return Formulation.of(problem().kind());
  }

  /** Returns a cost that nothing can beat, so that the run may end there; or −∞. */
  default double lowestCost() {
    return Double.NEGATIVE_INFINITY;
  }

  /** Returns a state in the user's terms. */
  default double[] values(int[] state) {
    return Arrays.stream(state).asDoubleStream().toArray();
  }

  default Score score(int[] state) {
    return formulation().score(problem(), values(state));
  }
}
