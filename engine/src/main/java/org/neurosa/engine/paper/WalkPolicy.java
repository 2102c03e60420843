package org.neurosa.engine.paper;

import java.util.List;
import org.neurosa.engine.model.Spins;
import org.neurosa.engine.run.Burst;
import org.neurosa.engine.run.CommittedState;
import org.neurosa.engine.run.Machine;
import org.neurosa.engine.run.Plan;
import org.neurosa.engine.state.StateReader;
import org.neurosa.engine.state.StateWriter;

/** Commits the best state that any walk has offered, repaired if it is a set. */
final class WalkPolicy implements Machine.Policy {
  private final Plan plan;
  private final Circuit circuit;
  private final long stepsBeforeStall;
  private double objective;
  private long steps;

  WalkPolicy(Plan plan) {
    this.plan = plan;
    circuit = new Circuit(plan.encoding());
    stepsBeforeStall = new StateReader(plan.settings()).getLong();
    objective = plan.problem().objective(Spins.toAssignment(plan.start()));
  }

  @Override
  public void arbitrate(List<Burst> bursts, CommittedState state) {
    steps += bursts.get(0).activity().work();
    for (Burst burst : bursts) {
      WalkOffer offer = WalkOffer.of(burst);
      offer.good().forEach(spins -> state.pool().offer(circuit.expand(spins)));
      offer.better().forEach(spins -> judge(circuit.expand(spins), burst.pe(), state));
    }
  }

  private void judge(byte[] spins, int pe, CommittedState state) {
    plan.encoding().repair(spins);
    double value = plan.problem().objective(Spins.toAssignment(spins));
    if (plan.problem().sense().prefers(value, objective)) {
      objective = value;
      state.adopt(spins, pe);
      state.claimGain(pe);
    }
  }

  @Override
  public boolean mayStall(boolean byDefault) {
    return steps >= stepsBeforeStall;
  }

  @Override
  public void save(StateWriter out) {
    out.putDouble(objective).putLong(steps);
  }

  @Override
  public void load(StateReader in) {
    objective = in.getDouble();
    steps = in.getLong();
  }
}
