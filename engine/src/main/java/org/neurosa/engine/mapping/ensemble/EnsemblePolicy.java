package org.neurosa.engine.mapping.ensemble;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.neurosa.engine.mapping.Burst;
import org.neurosa.engine.mapping.CommittedState;
import org.neurosa.engine.mapping.Mapper;
import org.neurosa.engine.mapping.Merger;
import org.neurosa.engine.mapping.Plan;
import org.neurosa.engine.network.Score;
import org.neurosa.engine.network.State;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;
import org.neurosa.engine.strategy.Offer;
import org.neurosa.engine.strategy.Rounds;

/** Merges each PE's best state into the committed one. */
final class EnsemblePolicy implements Mapper.Policy {
  /** A problem counts as solved when this many anneals in a row end at the best energy. */
  private static final int CONVINCING_STREAK = 8;

  /**
   * The whole state is sent at least this often, since after a restore a PE may hold one that the
   * arbiter never committed.
   */
  private static final int ROUNDS_BETWEEN_STATES = 32;

  /**
   * A round merges at least this many states, the best first, so that a merge's cost does not grow
   * with the number of PEs.
   */
  private static final int FEWEST_MERGES = 4;

  /** It merges more while that takes no more than this part of a PE's round. */
  private static final int ROUND_PER_MERGES = 64;

  private final Merger merger;
  private final long mergeCost;
  private final Ensemble.ForArbiter settings;
  private final Hits hits;
  private final int fewestRounds;
  private long round;
  private int streaks;
  private boolean epochEnded;
  private boolean pending;

  private byte[] control = new byte[0];

  EnsemblePolicy(Plan plan) {
    merger = new Merger(plan.encoding());
    hits = new Hits(plan.cold());
    mergeCost = plan.encoding().scoringCost();
    settings = Ensemble.ForArbiter.read(plan.settings());
    fewestRounds = Math.min(24, 2 + plan.problem().variables() / 6);
  }

  @Override
  public void arbitrate(List<Burst> bursts, CommittedState state) {
    round = bursts.get(0).round();
    epochEnded = false;
    streaks = 0;
    state.proofs().forgetPending();
    State before = settings.sendsStates() ? state.state() : State.NONE;
    List<ScoredOffer> offers =
        bursts.stream().map(burst -> ScoredOffer.fromBytes(burst.offer())).toList();
    for (ScoredOffer scored : offers) {
      Offer offer = scored.offer();
      epochEnded |= offer.epochEnded();
      streaks += offer.streak();
      offer.reached().forEach(hits::add);
      offer.pooled().forEach(state.pool()::offer);
      state.proofs().add(offer);
    }
    merger.merge(state, best(offers), !settings.startsCold() || round > 0);
    // The PEs' mean streak counts at most twice, so that more PEs do not end a run sooner.
    streaks = streaks * Math.min(2, bursts.size()) / bursts.size();
    pending = state.proofs().isPending();
    State after = settings.sendsStates() ? state.state() : State.NONE;
    boolean due =
        settings.sendsStates() && (round % ROUNDS_BETWEEN_STATES == 0 || !after.equals(before));
    control = due ? after.write(new StateWriter()).toBytes() : new byte[0];
  }

  private List<Merger.Offered> best(List<ScoredOffer> offers) {
    return IntStream.range(0, offers.size())
        .filter(pe -> !offers.get(pe).offer().best().isEmpty())
        .boxed()
        .sorted(
            Comparator.comparing(
                pe -> offers.get(pe).score(),
                Comparator.comparingDouble(Score::violation).thenComparingDouble(Score::cost)))
        .limit(Math.max(FEWEST_MERGES, Rounds.cost(round) / ROUND_PER_MERGES / mergeCost))
        .map(pe -> new Merger.Offered(offers.get(pe).offer().best(), neuron -> pe))
        .toList();
  }

  /** Spikes carry no reals, so a model's PEs get the whole state whenever it has changed. */
  @Override
  public byte[] control(int pe) {
    return control;
  }

  @Override
  public boolean mayStall(boolean byDefault) {
    return epochEnded
        && round >= fewestRounds
        && (!byDefault || (streaks >= CONVINCING_STREAK && !pending));
  }

  @Override
  public long hits(Score best) {
    return hits.of(best);
  }

  @Override
  public void save(StateWriter out) {
    // Each round's bursts say all else that this policy needs.
    hits.save(out);
  }

  @Override
  public void load(StateReader in) {
    hits.load(in);
  }
}
