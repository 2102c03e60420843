package org.neurosa.engine.strategy;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.neurosa.engine.annealer.RandomStream;
import org.neurosa.engine.annealer.Temperatures;
import org.neurosa.engine.ising.Blocks;
import org.neurosa.engine.ising.ClusterAcceptance;
import org.neurosa.engine.ising.IsingModel;
import org.neurosa.engine.kernel.Kernel;
import org.neurosa.engine.kernel.KernelChoice;
import org.neurosa.engine.network.Extent;
import org.neurosa.engine.network.Network;
import org.neurosa.engine.network.Score;
import org.neurosa.engine.network.SpinNetwork;
import org.neurosa.engine.network.State;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;

/**
 * Makes short anneals, contracts what several states agree on, and anneals the small network of
 * blocks that is left (Houdayer and Martin, Physical Review E 64, 2001). Children are recombined in
 * turn, as in a tournament, so that the parents at each level were found apart.
 */
final class Recombination implements Strategy {
  private static final int PARENTS = 8;

  /** A fresh anneal grows by this many sweeps with each level that the tournament has reached. */
  private static final int FRESH_SWEEPS = 80;

  private static final int CHILD_SWEEPS = 400;

  /** Blocks are bound more strongly than neurons, so their anneal starts this many times as hot. */
  private static final double HOTTER = 3;

  /** Smaller networks need no help, and denser ones do not fall into blocks. */
  private static final int FEWEST_NEURONS = 1000;

  private static final int HIGHEST_MEAN_DEGREE = 16;

  /** With dearer sweeps, a run would be over before the first child. */
  private static final long DEAREST_SWEEP = 2_000_000;

  private final SpinNetwork network;
  private final IsingModel core;
  private final KernelChoice kernels;
  private final BestSpins best;
  private final Anneal fresh;

  /** The states that wait for partners, the highest level first, and their levels. */
  private final List<byte[]> waiting = new ArrayList<>();

  private final List<Integer> levels = new ArrayList<>();
  private @Nullable Child child;

  /** Merges and contractions are not cut short, so a round may leave a debt. */
  private long budget;

  private boolean childEnded;

  private final class Child {
    final List<byte[]> parents;

    /**
     * Its level in the tournament, or 0 if the best state is a parent, which keeps it out of that.
     */
    final int level;

    final Blocks blocks;
    final Anneal anneal;

    Child(List<byte[]> parents, int level, RandomStream random) {
      this.parents = parents;
      this.level = level;
      blocks = new Blocks(core, parents);
      Temperatures whole = network.temperatures();
      anneal =
          new Anneal(
              SpinNetwork.of(
                  blocks.model(), small -> new Temperatures(HOTTER * whole.hot(), whole.cold())),
              random,
              kernels);
    }

    byte[] result() {
      SpinNetwork small = anneal.network;
      byte[] state =
          blocks.expand(
              small
                  .reduction()
                  .expand(
                      anneal.merged(new ClusterAcceptance(small.core()), Kernel.LANES, 1).get(0)));
      parents.forEach(parent -> best.clusters.merge(state, parent));
      budget -= Kernel.LANES * mergeCost(small.core()) + PARENTS * mergeCost(core);
      return state;
    }
  }

  private Recombination(SpinNetwork network, Setting setting) {
    this.network = network;
    kernels = setting.kernels();
    core = network.core();
    best = new BestSpins(network);
    fresh = new Anneal(network, setting.random(), kernels);
  }

  static Optional<Strategy> suiting(Network network, Setting setting) {
    return network instanceof SpinNetwork spins
            && !Evolution.hasPeToItself(spins, setting)
            && spins.core().neurons() >= FEWEST_NEURONS
            && spins.core().target.length <= HIGHEST_MEAN_DEGREE * (long) spins.core().neurons()
            && spins.integers().sweepCost() <= DEAREST_SWEEP
        ? Optional.of(new Recombination(spins, setting))
        : Optional.empty();
  }

