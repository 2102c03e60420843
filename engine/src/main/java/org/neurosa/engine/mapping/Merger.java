package org.neurosa.engine.mapping;

import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.neurosa.engine.formulation.Encoding;
import org.neurosa.engine.formulation.SpinEncoding;
import org.neurosa.engine.ising.ClusterAcceptance;
import org.neurosa.engine.ising.Descent;
import org.neurosa.engine.ising.Spins;
import org.neurosa.engine.network.State;

/** Takes what is good in an offered state into the committed one. */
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

  /** Merges {@code offer}. Each spike is credited to its variable's PE. */
  public void merge(CommittedState state, State offer, IntUnaryOperator peOf) {
    Optional<State> better =
        encoding.searchedAs() instanceof SpinEncoding spins
            ? harmlessClusters(spins, Spins.of(state.values()), Spins.of(offer.wholes()))
            : whole(state.state(), offer);
    better.ifPresent(next -> state.adopt(next, peOf).stream().forEach(state::claimGain));
  }

  /** Accepts the clusters of differing spins that do no harm, judged by the original weights. */
  private Optional<State> harmlessClusters(SpinEncoding spins, byte[] committed, byte[] offer) {
    ClusterAcceptance acceptance = Objects.requireNonNull(clusters);
    spins.repair(offer);
    byte[] merged = committed.clone();
    acceptance.merge(merged, offer);
    // A warm start moves only where that gains something, and so do the published spikes.
    acceptance.restoreTies(merged, committed);
    Descent.settle(spins.model(), merged, spins::repair);
    return !Arrays.equals(merged, committed)
            && spins.model().energy(merged) < spins.model().energy(committed)
        ? Optional.of(State.of(Spins.toState(merged)))
        : Optional.empty();
  }

  /** Rows tie all differences together, so such an offer is taken whole or not at all. */
  private Optional<State> whole(State committed, State offer) {
    return Optional.of(encoding.repaired(offer))
        .filter(next -> encoding.score(next).beats(encoding.score(committed)));
  }
}
