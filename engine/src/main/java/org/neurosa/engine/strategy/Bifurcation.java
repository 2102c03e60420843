package org.neurosa.engine.strategy;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.neurosa.engine.ising.IsingModel;
import org.neurosa.engine.kernel.Kernel;
import org.neurosa.engine.kernel.Oscillators;
import org.neurosa.engine.network.Network;
import org.neurosa.engine.network.Score;
import org.neurosa.engine.network.SpinNetwork;
import org.neurosa.engine.network.State;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;

/**
 * Lets {@link Oscillators} settle the outline of some states, and anneals 64 lanes from those, with
 * the hot part left out. Each epoch is longer than the last.
 */
final class Bifurcation implements Strategy {
  /** The runs of the oscillators in an epoch. */
  private static final int SWINGS = 4;

  private static final int FIRST_STEPS = 50;
  private static final double GROWTH = 1.6;

  /** An anneal's sweeps for each step of one swing. */
  private static final int SWEEPS_PER_STEP = 8;

  private static final double DEPTH = 0.48;

  /** Smaller networks need no help. */
  private static final int FEWEST_NEURONS = 1000;

  private static final int HIGHEST_MEAN_DEGREE = 32;
  private static final long DEAREST_SWEEP = 2_000_000;

  private final IsingModel core;
  private final long sweepCost;
  private final BestSpins best;
  private final Oscillators oscillators;
  private final Anneal anneal;

  /** Where the swings of this epoch have ended. */
  private long[] outlines;

  private long steps;
  private long stepsDone;

  /** A merge is not cut short, so a round may leave a debt. */
  private long budget;

  private Bifurcation(SpinNetwork network, Setting setting) {
    core = network.core();
    sweepCost = network.integers().sweepCost();
    best = new BestSpins(network);
    oscillators = Oscillators.wide(core, setting.kernels());
    anneal = new Anneal(network, setting.random(), setting.kernels());
    outlines = new long[core.neurons()];
    // The PEs' epochs end apart, so that one of them has always ended lately.
    steps = (long) (FIRST_STEPS * StrictMath.pow(GROWTH, (double) setting.pe() / setting.pes()));
  }

  static Optional<Strategy> suiting(Network network, Setting setting) {
    return network instanceof SpinNetwork spins
            && spins.core().neurons() >= FEWEST_NEURONS
            && spins.core().target.length <= HIGHEST_MEAN_DEGREE * (long) spins.core().neurons()
            && spins.integers().sweepCost() <= DEAREST_SWEEP
            && spins.core().isSymmetric()
        ? Optional.of(new Bifurcation(spins, setting))
        : Optional.empty();
  }

  /** Bounds its lanes and oscillators. */
  static long mostBytes(long variables, long pairs) {
    return variables < FEWEST_NEURONS ? 0 : Math.min(384 * variables, 22 * DEAREST_SWEEP);
  }

  @Override
  public Outcome work(long round, @Nullable State committed) {
    best.follow(committed);
    long counted = Rounds.sweeps(round, sweepCost);
    budget += counted * sweepCost;
    long updates = 0;
    boolean epochEnded = false;
    while (budget > 0) {
      if (isSwinging()) {
        swing();
        budget -= oscillators.stepCost();
        updates += (long) Oscillators.WIDE * core.neurons();
      } else if (!anneal.isOver()) {
        long sweeps = anneal.advance(budget);
        budget -= sweeps * sweepCost;
        updates += sweeps * Kernel.LANES * core.neurons();
      } else {
        best.mergeOwn(anneal.merged(best.clusters, 1).get(0), true);
        budget -= Kernel.LANES * (long) (core.neurons() + core.target.length);
        epochEnded = true;
        steps = (long) (GROWTH * (double) steps);
        stepsDone = 0;
      }
    }
    return best.outcome(
        new Activity(
            counted, updates, anneal.temperature(), anneal.firingRate(), anneal.lanes.kernelName()),
        epochEnded);
  }

  private boolean isSwinging() {
    return stepsDone < SWINGS * steps;
  }

  private void swing() {
    if (stepsDone % steps == 0) {
      oscillators.restart(anneal.lanes.random());
    }
    oscillators.step(stepsDone % steps, steps);
    if (++stepsDone % steps == 0) {
      for (int copy = 0; copy < Kernel.LANES / Oscillators.WIDE / SWINGS; copy++) {
        for (int p = 0; p < outlines.length; p++) {
          outlines[p] = outlines[p] << Oscillators.WIDE | oscillators.sides(p);
        }
      }
    }
    if (!isSwinging()) {
      anneal.startFrom(outlines, DEPTH, SWEEPS_PER_STEP * steps);
    }
  }

  @Override
  public long startsAfter() {
    return anneal.network.singleLaneWork();
  }

  @Override
  public Optional<Score> unaided() {
    return best.unaided();
  }

  @Override
  public void save(StateWriter out) {
    best.save(out.putLong(steps).putLong(stepsDone).putLong(budget).putLongs(outlines));
    anneal.save(out);
    if (isSwinging()) {
      oscillators.save(out);
    }
  }

  @Override
  public void load(StateReader in) {
    steps = in.getLong();
    stepsDone = in.getLong();
    budget = in.getLong();
    outlines = in.getLongs();
    best.load(in);
    anneal.load(in);
    if (isSwinging()) {
      oscillators.load(in);
    }
  }
}
