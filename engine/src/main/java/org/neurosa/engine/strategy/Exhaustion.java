package org.neurosa.engine.strategy;

import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.neurosa.engine.ising.IsingModel;
import org.neurosa.engine.ising.Spins;
import org.neurosa.engine.network.Network;
import org.neurosa.engine.network.RowNetwork;
import org.neurosa.engine.network.Score;
import org.neurosa.engine.network.SpinNetwork;
import org.neurosa.engine.network.State;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;
import org.neurosa.engine.terms.Sum;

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

  /**
   * Follows a Gray code, in which each state is one flip from the last. That takes milliseconds.
   */
  private void tryAll(SpinNetwork spins) {
    IsingModel core = spins.core();
    byte[] state = Spins.allOff(core.neurons());
    byte[] lowestState = state.clone();
    var energy = new Sum(0);
    double lowest = 0;
    while (++next < states) {
      int p = Long.numberOfTrailingZeros(next);
      energy.add(-2 * state[p] * core.localField(p, state));
      Spins.flip(state, p);
      if (energy.value() < lowest) {
        lowest = energy.value();
        System.arraycopy(state, 0, lowestState, 0, state.length);
      }
    }
    best = State.of(spins.reduction().expand(lowestState));
    score = Score.feasible(core.energy(lowestState));
  }

  private void trySome(RowNetwork rows, long round) {
    int[] values = new int[rows.neurons()];
    long rest = next;
    for (int p = 0; p < values.length; p++) {
      values[p] = rows.ranges.lower[p] + (int) (rest % count(rows, p));
      rest /= count(rows, p);
    }
    long stop = Math.min(states, next + 1 + Rounds.cost(round) / (20 + rows.size()));
    for (; next < stop; next++) {
      Score tried = rows.score(values);
      if (tried.beats(score)) {
        best = rows.expand(values);
        score = tried;
      }
      for (int p = 0; p < values.length && values[p]++ == rows.ranges.upper[p]; p++) {
        values[p] = rows.ranges.lower[p];
      }
    }
  }

  @Override
  public boolean isOnItsWayToAProof() {
    return !isDone();
  }

  @Override
  public boolean isDone() {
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
