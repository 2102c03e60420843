package org.neurosa.engine.mapping.paper;

import java.util.List;
import org.neurosa.engine.ising.Spins;
import org.neurosa.engine.mapping.Burst;
import org.neurosa.engine.mapping.CommittedState;
import org.neurosa.engine.mapping.Mapper;
import org.neurosa.engine.mapping.Plan;
import org.neurosa.engine.network.Score;
import org.neurosa.engine.network.State;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;

/** Commits the best state that any PE has offered, repaired if it is a set. */
final class PaperPolicy implements Mapper.Policy {
  private final Plan plan;
  private final Circuit circuit;
  private final long stepsBeforeStall;
  private Score best;
  private long steps;

  PaperPolicy(Plan plan, State start) {
    this.plan = plan;
    circuit = new Circuit(plan.mapping(), plan.encoding());
    stepsBeforeStall = new StateReader(plan.settings()).getLong();
    best = plan.encoding().score(start);
  }

  @Override
  public void arbitrate(List<Burst> bursts, CommittedState state) {
    steps += bursts.get(0).activity().work();
    for (Burst burst : bursts) {
      PaperOffer offer = PaperOffer.of(burst);
      offer.good().forEach(spins -> state.pool().offer(expanded(spins)));
      offer
          .better()
          .forEach(spins -> judge(plan.encoding().repaired(expanded(spins)), burst.pe(), state));
    }
  }

  private State expanded(byte[] spins) {
    return State.of(Spins.toState(circuit.expand(spins)));
  }

  private void judge(State offered, int pe, CommittedState state) {
    Score score = plan.encoding().score(offered);
    if (score.beats(best)) {
      best = score;
      state.adopt(offered, pe);
      state.claimGain(pe);
    }
  }

  @Override
  public boolean mayStall(boolean byDefault) {
    return steps >= stepsBeforeStall;
  }

  @Override
  public void save(StateWriter out) {
    best.write(out);
    out.putLong(steps);
  }

  @Override
  public void load(StateReader in) {
    best = Score.read(in);
    steps = in.getLong();
  }
}
