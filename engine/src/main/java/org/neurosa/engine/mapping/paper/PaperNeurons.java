package org.neurosa.engine.mapping.paper;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.neurosa.engine.annealer.RandomStream;
import org.neurosa.engine.ising.Spins;
import org.neurosa.engine.mapping.Grant;
import org.neurosa.engine.mapping.Mapper;
import org.neurosa.engine.mapping.PePlan;
import org.neurosa.engine.network.Score;
import org.neurosa.engine.network.State;
import org.neurosa.engine.network.TopStates;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;
import org.neurosa.engine.strategy.Activity;

/** One PE of the {@code paper} mapping: each step picks a neuron at random and tests it. */
final class PaperNeurons implements Mapper.Neurons {
  /** The temperature is held for this many steps, since its logarithm costs more than a step. */
  private static final int TICK = 64;

  private static final long FIRST_ROUND_STEPS = 1024;

  /** A full round, in synapses visited if every step fired. */
  private static final long ROUND_SYNAPSES = 1 << 24;

  private final Paper.Settings settings;
  private final Firing firing;
  private final WholeNetwork network;
  private final Router router;
  private final LowestState lowest;
  private final boolean disturbed;
  private RandomStream random;
  private long step;

  private final List<PaperOffer.Test> tests = new ArrayList<>();
  private TopStates good = new TopStates(0);
  private long nextPooled;
  private long spikes;

  PaperNeurons(PePlan plan) {
    settings = Paper.Settings.of(plan);
    firing = new Firing(settings.rule());
    network = new WholeNetwork(settings.wiring());
    router = new Router(settings.rule(), settings.wiring());
    lowest = new LowestState(network);
    disturbed = settings.rule().disturbsSpikes();
    random = RandomStream.of(plan.seed(), plan.pe());
  }

  @Override
  public Optional<Mapper.Report> work(Grant grant) {
    return Optional.of(round(grant));
  }

  private Mapper.Report round(Grant grant) {
    if (grant.number() == 1) {
      start(grant.on());
    }
    long steps = Math.min(roundSteps(grant.number()), settings.stepLimit() - step);
    long end = step + steps;
    long energyBefore = lowest.energy();
    tests.clear();
    good = new TopStates(settings.top());
    nextPooled = 0;
    spikes = 0;
    firing.cool(step - step % TICK);
    while (step < end && network.spins.length > 0) {
      firing.cool(step - step % TICK);
      walk(Math.min(end, step - step % TICK + TICK));
    }
    step = end;
    List<byte[]> better = lowest.energy() < energyBefore ? List.of(lowest.spins()) : List.of();
    long updates = network.spins.length > 0 ? steps : 0;
    double rate = (double) spikes / (double) Math.max(1, steps);
    return new Mapper.Report(
        new Activity(steps, updates, firing.temperature(), rate, "plain"),
        new PaperOffer(
                better,
                good.states().stream().map(state -> Spins.of(state.wholes())).toList(),
                tests)
            .toBytes());
  }

  /** The first spikes are the starting state. Later ones only tell of the best state of any PE. */
  private void start(int[] on) {
    for (int variable : on) {
      int neuron = settings.wiring().source(variable);
      if (neuron >= 0) {
        network.flip(neuron);
      }
    }
    System.arraycopy(network.potentials, 0, router.potentials, 0, network.spins.length);
    lowest.restart();
  }

  private long roundSteps(long round) {
    Wiring wiring = settings.wiring();
    long full = ROUND_SYNAPSES / (8 + wiring.target().length / Math.max(1, wiring.size()));
    long growing = round == 0 ? 0 : FIRST_ROUND_STEPS << Math.min(round - 1, 20);
    return Math.min(growing, Math.max(FIRST_ROUND_STEPS, full));
  }

  private void walk(long end) {
    byte[] spins = network.spins;
    long[] felt = disturbed ? router.potentials : network.potentials;
    long every = settings.traceEvery();
    while (step < end) {
      step++;
      if (disturbed) {
        router.deliver(step);
      }
      long draw = random.nextLong();
      int p = (int) (((draw >>> Integer.SIZE) * spins.length) >>> Integer.SIZE);
      boolean fires = firing.fires(spins[p] * felt[p], (int) draw, random);
      if (fires) {
        fire(p);
      }
      if (every > 0 && step % every == 0) {
        double threshold = firing.threshold((int) draw);
        int spike = fires ? spins[p] : 0;
        tests.add(
            new PaperOffer.Test(step, p, spike, threshold, firing.temperature(), network.energy()));
      }
    }
  }

  private void fire(int neuron) {
    spikes++;
    network.flip(neuron);
    lowest.flipped(neuron);
    if (disturbed) {
      router.send(neuron, network.spins[neuron], step, random);
    }
    if (settings.top() > 0
        && step >= nextPooled
        && good.admits(Score.feasible((double) network.energy()))) {
      good.offer(State.of(Spins.toState(network.spins)), Score.feasible((double) network.energy()));
      // Copying a state must not outweigh the steps between copies.
      nextPooled = step + network.spins.length / 16;
    }
  }

  @Override
  public void save(StateWriter out) {
    lowest.save(out.putSpins(network.spins).putLong(random.state()).putLong(step));
    if (disturbed) {
      router.save(out);
    }
  }

  @Override
  public void load(StateReader in) {
    network.moveTo(in.getSpins());
    random = new RandomStream(in.getLong());
    step = in.getLong();
    lowest.load(in);
    if (disturbed) {
      router.load(in);
    }
  }
}
