package org.neurosa.engine.sampling;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.neurosa.engine.annealer.RandomStream;

/**
 * Population annealing: replicas start uniform, which is exact at beta 0, and cool together. Each
 * step weighs them by their energies, and uneven weights are turned into copies. The mean weight
 * gives Z.
 */
final class Population {
  /** Copies part ways in this many steps' worth of sweeps at the last temperature. */
  private static final int FINAL_STEPS = 8;

  /** A step raises no replica's weight by more than e to this power over a typical one's. */
  private static final double LARGEST_GAIN = 2;

  private final Space space;
  private final Crew crew;
  private final RandomStream random;
  private int[][] states;
  private double[] energies;

  /** Which of the first replicas each one descends from. */
  private int[] families;

  /** Their mean is 1. */
  private final double[] weights;

  private double beta;
  private double logZ;
  private long sweeps;
  private boolean hurried;

  Population(Space space, Crew crew, int size, RandomStream random) {
    this.space = space;
    this.crew = crew;
    this.random = random;
    states =
        IntStream.range(0, size).mapToObj(i -> space.randomState(random)).toArray(int[][]::new);
    energies = new double[size];
    families = IntStream.range(0, size).toArray();
    weights = new double[size];
    Arrays.fill(weights, 1);
    move(0);
  }

  /**
   * Cools to a beta, and leaves replicas of equal weight.
   *
   * @param stride the spread of the logarithms of the weights that a step brings
   */
  void cool(double target, double stride, long sweepsPerStep) {
    double stepSeconds = 0;
    while (beta < target) {
      double before = crew.secondsSpent();
      double next = Math.min(target, Math.max(beta + step(stride), Math.nextUp(beta)));
      double left = crew.secondsLeft();
      if (left < before) {
        // With half of the time gone, the rest of the way has to fit in what is left.
        double steps = left / (stepSeconds + 1e-9) - FINAL_STEPS;
        double needed = steps <= 1 ? target : beta + (target - beta) / steps;
        hurried |= needed > next;
        next = Math.max(next, needed);
      }
      reweigh(next);
      if (beta < target) {
        if (Arrays.stream(weights).map(weight -> weight * weight).sum() > 2.0 * weights.length) {
          resample();
        }
        move(sweepsPerStep);
      }
      stepSeconds = crew.secondsSpent() - before;
    }
    resample();
    for (int step = 0; step < FINAL_STEPS; step++) {
      move(sweepsPerStep);
    }
    for (int[] state : states) {
      space.reflect(state, random);
    }
  }

  private double step(double stride) {
    double lowest = Arrays.stream(energies).min().orElseThrow();
    double mean = 0;
    double squares = 0;
    for (int i = 0; i < energies.length; i++) {
      double excess = energies[i] - lowest;
      mean += weights[i] * excess / energies.length;
      squares += weights[i] * excess * excess / energies.length;
    }
    return Math.min(stride / Math.sqrt(Math.max(0, squares - mean * mean)), LARGEST_GAIN / mean);
  }

  private void reweigh(double next) {
    double rise = next - beta;
    double lowest =
        IntStream.range(0, weights.length)
            .filter(i -> weights[i] > 0)
            .mapToDouble(i -> energies[i])
            .min()
            .orElseThrow();
    Arrays.setAll(
        weights, i -> weights[i] * StrictMath.exp(-rise * Math.max(0, energies[i] - lowest)));
    double mean = Arrays.stream(weights).sum() / weights.length;
    Arrays.setAll(weights, i -> weights[i] / mean);
    logZ += StrictMath.log(mean) - rise * lowest;
    beta = next;
  }

  /** Deals copies out in proportion to the weights, to places in a random order. */
  private void resample() {
    int size = states.length;
    int[] places = random.permutation(size);
    int[] parents = new int[size];
    double reach = weights[0] - random.nextDouble();
    for (int child = 0, parent = 0; child < size; child++) {
      while (reach <= child && parent < size - 1) {
        reach += weights[++parent];
      }
      parents[places[child]] = parent;
    }
    // A move makes new arrays, so until then copies can share one.
    states = Arrays.stream(parents).mapToObj(parent -> states[parent]).toArray(int[][]::new);
    energies = Arrays.stream(parents).mapToDouble(parent -> energies[parent]).toArray();
    families = Arrays.stream(parents).map(parent -> families[parent]).toArray();
    Arrays.fill(weights, 1);
  }

  private void move(long count) {
    long seed = random.nextLong();
    if (count > 0 && crew.secondsLeft() <= 0) {
      hurried = true;
      Arrays.setAll(states, i -> states[i].clone());
      return;
    }
    crew.forEachBlock(
        Crew.blocks(states.length),
        (chains, block) -> {
          int from = block * Chains.LANES;
          int lanes = Math.min(Chains.LANES, states.length - from);
          var own = RandomStream.of(seed, block);
          chains.load(Arrays.copyOfRange(states, from, from + lanes));
          for (long sweep = count; sweep > 0 && crew.secondsLeft() > 0; sweep--) {
            // Metropolis's rule moves faster, and Gibbs's keeps ties from flipping in step.
            chains.sweep(beta, sweep % 2 == 1, own);
          }
          System.arraycopy(chains.states(), 0, states, from, lanes);
          System.arraycopy(chains.energies(), 0, energies, from, lanes);
        });
    sweeps += count;
    hurried |= count > 0 && crew.secondsLeft() <= 0;
  }

  int[] state(int replica) {
    return states[replica];
  }

  /** Returns the logarithm of the mean weight of a state, where the one that is all 0 weighs 1. */
  double logMeanWeight() {
    return logZ;
  }

  long sweeps() {
    return sweeps;
  }

  /** Returns whether a lack of time has changed the course. */
  boolean wasHurried() {
    return hurried;
  }

  Kinship kinship() {
    return Kinship.of(space, states, energies, families, random);
  }
}
