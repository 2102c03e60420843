package org.neurosa.engine.strategy.chain.rows;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.neurosa.engine.network.Network;
import org.neurosa.engine.network.RowNetwork;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;
import org.neurosa.engine.strategy.chain.Chain;
import org.neurosa.engine.strategy.chain.IndexSet;
import org.neurosa.engine.terms.Sparse;

/**
 * For clauses that all weigh the same. It picks a false one, and flips one of its bits: the fewer
 * clauses that breaks, the likelier (Balint and Schöning, SAT 2012).
 */
public final class ClauseWalk extends Chain {
  /** Each clause that a flip breaks divides its chance by this, for clauses of 4, 5, 6 and more. */
  private static final double[] BASES = {2.85, 3.7, 5.1, 5.4};

  private static final int MOST_BREAKS = 63;

  private final RowNetwork network;
  private final Sparse rows;

  /** Line {@code 2·bit + value} lists the clauses that this value of the bit makes true. */
  private final Sparse servedBy;

  private final int[] trueLiterals;
  private final IndexSet broken;
  private final double[] chances = new double[MOST_BREAKS + 1];
  private final double[] summed;
  private boolean started;

  private ClauseWalk(RowNetwork network, Setting setting) {
    super(network, setting);
    this.network = network;
    rows = network.rows;
    servedBy =
        Sparse.of(
            2 * values.length,
            entries -> {
              for (int r = 0; r < rows.lines(); r++) {
                for (int k = rows.first[r]; k < rows.first[r + 1]; k++) {
                  entries.accept(2 * rows.index[k] + (rows.value[k] < 0 ? 1 : 0), r, 0);
                }
              }
            });
    trueLiterals = new int[rows.lines()];
    broken = new IndexSet(rows.lines());
    summed = new double[IntStream.range(0, rows.lines()).map(rows::length).max().orElse(0)];
    int length = (int) Math.round((double) rows.index.length / rows.lines());
    Arrays.setAll(
        chances,
        breaks ->
            length <= 3
                ? StrictMath.pow(0.9 + breaks, -2.06)
                : StrictMath.pow(BASES[Math.min(length, 7) - 4], -breaks));
  }

  public static Optional<Chain> suiting(Network network, Setting setting) {
    if (network instanceof RowNetwork given && given.isPseudoBoolean() && given.bound.length > 0) {
      RowNetwork clauses = given.withCostsAsRows();
      if (IntStream.range(0, clauses.bound.length)
          .allMatch(r -> clauses.isClause(r) && clauses.soft[r] == clauses.soft[0])) {
        return Optional.of(new ClauseWalk(clauses, setting));
      }
    }
    return Optional.empty();
  }

  @Override
  public long sweepCost() {
    return super.sweepCost() + 4L * rows.index.length;
  }

  @Override
  protected void start(boolean reheat, long work) {
    if (!started) {
      Arrays.setAll(values, p -> random.nextInt(2));
    }
    started = true;
  }

  @Override
  protected void derive() {
    broken.clear();
    Arrays.fill(trueLiterals, 0);
    for (int p = 0; p < values.length; p++) {
      for (int r : servedBy.indices(2 * p + values[p])) {
        trueLiterals[r]++;
      }
    }
    for (int r = 0; r < trueLiterals.length; r++) {
      broken.set(r, trueLiterals[r] == 0);
    }
    report();
  }

  private void report() {
    double weight = network.soft[0];
    incumbent.reached(
        weight > 0 ? 0 : broken.size(), network.costs.offset + weight * broken.size(), values);
  }

  @Override
  protected void move(double temperature) {
    while (budget > 0) {
      // With no clause false, any flip leads on to other solutions.
      flip(broken.size() == 0 ? random.nextInt(values.length) : choose(broken.draw(random)));
      proposals++;
      spikes++;
      report();
    }
  }

  private int choose(int clause) {
    int first = rows.first[clause];
    int length = rows.length(clause);
    double sum = 0;
    for (int i = 0; i < length; i++) {
      int p = rows.index[first + i];
      int line = 2 * p + values[p];
      int breaks = 0;
      for (int k = servedBy.first[line], end = servedBy.first[line + 1]; k < end; k++) {
        breaks += (trueLiterals[servedBy.index[k]] - 2) >>> 31;
      }
      budget -= 8 + servedBy.length(line);
      sum += chances[Math.min(breaks, MOST_BREAKS)];
      summed[i] = sum;
    }
    double drawn = sum * random.nextDouble();
    int chosen = 0;
    while (chosen < length - 1 && summed[chosen] <= drawn) {
      chosen++;
    }
    return rows.index[first + chosen];
  }

  private void flip(int p) {
    int line = 2 * p + values[p];
    for (int k = servedBy.first[line], end = servedBy.first[line + 1]; k < end; k++) {
      if (--trueLiterals[servedBy.index[k]] == 0) {
        broken.add(servedBy.index[k]);
      }
    }
    for (int k = servedBy.first[line ^ 1], end = servedBy.first[(line ^ 1) + 1]; k < end; k++) {
      if (trueLiterals[servedBy.index[k]]++ == 0) {
        broken.remove(servedBy.index[k]);
      }
    }
    budget -= 40 + 2L * (servedBy.length(line) + servedBy.length(line ^ 1));
    values[p] ^= 1;
    incumbent.moved(p);
  }

  @Override
  protected void saveMore(StateWriter out) {
    out.putBoolean(started);
  }

  @Override
  protected void loadMore(StateReader in) {
    started = in.getBoolean();
  }
}