  /** 512 bytes a neuron, up to the largest network that it accepts. */
  static long extraBytes(Extent extent) {
    return extent.variables() < FEWEST_NEURONS
        ? 0
        : Math.min(512 * extent.variables(), 22 * DEAREST_SWEEP);
  }

  private static long mergeCost(IsingModel model) {
    return 4L * (model.neurons() + model.target.length);
  }

  @Override
  public Outcome work(long round, @Nullable State committed) {
    best.follow(committed);
    childEnded = false;
    long sweepCost = network.integers().sweepCost();
    long counted = Rounds.sweeps(round, sweepCost);
    budget += counted * sweepCost;
    long updates = 0;
    while (budget > 0) {
      if (child == null && fresh.isOver()) {
        fresh.start((long) FRESH_SWEEPS * (levels.isEmpty() ? 1 : levels.get(0)));
      }
      Anneal anneal = child == null ? fresh : child.anneal;
      long sweeps = anneal.advance(budget);
      budget -= sweeps * anneal.network.integers().sweepCost();
      updates += sweeps * anneal.network.core().neurons() * Kernel.LANES;
      if (anneal.isOver() && child != null) {
        finish(child);
      } else if (anneal.isOver()) {
        List<byte[]> parents = fresh.merged(best.clusters, Kernel.LANES, PARENTS);
        budget -= Kernel.LANES * mergeCost(core);

        recombine(parents, 1);
      }
    }
    return best.outcome(
        new Activity(
            counted, updates, fresh.temperature(), fresh.firingRate(), fresh.lanes.kernelName()),
        childEnded);
  }

  private void recombine(List<byte[]> parents, int level) {
    child = new Child(parents, level, new RandomStream(fresh.lanes.random().nextLong()));
    child.anneal.start((long) CHILD_SWEEPS * (level == 0 ? 2 : level));
    budget -= 8 * mergeCost(core);
  }

  private void finish(Child ended) {
    child = null;
    childEnded = true;
    byte[] state = ended.result();
    if (ended.level == 0) {
      best.merge(state);
    } else {
      best.mergeOwn(state, ended.level == 1);
      waiting.add(state);
      levels.add(ended.level);
    }
    int from = levels.size() - PARENTS;
    if (ended.level > 1 || (ended.level == 1 && levels.size() % (PARENTS / 2) == 0)) {
      var parents =
          new ArrayList<>(
              ended.level > 1 ? ended.parents : waiting.subList(Math.max(0, from), waiting.size()));
      parents.add(0, best.spins().clone());
      recombine(parents, 0);
    } else if (from >= 0 && levels.get(from).equals(levels.get(levels.size() - 1))) {
      recombine(List.copyOf(waiting.subList(from, waiting.size())), levels.get(from) + 1);
      waiting.subList(from, waiting.size()).clear();
      levels.subList(from, levels.size()).clear();
    }
  }

  @Override
  public long startsAfter() {
    return network.singleLaneWork();
  }

  @Override
  public Optional<Score> unaided() {
    return best.unaided();
  }

  @Override
  public void save(StateWriter out) {
    best.save(out.putLong(budget));
    out.putInts(levels.stream().mapToInt(level -> level).toArray());
    waiting.forEach(out::putSpins);
    fresh.save(out);
    out.putInt(child == null ? 0 : child.parents.size());
    if (child != null) {
      child.parents.forEach(out::putSpins);
      child.anneal.save(out.putInt(child.level));
    }
  }

  @Override
  public void load(StateReader in) {
    budget = in.getLong();
    best.load(in);
    for (int level : in.getInts()) {
      levels.add(level);
      waiting.add(in.getSpins());
    }
    fresh.load(in);
    List<byte[]> parents =
        IntStream.range(0, in.getInt()).mapToObj(unused -> in.getSpins()).toList();
    if (!parents.isEmpty()) {
      child = new Child(parents, in.getInt(), new RandomStream(0));
      child.anneal.load(in);
    }
  }
}
