package org.neurosa.engine.mapping.paper;

import java.util.List;
import org.neurosa.engine.ising.Spins;
import org.neurosa.engine.mapping.Burst;
import org.neurosa.engine.mapping.CommittedState;
import org.neurosa.engine.mapping.Mapper;
import org.neurosa.engine.mapping.Plan;
import org.neurosa.engine.network.Score;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;

/** Commits the best state that any PE has offered, repaired if it is a set. */
final class PaperPolicy implements Mapper.Policy {
  private final Plan plan;
  private final Circuit circuit;
  private final long stepsBeforeStall;
  private Score best;
  private long steps;

  PaperPolicy(Plan plan, int[] start) {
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
      offer.good().forEach(spins -> state.pool().offer(Spins.toState(circuit.expand(spins))));
      offer
          .better()
          .forEach(spins -> judge(Spins.toState(circuit.expand(spins)), burst.pe(), state));
    }
  }

  private void judge(int[] offered, int pe, CommittedState state) {
    plan.encoding().repair(offered);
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
