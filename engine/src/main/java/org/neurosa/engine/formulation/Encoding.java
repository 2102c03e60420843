package org.neurosa.engine.formulation;

import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.neurosa.Problem;
import org.neurosa.engine.network.Network;
import org.neurosa.engine.network.Score;
import org.neurosa.engine.network.State;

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

  /** Returns a state with the pins set, and made feasible where there is a simple way. */
  State repaired(State state);

  /** Returns the state that stands for a value of each variable, repaired. */
  default State state(double[] values) {
    double[] numbers = new double[values.length];
    Arrays.setAll(numbers, v -> Pins.number(problem().domain(v), values[v]));
    return repaired(State.of(numbers));
  }

  /** Returns a state in the user's terms. */
  default double[] values(State state) {
    return state.numbers();
  }

  default Score score(State state) {
    return formulation().score(problem(), values(state));
  }

  /** Returns the objective that users are told, for a state with this score. */
  default double objective(State state, Score score) {
    return score.objective(problem().sense());
  }

  /** Returns how many variables have paid for a move, or null if moves cost nothing. */
  default @Nullable Integer moved(State state) {
    return null;
  }

  /** Returns the encoding that PEs search, which has the same states and scores. */
  default Encoding searchedAs() {
    return this;
  }

  /** Returns about how many neurons and synapses it takes to score a state. */
  default long scoringCost() {
    return 4 * (1 + problem().variables() + formulation().couplings(problem()));
  }

  /**
   * Offers states one move away, for as long as {@code visitor} returns true. It may leave out
   * those whose score is not {@code wanted}.
   */
  default void forEachNeighbour(State state, Predicate<Score> wanted, Predicate<State> visitor) {
    for (int i = 0; i < 2 * problem().variables(); i++) {
      if (problem().domain(i / 2).isWhole()) {
        int[] near = state.wholes().clone();
        near[i / 2] += i % 2 == 0 ? 1 : -1;
        if (!visitor.test(new State(near, state.reals()))) {
          return;
        }
      }
    }
  }

  default Formulation formulation() {
    return Formulation.of(problem().kind());
  }

  /** Returns what is proven before any search: a cost that nothing can beat, or −∞. */
  default double lowestCost() {
    return Double.NEGATIVE_INFINITY;
  }

  /** Returns whether, beside any feasible state, there are plainly cheaper ones without end. */
  default boolean isUnbounded() {
    return false;
  }
}
