package org.neurosa.engine.strategy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.neurosa.engine.ising.ClusterAcceptance;
import org.neurosa.engine.ising.Spins;
import org.neurosa.engine.network.Score;
import org.neurosa.engine.network.SpinNetwork;
import org.neurosa.engine.network.State;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;
import org.neurosa.engine.storage.Stateful;

/** The best state of a strategy that searches spins, and what a round has to offer of it. */
final class BestSpins implements Stateful {
  final ClusterAcceptance clusters;
  private final SpinNetwork network;
  private final List<Score> reached = new ArrayList<>();
  private final List<State> pooled = new ArrayList<>();
  private byte[] spins;
  private double energy;
  private double unaided = Double.POSITIVE_INFINITY;
  private int streak;
  private boolean gained;

  BestSpins(SpinNetwork network) {
    this.network = network;
    clusters = new ClusterAcceptance(network.core());
    spins = Spins.allOff(network.core().neurons());
    energy = Double.POSITIVE_INFINITY;
  }

  /** Returns the spins themselves, which are only to be read. */
  byte[] spins() {
    return spins;
  }

  /** Starts a round, and merges the committed state if that is new. */
  void follow(@Nullable State committed) {
    reached.clear();
    pooled.clear();
    gained = false;
    if (committed != null) {
      byte[] accepted = network.reduction().project(committed.wholes());
      if (energy == Double.POSITIVE_INFINITY && Arrays.equals(spins, accepted)) {
        // All OFF is where a PE starts, and merging with that would only cost time.
        return;
      } else if (energy == Double.POSITIVE_INFINITY) {
        spins = accepted;
      } else if (clusters.merge(spins, accepted) == 0) {
        return;
      }
      energy = network.core().energy(spins);
      streak = 0;
      // The two together may beat both, and the arbiter has not seen that state. In a large network
      // an offer is dear, and the next gain soon brings one anyway.
      gained = !network.isLarge() && energy < network.core().energy(accepted);
    }
  }

  /** Offers a state as one of the best distinct solutions. */
  void pool(byte[] state) {
    pooled.add(State.of(network.reduction().expand(state)));
  }

  /** Merges a state that was found with the help of the best one, and returns the gain. */
  double merge(byte[] state) {
    double before = energy;
    if (before == Double.POSITIVE_INFINITY) {
      spins = state.clone();
    } else {
      clusters.merge(spins, state);
    }
    energy = network.core().energy(spins);
    gained |= energy < before;
    streak = energy < before ? 0 : streak;
    return before - energy;
  }

  /**
   * Merges a state that was found with no such help.
   *
   * @param independent whether it owes nothing to earlier ones either, so that it counts as a hit
   */
  void mergeOwn(byte[] state, boolean independent) {
    double own = network.core().energy(state);
    streak = own > energy ? 0 : streak + 1;
    unaided = Math.min(unaided, own);
    if (independent) {
      reached.add(Score.feasible(own));
    }
    merge(state);
  }

  Optional<Score> unaided() {
    return Optional.of(Score.feasible(unaided));
  }

  Strategy.Outcome outcome(Activity activity, boolean epochEnded) {
    State news = gained ? State.of(network.reduction().expand(spins)) : State.NONE;
    return new Strategy.Outcome(
        activity,
        Score.feasible(energy),
        Offer.ofAnneal(epochEnded, streak, news, pooled, reached));
  }

  @Override
  public void save(StateWriter out) {
    out.putSpins(spins).putDouble(energy).putDouble(unaided).putInt(streak);
  }

  @Override
  public void load(StateReader in) {
    spins = in.getSpins();
    energy = in.getDouble();
    unaided = in.getDouble();
    streak = in.getInt();
  }
}
