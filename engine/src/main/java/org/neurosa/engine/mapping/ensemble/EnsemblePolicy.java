package org.neurosa.engine.mapping.ensemble;

import java.util.List;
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

/** Merges each PE's best state into the committed one. */
final class EnsemblePolicy implements Mapper.Policy {
  /** A problem counts as solved when this many anneals in a row end at the best energy. */
  private static final int CONVINCING_STREAK = 8;

  /**
   * A PE that has heard the grants of a failed attempt is set right after so many rounds at the
   * latest.
   */
  private static final int ROUNDS_BETWEEN_STATES = 32;

  private final Merger merger;
  private final Hits hits;
  private final int fewestRounds;
  private long round;
  private int streaks;
  private boolean epochEnded;
  private boolean pending;
  private final boolean sendsStates;

  private byte[] control = new byte[0];

  EnsemblePolicy(Plan plan) {
    merger = new Merger(plan.encoding());
    hits = new Hits(plan.cold());
    sendsStates = plan.settings().length > 0 && new StateReader(plan.settings()).getBoolean();
    fewestRounds = Math.min(24, 2 + plan.problem().variables() / 6);
  }

  @Override
  public void arbitrate(List<Burst> bursts, CommittedState state) {
    round = bursts.get(0).round();
    epochEnded = false;
    streaks = 0;
    state.proofs().forgetPending();
    State before = sendsStates ? state.state() : State.NONE;
    for (Burst burst : bursts) {
      Offer offer = Offer.fromBytes(burst.offer());
      epochEnded |= offer.epochEnded();
      streaks += offer.streak();
      offer.reached().forEach(hits::add);
      offer.pooled().forEach(state.pool()::offer);
      state.proofs().add(offer);
      if (!offer.best().isEmpty()) {
        merger.merge(state, offer.best(), neuron -> burst.pe());
      }
    }
    // Many PEs with one lucky anneal each prove nothing.
    streaks = streaks * Math.min(2, bursts.size()) / bursts.size();
    pending = state.proofs().isPending();
    State after = sendsStates ? state.state() : State.NONE;
    boolean due = sendsStates && (round % ROUNDS_BETWEEN_STATES == 0 || !after.equals(before));
    control = due ? after.write(new StateWriter()).toBytes() : new byte[0];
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
