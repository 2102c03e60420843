package org.neurosa.engine.formulation;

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
  List<String> warnings();

  /** Builds the networks, each of which stands for the whole problem. Only the planner does so. */
  List<Network> networks();

  /**
   * Sets the pins, and makes a state feasible where there is a simple way. Returns whether anything
   * changed.
   */
  boolean repair(int[] state);

  /** Returns about how many neurons and synapses it takes to score a state. */
  long scoringCost();

  /**
   * Offers states one move away, for as long as {@code visitor} returns true. It may leave out
   * those whose score is not {@code wanted}.
   */
  void forEachNeighbour(int[] state, Predicate<Score> wanted, Predicate<int[]> visitor);

  default Formulation formulation() {
    return Formulation.of(problem().kind());
  }

  default Score score(int[] state) {
    return formulation().score(problem(), state);
  }
}
