package org.neurosa.engine.mapping.paper;

import java.util.Optional;
import org.neurosa.engine.annealer.RandomStream;
import org.neurosa.engine.ising.Spins;
import org.neurosa.engine.mapping.Grant;
import org.neurosa.engine.mapping.Mapper;
import org.neurosa.engine.mapping.PePlan;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;
import org.neurosa.engine.strategy.Activity;

/** A slice of the network. Its spins change only by the spikes that the arbiter accepts. */
final class LockstepNeurons implements Mapper.Neurons {
  private final Wiring wiring;
  private final Firing firing;
  private final Router router;
  private byte[] spins;
  private RandomStream random;

  LockstepNeurons(PePlan plan) {
    var in = new StateReader(plan.settings());
    Rule rule = Rule.read(in);
    wiring = Wiring.read(in);
    firing = new Firing(rule);
    router = new Router(rule, wiring);
    spins = Spins.allOff(wiring.size());
    random = RandomStream.of(plan.seed(), plan.pe());
  }

  @Override
  public Optional<Mapper.Report> work(Grant grant) {
    return Optional.of(round(grant));
  }

  private Mapper.Report round(Grant grant) {
    long step = Math.max(0, grant.number() - 1);
    firing.cool(step);
    if (grant.number() == 0) {
      return report(0, Candidate.NONE);
    }
    integrate(grant.on(), 1, step);
    if (step > 0) {
      // Before the first step every spin is OFF already.
      integrate(grant.off(), -1, step);
    }
    router.deliver(step);
    return report(1, testAll());
  }

  private void integrate(int[] variables, int spin, long step) {
    for (int variable : variables) {
      int source = wiring.source(variable);
      if (source < 0) {
        continue;
      }
      int neuron = source - wiring.own();
      if (neuron >= 0 && neuron < spins.length) {
        spins[neuron] = (byte) spin;
      }
      if (step == 0) {
        // These spikes load the starting state, and so are never lost.
        wiring.integrate(source, spin, router.potentials);
      } else {
        router.send(source, spin, step, random);
      }
    }
  }

  private Candidate testAll() {
    long[] potentials = router.potentials;
    int active = 0;
    int chosen = -1;
    int chosenBits = 0;
    long highestLot = -1;
    for (int p = 0; p < spins.length; p++) {
      long draw = random.nextLong();
      if (firing.fires(spins[p] * potentials[p], (int) draw, random)) {
        active++;
        // The draw's other half is a lot, so every active neuron is as likely to be offered.
        if (draw >>> Integer.SIZE > highestLot) {
          highestLot = draw >>> Integer.SIZE;
          chosen = p;
          chosenBits = (int) draw;
        }
      }
    }
    return active == 0
        ? Candidate.NONE
        : new Candidate(
            active, wiring.sources()[wiring.own() + chosen], firing.threshold(chosenBits));
  }

  private Mapper.Report report(long steps, Candidate candidate) {
    double rate = (double) candidate.active() / Math.max(1, spins.length);
    return new Mapper.Report(
        new Activity(steps, steps * spins.length, firing.temperature(), rate, "plain"),
        candidate.toBytes());
  }

  @Override
  public void save(StateWriter out) {
    router.save(out.putSpins(spins).putLong(random.state()));
  }

  @Override
  public void load(StateReader in) {
    spins = in.getSpins();
    random = new RandomStream(in.getLong());
    router.load(in);
  }
}
