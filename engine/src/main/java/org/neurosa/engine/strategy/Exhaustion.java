package org.neurosa.engine.strategy;

import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.neurosa.engine.ising.IsingModel;
import org.neurosa.engine.ising.Spectrum;
import org.neurosa.engine.network.Network;
import org.neurosa.engine.network.RowNetwork;
import org.neurosa.engine.network.Score;
import org.neurosa.engine.network.SpinNetwork;
import org.neurosa.engine.network.State;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;
import org.neurosa.engine.terms.Odometer;

/**
 * Tries every state of a tiny network, which proves the best one optimal. Annealing has no slope to
 * follow where the optimum is a needle, as in number partitioning.
 */
final class Exhaustion implements Strategy {
  private static final int MOST_STATES = 1 << 20;

  /** In states times the network's size: a few seconds. */
  private static final long MOST_WORK = 1L << 31;

  private final Network network;
  private final long states;
  private long next;
  private State best = State.NONE;
  private Score score = Score.WORST;

  private Exhaustion(Network network, long states) {
    this.network = network;
    this.states = states;
  }

  static Optional<Strategy> suiting(Network network, Setting setting) {
    double states = Double.POSITIVE_INFINITY;
    if (network instanceof SpinNetwork spins) {
      states = Math.scalb(1.0, spins.core().neurons());
    } else if (network instanceof RowNetwork rows && rows.ranges.isComplete) {
      states =
          IntStream.range(0, rows.neurons())
              .mapToDouble(p -> (double) count(rows, p))
              .reduce(1, (a, b) -> a * b);
      states = states * (double) rows.size() > MOST_WORK ? Double.POSITIVE_INFINITY : states;
    }
    return states <= MOST_STATES
        ? Optional.of(new Exhaustion(network, (long) states))
        : Optional.empty();
  }

  private static long count(RowNetwork rows, int neuron) {
    return 1L + rows.ranges.upper[neuron] - rows.ranges.lower[neuron];
  }

  @Override
  public Outcome work(long round, @Nullable State committed) {
    Score before = score;
    long from = next;
    if (network instanceof SpinNetwork spins) {
      tryAll(spins);
    } else {
      trySome((RowNetwork) network, round);
    }
    Proof proof =
        isDone()
            ? Proof.of(score.isFeasible() ? Proof.Claim.OPTIMAL : Proof.Claim.INFEASIBLE)
            : Proof.NONE;
    return new Outcome(
        new Activity(1, next - from, 0, 0, "plain"),
        score,
        Offer.of(isDone() || score.beats(before) ? best : State.NONE, proof));
  }

  private void tryAll(SpinNetwork spins) {
    IsingModel core = spins.core();
    byte[] lowestState = new byte[core.neurons()];
    double[] lowest = {Double.POSITIVE_INFINITY};
    Spectrum.forEachState(
        core,
        (number, energy) -> {
          if (energy < lowest[0]) {
            lowest[0] = energy;
            for (int p = 0; p < lowestState.length; p++) {
              lowestState[p] = (byte) (2 * (number >> p & 1) - 1);
            }
          }
        });
    next = states;
    best = State.of(spins.reduction().expand(lowestState));
    score = Score.feasible(core.energy(lowestState));
  }

  private void trySome(RowNetwork rows, long round) {
    var odometer = new Odometer(rows.ranges.lower, rows.ranges.upper, next);
    int[] values = odometer.values();
    long stop = Math.min(states, next + 1 + Rounds.cost(round) / (20 + rows.size()));
    for (; next < stop; next++) {
      Score tried = rows.score(values);
      if (tried.beats(score)) {
        best = rows.expand(values);
        score = tried;
      }
      odometer.advance();
    }
  }

  @Override
  public boolean isOnItsWayToAProof() {
    return !isDone();
  }

  @Override
  public boolean isDone(Score known) {
    return isDone();
  }

  private boolean isDone() {
    return next == states;
  }

  @Override
  public void save(StateWriter out) {
    score.write(best.write(out.putLong(next)));
  }

  @Override
  public void load(StateReader in) {
    next = in.getLong();
    best = State.read(in);
    score = Score.read(in);
  }
}
