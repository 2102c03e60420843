package org.neurosa.engine.strategy.chain.rows;

import java.util.Optional;
import org.neurosa.engine.network.Network;
import org.neurosa.engine.network.RowNetwork;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;
import org.neurosa.engine.strategy.chain.Chain;
import org.neurosa.engine.strategy.chain.IndexSet;

/**
 * For any linear model of bits. It flips bits that lower the weighted excess. Where none does, the
 * broken hard rows weigh more, or with none of those the broken soft ones. Costs are soft rows
 * here.
 */
public final class WeightingWalk extends RowWalk {
  private static final int CHOICES = 16;

  /** Weights fall back a little after a number of raises, which each epoch draws anew. */
  private static final double KEPT = 0.7;

  private long patience;
  private long untilDecay;

  private WeightingWalk(RowNetwork network, Setting setting) {
    super(network, setting);
    double sum = 0;
    int count = 0;
    for (int r = 0; r < unit.length; r++) {
      sum += network.soft[r] / unit[r];
      count += network.soft[r] > 0 ? 1 : 0;
    }
    for (int r = 0; r < unit.length; r++) {
      unit[r] = network.soft[r] > 0 ? network.soft[r] * count / sum : unit[r];
    }
  }

  public static Optional<Chain> suiting(Network network, Setting setting) {
    return network instanceof RowNetwork rows
            && rows.isPseudoBoolean()
            && rows.bound.length > 0
            && !BudgetWalk.suits(rows)
            && !SwapWalk.suits(rows)
        ? Optional.of(new WeightingWalk(rows.withCostsAsRows(), setting))
        : Optional.empty();
  }

  @Override
  protected void start(boolean reheat, long work) {
    super.start(reheat, work);
    patience = (1 + unit.length / 100L) << random.nextInt(10);
    untilDecay = patience;
  }

  @Override
  double worth(int p) {
    return state.gain[p];
  }

  @Override
  void step() {
    int best = bestGaining();
    IndexSet broken = state.brokenHard.size() > 0 ? state.brokenHard : state.brokenSoft;
    if (best < 0 && broken.size() > 0) {
      raise(broken);
      if (--untilDecay <= 0) {
        decay();
      }
      best = bestRepair(broken.draw(random), 1 + random.nextInt(4));
    }
    if (best >= 0) {
      flip(best);
    }
  }

  private int bestGaining() {
    IndexSet gaining = state.gaining;
    int best = -1;
    int place = gaining.size() > CHOICES ? random.nextInt(gaining.size()) : 0;
    for (int left = Math.min(CHOICES, gaining.size()); left > 0 && gaining.size() > 0; ) {
      place = place < gaining.size() ? place : 0;
      int p = gaining.get(place);
      state.visited += 2;
      if (state.gain[p] <= 1e-9) {
        gaining.remove(p);
        left = Math.min(left, gaining.size());
      } else {
        if (state.flips - state.flippedAt[p] > 1
            && state.prefers(p, state.gain[p], best, best < 0 ? 0 : state.gain[best])) {
          best = p;
        }
        place++;
        left--;
      }
    }
    return best;
  }

  private void decay() {
    untilDecay = patience;
    for (int r = 0; r < unit.length; r++) {
      double steps = Math.rint(state.weight[r] / unit[r]) - 1;
      if (steps > 0) {
        state.addWeight(r, unit[r] * (Math.floor(KEPT * steps) - steps));
      }
    }
    state.visited += 2L * unit.length;
  }

  @Override
  protected void saveMore(StateWriter out) {
    super.saveMore(out);
    out.putLong(patience).putLong(untilDecay);
  }

  @Override
  protected void loadMore(StateReader in) {
    super.loadMore(in);
    patience = in.getLong();
    untilDecay = in.getLong();
  }
}
