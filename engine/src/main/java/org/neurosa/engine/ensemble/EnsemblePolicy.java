package org.neurosa.engine.ensemble;

import java.util.List;
import org.neurosa.engine.run.Burst;
import org.neurosa.engine.run.CommittedState;
import org.neurosa.engine.run.Machine;
import org.neurosa.engine.run.Merger;
import org.neurosa.engine.run.Plan;
import org.neurosa.engine.state.StateReader;
import org.neurosa.engine.state.StateWriter;

/** The arbiter of an ensemble: it merges each PE's best state into the committed one. */
final class EnsemblePolicy implements Machine.Policy {
  private static final int FEWEST_ROUNDS = 12;
  private static final int ENOUGH_CONFIRMATIONS = 12;

  private final Merger merger;
  private long rounds;
  private long confirmations;
  private boolean epochEnded;

  EnsemblePolicy(Plan plan) {
    merger = new Merger(plan.encoding());
  }

  @Override
  public void arbitrate(List<Burst> bursts, CommittedState state) {
    rounds++;
    epochEnded = false;
    boolean gained = false;
    for (Burst burst : bursts) {
      Offer offer = Offer.fromBytes(burst.offer());
      epochEnded |= offer.epochs() > 0;
      confirmations += offer.confirmations();
      offer.pooled().forEach(state.pool()::offer);
      gained |= offer.best().length > 0 && merger.merge(state, offer.best(), burst.pe());
    }
    confirmations = gained ? 0 : confirmations;
  }

  @Override
  public byte[] control(int pe) {
    return new byte[0];
  }

  @Override
  public boolean mayStall(boolean byDefault) {
    return epochEnded
        && rounds >= FEWEST_ROUNDS
        && (!byDefault || confirmations >= ENOUGH_CONFIRMATIONS);
  }

  @Override
  public void save(StateWriter out) {
    out.putLong(rounds).putLong(confirmations);
  }

  @Override
  public void load(StateReader in) {
    rounds = in.getLong();
    confirmations = in.getLong();
  }
}
