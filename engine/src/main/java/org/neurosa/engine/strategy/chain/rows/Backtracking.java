package org.neurosa.engine.strategy.chain.rows;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.neurosa.engine.network.Network;
import org.neurosa.engine.network.RowNetwork;
import org.neurosa.engine.network.Score;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;
import org.neurosa.engine.strategy.chain.Chain;
import org.neurosa.engine.terms.Sparse;

/**
 * Looks for a first feasible state of a model of integers, where so few exist that no walk comes
 * near one, as in a puzzle. It mends the broken row with the fewest ways out, follows what that
 * forces, and takes the choice back at a dead end. Rows that end many tries go first.
 */
public final class Backtracking extends Chain {
  /**
   * A choice looks at this many rows from the first broken one, since a model's rows mostly lie
   * near those that they share variables with.
   */
  private static final int WINDOW = 512;

  private final RowNetwork network;
  private final Propagation ranges;
  private final List<Choice> choices = new ArrayList<>();

  /** The dead ends that each row has lately caused. */
  private double[] failures;

  /** The row that cannot hold after the choices, or −1. */
  private int failed;

  /**
   * That a neuron is at least a value, or with {@code rises} false that it is less.
   *
   * @param last whether the other way has been tried
   * @param row where the search for a broken row had come to
   * @param changes those that came before it
   */
  private record Choice(int neuron, int value, boolean rises, boolean last, int row, int changes) {}

  private Backtracking(RowNetwork network, Setting setting) {
    super(network, setting);
    this.network = network;
    ranges = new Propagation(network, values);
    failures = new double[network.bound.length];
  }

  public static Optional<Chain> suiting(Network network, Setting setting) {
    return network instanceof RowNetwork rows
            && rows.costs.products.lines() == 0
            && Arrays.stream(rows.ranges.unit).allMatch(unit -> unit == 1)
            && Arrays.stream(rows.soft).anyMatch(weight -> weight == 0)
        ? Optional.of(new Backtracking(rows, setting))
        : Optional.empty();
  }

  @Override
  public boolean onlySeeksFeasibility() {
    return true;
  }

  @Override
  public long sweepCost() {
    return super.sweepCost() + 4L * network.rows.index.length;
  }

  @Override
  protected void start(boolean reheat, long work) {
    choices.clear();
    Arrays.setAll(failures, r -> failures[r] / 2);
  }

  @Override
  protected void derive() {
    List<Choice> made = List.copyOf(choices);
    choices.clear();
    ranges.reset();
    failed = ranges.propagate();
    for (int i = 0; i < made.size() && failed < 0; i++) {
      Choice choice = made.get(i);
      // A propagation that was cut short may have ended otherwise than before.
      if (choice.value > ranges.lower[choice.neuron]
          && choice.value <= ranges.upper[choice.neuron]) {
        choose(choice.neuron, choice.value, choice.rises, choice.last, choice.row);
      }
    }
    ranges.visited = 0;
  }

  private void choose(int p, int value, boolean rises, boolean last, int row) {
    choices.add(new Choice(p, value, rises, last, row, ranges.changes()));
    ranges.narrow(p, rises ? value : ranges.lower[p], rises ? ranges.upper[p] : value - 1);
    failed = ranges.propagate();
  }

  @Override
  protected void move(double temperature) {
    while (budget > 0) {
      proposals++;
      // Once there is nothing left to try, it rests until the next epoch.
      boolean goesOn = failed < 0 ? descend() : retreat();
      budget = goesOn ? budget - 30 - 3 * ranges.visited : 0;
      ranges.visited = 0;
    }
  }

  private boolean retreat() {
    failures[failed]++;
    int last = choices.size() - 1;
    while (last >= 0 && choices.get(last).last) {
      last--;
    }
    if (last >= 0) {
      Choice choice = choices.get(last);
      choices.subList(last, choices.size()).clear();
      ranges.undo(choice.changes);
      choose(choice.neuron, choice.value, !choice.rises, true, choice.row);
    }
    return last >= 0;
  }

  private boolean descend() {
    int count = failures.length;
    int from = choices.isEmpty() ? random.nextInt(count) : choices.get(choices.size() - 1).row;
    int first = -1;
    int row = -1;
    double fewest = Double.POSITIVE_INFINITY;
    for (int i = 0, end = count; i < end; i++, ranges.visited++) {
      int r = from + i < count ? from + i : from + i - count;
      if (ranges.excess(r) > 0) {
        end = first < 0 ? Math.min(count, i + WINDOW) : end;
        first = first < 0 ? r : first;
        double ways = ranges.open[r] / (1 + failures[r]);
        row = ways < fewest ? r : row;
        fewest = Math.min(fewest, ways);
      }
    }
    if (row < 0) {
      Score score = network.score(values);
      incumbent.movedAll();
      incumbent.reached(score.violation(), score.cost(), values);
      return false;
    }
    mend(row, first);
    return true;
  }

  /** Moves one of a row's neurons, mostly a cheap one, as far as the row needs. */
  private void mend(int row, int firstBroken) {
    Sparse rows = network.rows;
    int best = -1;
    double lowest = Double.POSITIVE_INFINITY;
    for (int k = rows.first[row]; k < rows.first[row + 1]; k++, ranges.visited++) {
      int p = rows.index[k];
      if (values[p] != (rows.value[k] < 0 ? ranges.upper[p] : ranges.lower[p])) {
        double cost =
            (Math.max(0, -network.costs.linear[p] / rows.value[k]) + network.temperatures().cold())
                * random.nextThreshold();
        best = best < 0 || cost < lowest ? k : best;
        lowest = Math.min(lowest, cost);
      }
    }
    if (best < 0) {
      // Only rounding in the running sums can leave a broken row with no way out unnoticed.
      failed = row;
      return;
    }
    int p = rows.index[best];
    boolean rises = rows.value[best] < 0;
    int steps =
        (int)
            Math.min(
                Math.ceil(ranges.excess(row) / Math.abs(rows.value[best])),
                rises ? ranges.upper[p] - values[p] : values[p] - ranges.lower[p]);
    spikes++;
    choose(p, rises ? values[p] + steps : values[p] - steps + 1, rises, false, firstBroken);
  }

  @Override
  protected void saveMore(StateWriter out) {
    out.putDoubles(failures).putInt(choices.size());
    choices.forEach(
        choice ->
            out.putInt(choice.neuron)
                .putInt(choice.value)
                .putBoolean(choice.rises)
                .putBoolean(choice.last)
                .putInt(choice.row));
  }

  @Override
  protected void loadMore(StateReader in) {
    failures = in.getDoubles();
    for (int left = in.getInt(); left > 0; left--) {
      choices.add(
          new Choice(in.getInt(), in.getInt(), in.getBoolean(), in.getBoolean(), in.getInt(), 0));
    }
  }
}
