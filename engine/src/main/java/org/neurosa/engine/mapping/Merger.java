package org.neurosa.engine.mapping;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.neurosa.engine.formulation.Encoding;
import org.neurosa.engine.formulation.SpinEncoding;
import org.neurosa.engine.ising.ClusterAcceptance;
import org.neurosa.engine.ising.Descent;
import org.neurosa.engine.ising.Spins;
import org.neurosa.engine.network.Score;
import org.neurosa.engine.network.State;

/** Takes what is good in offered states into the committed one. */
public final class Merger {
  private final Encoding encoding;
  private final @Nullable ClusterAcceptance clusters;

  public Merger(Encoding encoding) {
    this.encoding = encoding;
    clusters =
        encoding.searchedAs() instanceof SpinEncoding spins
            ? new ClusterAcceptance(spins.model())
            : null;
  }

  /** A state, and the PE that each variable's spike is credited to. */
  public record Offered(State state, IntUnaryOperator peOf) {}

  /**
   * Merges offers in turn.
   *
   * @param steady whether the committed state means anything, so that it should move only where
   *     that gains
   */
  public void merge(CommittedState state, List<Offered> offers, boolean steady) {
    if (offers.isEmpty()) {
      return;
    }
    if (encoding.searchedAs() instanceof SpinEncoding spins) {
      mergeClusters(spins, state, offers, steady);
    } else {
      takeBest(state, offers);
    }
  }

  /** Accepts the clusters of differing spins that do no harm, judged by the original weights. */
  private void mergeClusters(
      SpinEncoding spins, CommittedState state, List<Offered> offers, boolean steady) {
    ClusterAcceptance acceptance = Objects.requireNonNull(clusters);
    byte[] committed = Spins.of(state.values());
    byte[] merged = committed.clone();
    int[] source = new int[merged.length];
    for (int i = 0; i < offers.size(); i++) {
      byte[] offer = Spins.of(offers.get(i).state.wholes());
      spins.repair(offer);
      byte[] before = merged.clone();
      if (i == 0 && !steady) {
        merged = offer;
      } else {
        acceptance.merge(merged, offer);
      }
      for (int p = 0; i > 0 && p < merged.length; p++) {
        source[p] = merged[p] == before[p] ? source[p] : i;
      }
    }
    if (steady) {
      acceptance.restoreTies(merged, committed);
    }
    Descent.settle(spins.model(), merged, spins::repair);
    if (!Arrays.equals(merged, committed)
        && spins.model().energy(merged) < spins.model().energy(committed)) {
      adopt(state, State.of(Spins.toState(merged)), p -> offers.get(source[p]).peOf.applyAsInt(p));
    }
  }

  /** Rows tie all differences together, so such an offer is taken whole or not at all. */
  private void takeBest(CommittedState state, List<Offered> offers) {
    Score best = encoding.score(state.state());
    for (Offered offer : offers) {
      State next = encoding.repaired(offer.state);
      Score score = encoding.score(next);
      if (score.beats(best)) {
        best = score;
        adopt(state, next, offer.peOf);
      }
    }
  }

  private static void adopt(CommittedState state, State next, IntUnaryOperator peOf) {
    state.adopt(next, peOf).stream().forEach(state::claimGain);
  }
}
