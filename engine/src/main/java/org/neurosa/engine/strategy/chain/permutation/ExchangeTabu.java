package org.neurosa.engine.strategy.chain.permutation;

import java.util.Optional;
import org.neurosa.engine.network.Network;
import org.neurosa.engine.network.PermutationNetwork;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;
import org.neurosa.engine.strategy.chain.Chain;

/**
 * Always makes the best exchange that does not put both facilities back where they lately were. Now
 * and then it returns to the best state of the stretch behind it, and shakes that.
 */
public final class ExchangeTabu extends ExchangeChain {
  /**
   * In facilities: the longest bar, the steps without a gain that end a stretch, and the exchanges
   * of a shake.
   */
  private static final double TENURE = 0.3;

  private static final double STRETCH = 20;
  private static final double SHAKE = 0.2;

  /** The step before which each facility may not return to each place. */
  private long[] barredUntil;

  private long steps;
  private long stretchEnd;
  private int[] stretchBest;
  private double stretchCost;

  private ExchangeTabu(PermutationNetwork network, Setting setting) {
    super(network, setting);
    barredUntil = new long[n * n];
    stretchBest = new int[n];
  }

  public static Optional<Chain> suiting(Network network, Setting setting) {
    return network instanceof PermutationNetwork permutation && permutation.neurons() > 3
        ? Optional.of(new ExchangeTabu(permutation, setting))
        : Optional.empty();
  }

  @Override
  protected void start(boolean reheat, long work) {
    if (reheat || steps == 0) {
      moveToKnown();
      stretchCost = Double.POSITIVE_INFINITY;
    }
  }

  @Override
  protected void move(double temperature) {
    while (budget > 0) {
      step();
      if (cost < stretchCost) {
        stretchCost = cost;
        stretchEnd = steps + (long) (STRETCH * n);
        System.arraycopy(values, 0, stretchBest, 0, n);
      } else if (steps >= stretchEnd) {
        shake();
      }
    }
  }

  private void step() {
    steps++;
    double record = stretchCost - cost;
    double lowest = Double.POSITIVE_INFINITY;
    int first = 0;
    int second = 1;
    for (int i = 1; i < n; i++) {
      double[] line = potential[i];
      double[] between = mutual[i];
      double bound = lowest + own[i];
      for (int j = 0; j < i; j++) {
        if (line[j] + potential[j][i] + between[j] - own[j] < bound) {
          double change = change(i, j);
          if (change != 0
              && (change < record
                  || barredUntil[i * n + values[j]] < steps
                  || barredUntil[j * n + values[i]] < steps)) {
            lowest = change;
            bound = lowest + own[i];
            first = i;
            second = j;
          }
        }
      }
    }
    proposals += n * (n - 1L) / 2;
    budget -= 10L * n + n * (long) n / 2;
    bar(first);
    bar(second);
    exchange(first, second);
  }

  private void bar(int facility) {
    barredUntil[facility * n + values[facility]] =
        steps + 2 + random.nextInt(3 + (int) (TENURE * n));
  }

  private void shake() {
    for (int left = 2 + (int) (SHAKE * n); left > 0; left--) {
      int i = random.nextInt(n);
      int j = random.nextInt(n);
      int place = stretchBest[i];
      stretchBest[i] = stretchBest[j];
      stretchBest[j] = place;
    }
    System.arraycopy(stretchBest, 0, values, 0, n);
    stretchCost = Double.POSITIVE_INFINITY;
    budget -= derivingCost();
    resume();
  }

  @Override
  protected void saveMore(StateWriter out) {
    out.putLongs(barredUntil)
        .putLong(steps)
        .putLong(stretchEnd)
        .putInts(stretchBest)
        .putDouble(stretchCost);
  }

  @Override
  protected void loadMore(StateReader in) {
    barredUntil = in.getLongs();
    steps = in.getLong();
    stretchEnd = in.getLong();
    stretchBest = in.getInts();
    stretchCost = in.getDouble();
  }
}
