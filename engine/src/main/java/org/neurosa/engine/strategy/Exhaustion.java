package org.neurosa.engine.strategy;

import java.util.Optional;
import java.util.stream.IntStream;
import org.neurosa.engine.ising.IsingModel;
import org.neurosa.engine.ising.Spins;
import org.neurosa.engine.network.Network;
import org.neurosa.engine.network.RowNetwork;
import org.neurosa.engine.network.Score;
import org.neurosa.engine.network.SpinNetwork;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;
import org.neurosa.engine.storage.Stateful;

/**
 * Tries every state of a tiny network, beside the search. Annealing has no slope to follow where
 * the optimum is a needle, as in number partitioning. Each PE takes its share of the states.
 */
public final class Exhaustion implements Stateful {
  private static final int MOST_STATES = 1 << 20;

  /** In states times the network's size: a few seconds. */
  private static final long MOST_WORK = 1L << 31;

  /** As good as this many anneals in a row that end at the same score. */
  private static final int CERTAIN = 100;

  private final Network network;
  private final long end;
  private long next;

  private record Found(int[] state, Score score) {}

  private Exhaustion(Network network, long states, int pe, int pes) {
    this.network = network;
    // Equal shares end in the same round, so no PE is certain before all are.
    long share = (states + pes - 1) / pes;
    next = Math.min(pe * share, states - share);
    end = next + share;
  }

  public static Optional<Exhaustion> suiting(Network network, int pe, int pes) {
    double states = Double.POSITIVE_INFINITY;
    if (network instanceof SpinNetwork spins) {
      states = Math.scalb(1.0, spins.core().neurons());
    } else if (network instanceof RowNetwork rows) {
      states =
          IntStream.range(0, rows.neurons())
              .mapToDouble(p -> (double) count(rows, p))
              .reduce(1, (a, b) -> a * b);
      states = states * (double) rows.size() > MOST_WORK ? Double.POSITIVE_INFINITY : states;
    }
    return states <= MOST_STATES
        ? Optional.of(new Exhaustion(network, (long) states, pe, pes))
        : Optional.empty();
  }

  private static long count(RowNetwork rows, int neuron) {
    return 1L + rows.ranges.upper[neuron] - rows.ranges.lower[neuron];
  }

  /** Goes on for a round, and adds to the search's offer what it finds. */
  public Offer improve(long round, Strategy.Outcome searched) {
    Offer offer = searched.offer();
    int[] best = offer.best();
    if (next < end) {
      Found found =
          network instanceof SpinNetwork spins ? all(spins) : some((RowNetwork) network, round);
      if (found.score.beats(searched.score())) {
        best = found.state;
      }
    }
    return new Offer(
        offer.epochEnded(), next < end ? 0 : CERTAIN, best, offer.pooled(), offer.reached());
  }

  /** Walks a Gray code, in which each state is one flip from the last. That takes milliseconds. */
  private Found all(SpinNetwork spins) {
    IsingModel core = spins.core();
    byte[] state =
        Spins.of(
            IntStream.range(0, core.neurons())
                .map(p -> (int) ((next ^ next >> 1) >> p & 1))
                .toArray());
    byte[] best = state.clone();
    double energy = 0;
    double lowest = 0;
    while (++next < end) {
      int p = Long.numberOfTrailingZeros(next);
      energy -= 2 * state[p] * core.localField(p, state);
      Spins.flip(state, p);
      if (energy < lowest) {
        lowest = energy;
        System.arraycopy(state, 0, best, 0, state.length);
      }
    }
    return new Found(spins.reduction().expand(best), Score.feasible(core.energy(best)));
  }

  private Found some(RowNetwork rows, long round) {
    int[] values = new int[rows.neurons()];
    long rest = next;
    for (int p = 0; p < values.length; p++) {
      values[p] = rows.ranges.lower[p] + (int) (rest % count(rows, p));
      rest /= count(rows, p);
    }
    var best = new Found(values.clone(), Score.WORST);
    // The first rounds are short for the sake of a quick answer, which this must not hold up.
    long stop = Math.min(end, next + 1 + 2 * Rounds.cost(round) / (20 + rows.size()));
    for (; next < stop; next++) {
      Score score = rows.score(values);
      if (score.beats(best.score)) {
        best = new Found(values.clone(), score);
      }
      for (int p = 0; p < values.length && values[p]++ == rows.ranges.upper[p]; p++) {
        values[p] = rows.ranges.lower[p];
      }
    }
    return new Found(rows.expand(best.state), best.score);
  }

  @Override
  public void save(StateWriter out) {
    out.putLong(next);
  }

  @Override
  public void load(StateReader in) {
    next = in.getLong();
  }
}
