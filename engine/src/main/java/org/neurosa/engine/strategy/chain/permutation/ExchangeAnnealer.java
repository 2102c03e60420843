package org.neurosa.engine.strategy.chain.permutation;

import java.util.Optional;
import org.neurosa.engine.annealer.RandomStream;
import org.neurosa.engine.network.Network;
import org.neurosa.engine.network.PermutationNetwork;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;
import org.neurosa.engine.strategy.chain.Chain;

/** Anneals a permutation: each pair of facilities in turn may exchange places. */
public final class ExchangeAnnealer extends ExchangeChain {
  private int next;

  private ExchangeAnnealer(PermutationNetwork network, Setting setting) {
    super(network, setting);
  }

  public static Optional<Chain> suiting(Network network, Setting setting) {
    return network instanceof PermutationNetwork permutation
        ? Optional.of(new ExchangeAnnealer(permutation, setting))
        : Optional.empty();
  }

  @Override
  public boolean anneals() {
    return true;
  }

  @Override
  protected void start(boolean reheat, long work) {
    if (reheat) {
      moveToKnown();
    } else {
      shuffle();
    }
  }

  @Override
  protected void move(double temperature) {
    double highest = RandomStream.HIGHEST_THRESHOLD * temperature;
    while (budget > 0 && n > 1) {
      next = next % (n - 1) + 1;
      int i = next;
      for (int j = 0; j < i; j++) {
        double change = change(i, j);
        // An exchange that changes nothing would cost as much work as any other.
        if (change <= highest
            && (change == 0
                ? random.nextInt(n) == 0
                : change < temperature * random.nextThreshold())) {
          exchange(i, j);
        }
      }
      proposals += i;
      budget -= 10 + 2L * i;
    }
  }

  @Override
  protected void saveMore(StateWriter out) {
    out.putInt(next);
  }

  @Override
  protected void loadMore(StateReader in) {
    next = in.getInt();
  }
}
