package org.neurosa.engine.mapping.paper;

import java.util.Arrays;
import java.util.List;
import org.neurosa.engine.annealer.RandomStream;
import org.neurosa.engine.mapping.Burst;
import org.neurosa.engine.mapping.CommittedState;
import org.neurosa.engine.mapping.Mapper;
import org.neurosa.engine.mapping.Plan;
import org.neurosa.engine.network.State;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;

/** Accepts at most one spike a step, and follows the exact energy of the accepted ones. */
final class LockstepPolicy implements Mapper.Policy {
  private static final int NONE = -1;

  private final Plan plan;
  private final long stepsBeforeStall;
  private final Choice choice;
  private final int[] bounds;
  private final Circuit circuit;
  private final WholeNetwork network;
  private RandomStream random;
  private long lowestEnergy;
  private long steps;

  /** How the spike is picked. */
  enum Choice {
    /** Evenly among all active neurons, as in Algorithm 1. */
    ANY,
    /** First a PE and then one of its active neurons, if it has any, as on SpiNNaker2. */
    PE_FIRST
  }

  LockstepPolicy(Plan plan, int[] start) {
    this.plan = plan;
    var in = new StateReader(plan.settings());
    stepsBeforeStall = in.getLong();
    choice = Choice.values()[in.getInt()];
    bounds = in.getInts();
    circuit = new Circuit(plan.mapping(), plan.encoding());
    network = circuit.network(start);
    lowestEnergy = network.energy();
    random = RandomStream.of(plan.seed(), plan.pes());
  }

  @Override
  public void arbitrate(List<Burst> bursts, CommittedState state) {
    steps = bursts.get(0).round();
    // A conflict in a set can cost nothing, so a cold network nearly always holds some. Below the
    // lowest energy so far they are turned OFF, one a step, which never raises the energy.
    int variable = network.energy() < lowestEnergy ? firstInConflict(state) : NONE;
    if (variable == NONE) {
      variable = pick(bursts);
    }
    if (variable == NONE) {
      return;
    }
    int neuron = circuit.neuron(variable);
    int found = Arrays.binarySearch(bounds, neuron);
    int pe = found >= 0 ? found : -found - 2;
    network.flip(neuron);
    state.fire(variable, 1 - state.values()[variable], pe);
    state.pool().offer(State.of(state.values()));
    if (network.energy() < lowestEnergy && firstInConflict(state) == NONE) {
      lowestEnergy = network.energy();
      state.claimGain(pe);
    }
  }

  private int pick(List<Burst> bursts) {
    if (choice == Choice.PE_FIRST) {
      return Candidate.of(bursts.get(random.nextInt(bursts.size()))).variable();
    }
    int active = 0;
    int variable = NONE;
    for (Burst burst : bursts) {
      Candidate candidate = Candidate.of(burst);
      active += candidate.active();
      if (random.nextInt(active) < candidate.active()) {
        variable = candidate.variable();
      }
    }
    return variable;
  }

  private int firstInConflict(CommittedState state) {
    if (!plan.problem().kind().isSet()) {
      return NONE;
    }
    return Arrays.mismatch(
        state.values(), plan.encoding().repaired(State.of(state.values())).wholes());
  }

  @Override
  public boolean mayStall(boolean byDefault) {
    return steps >= stepsBeforeStall;
  }

  @Override
  public void save(StateWriter out) {
    out.putSpins(network.spins).putLong(random.state()).putLong(lowestEnergy).putLong(steps);
  }

  @Override
  public void load(StateReader in) {
    network.moveTo(in.getSpins());
    random = new RandomStream(in.getLong());
    lowestEnergy = in.getLong();
    steps = in.getLong();
  }
}
