package org.neurosa.engine.strategy.chain.rows;

import java.util.Arrays;
import java.util.Optional;
import org.neurosa.engine.network.Network;
import org.neurosa.engine.network.RowNetwork;
import org.neurosa.engine.network.Score;
import org.neurosa.engine.strategy.chain.Chain;
import org.neurosa.engine.strategy.chain.IndexSet;
import org.neurosa.engine.terms.Sparse;

/**
 * For models in which paying for a bit only ever helps the rows, as in covering and packing. It
 * spends just less than the best known cost, and looks for a way to spend it that breaks no row
 * (Gao and others, European Journal of Operational Research 246, 2015).
 */
public final class BudgetWalk extends RowWalk {
  private final double[] linear;
  private final double[] perCost;

  /** The bits whose flip saves something. */
  private final IndexSet paid;

  private double goal;

  private BudgetWalk(RowNetwork network, Setting setting) {
    super(network, setting);
    linear = network.costs.linear;
    perCost = Arrays.stream(linear).map(cost -> cost == 0 ? 0 : 1 / Math.abs(cost)).toArray();
    paid = new IndexSet(values.length);
  }

  public static Optional<Chain> suiting(Network network, Setting setting) {
    return network instanceof RowNetwork rows && suits(rows)
        ? Optional.of(new BudgetWalk(rows, setting))
        : Optional.empty();
  }

  /**
   * With many bits in each row and each bit in most rows, as in a knapsack, weights tell little.
   */
  static boolean suits(RowNetwork network) {
    Sparse rows = network.rows;
    boolean suits =
        network.isPseudoBoolean()
            && rows.lines() > 0
            && Arrays.stream(network.soft).allMatch(weight -> weight == 0);
    boolean clauses = true;
    for (int r = 0; suits && r < rows.lines(); r++) {
      clauses &= network.isClause(r);
      for (int k = rows.first[r]; k < rows.first[r + 1]; k++) {
        suits &= rows.value[k] * network.costs.linear[rows.index[k]] < 0;
      }
    }
    return suits && (clauses || 2L * rows.index.length < (long) rows.lines() * network.neurons());
  }

  @Override
  protected void derive() {
    super.derive();
    paid.clear();
    for (int p = 0; p < values.length; p++) {
      paid.set(p, isPaid(p));
    }
    Score best = knownScore().beats(incumbent.score()) ? knownScore() : incumbent.score();
    goal = best.isFeasible() ? best.cost() : Double.POSITIVE_INFINITY;
  }

  private boolean isPaid(int p) {
    return linear[p] * (2 * values[p] - 1) > 0;
  }

  @Override
  double worth(int p) {
    return state.gain[p] * perCost[p];
  }

  @Override
  void flip(int p) {
    super.flip(p);
    paid.set(p, isPaid(p));
  }

  @Override
  void step() {
    int bought = -1;
    if (state.brokenHard.size() > 0) {
      bought = bestRepair(state.brokenHard.draw(random), 1 + random.nextInt(3));
      if (bought >= 0) {
        flip(bought);
      }
    }
    if (state.brokenHard.size() == 0) {
      goal = Math.min(goal, state.cost());
    }
    // A feasible state is given up as soon as it is noted.
    while (paid.size() > 0
        && state.cost() >= goal - 1e-12 * Math.abs(goal)
        && goal < Double.POSITIVE_INFINITY) {
      flip(cheapest(bought));
      goal = state.brokenHard.size() == 0 ? Math.min(goal, state.cost()) : goal;
    }
    if (goal < Double.POSITIVE_INFINITY) {
      raise(state.brokenHard);
    }
  }

  /** Returns the paid bit that the rows would miss least for what it costs. */
  private int cheapest(int spared) {
    int size = paid.size();
    int best = -1;
    double most = 0;
    int place = size > 2 * SAMPLE ? random.nextInt(size) : 0;
    for (int left = Math.min(size, 2 * SAMPLE); left > 0; left--) {
      int p = paid.get(place);
      place = place + 1 == size ? 0 : place + 1;
      if (p != spared && state.prefers(p, worth(p), best, most)) {
        best = p;
        most = worth(p);
      }
    }
    state.visited += Math.min(size, 2 * SAMPLE);
    return best < 0 ? spared : best;
  }
}
