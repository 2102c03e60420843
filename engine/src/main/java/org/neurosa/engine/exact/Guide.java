package org.neurosa.engine.exact;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.neurosa.engine.annealer.RandomStream;
import org.neurosa.engine.network.State;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;
import org.neurosa.engine.storage.Stateful;
import org.neurosa.engine.terms.Sparse;

/** What tells a promising region from another: the linear relaxation, and earlier good states. */
final class Guide implements Stateful {
  private static final int EARLIER = 6;

  private final double[] roomBelow;
  private final double[] roomAbove;
  private final List<double[]> earlier = new ArrayList<>();
  private double[] relaxed = new double[0];
  private double[] reducedCosts;
  private double[] dived = new double[0];

  /** Takes rough reduced costs, for the time until the relaxation is solved. */
  Guide(Incidence model, double[] reducedCosts) {

    this.reducedCosts = reducedCosts;
    Sparse rows = model.rows;
    roomBelow = new double[rows.lines()];
    roomAbove = new double[rows.lines()];
    for (int r = 0; r < rows.lines(); r++) {
      roomBelow[r] = -model.problem.rows().get(r).lower();
      roomAbove[r] = model.problem.rows().get(r).upper();
      for (int k = rows.first[r]; k < rows.first[r + 1]; k++) {
        double low = rows.value[k] * model.bounds.lower[rows.index[k]];
        double high = rows.value[k] * model.bounds.upper[rows.index[k]];
        roomBelow[r] += Math.max(low, high);
        roomAbove[r] -= Math.min(low, high);
      }
    }
  }

  /** Returns how far each row's highest load lies above its lower bound. */
  double[] roomBelow() {
    return roomBelow;
  }

  /** Returns how far each row's lowest load lies below its upper bound. */
  double[] roomAbove() {
    return roomAbove;
  }

  /** Returns the relaxation's values, or none. */
  double[] relaxed() {
    return relaxed;
  }

  /** Returns earlier good states, the latest last. */
  List<double[]> earlier() {
    return earlier;
  }

  void setRelaxation(double[] values, double[] costs) {
    relaxed = values;
    reducedCosts = costs;
  }

  /** Returns where the dive has ended, until a region around that has been tried; or none. */
  double[] dived() {
    return dived;
  }

  void setDived(double[] values) {
    dived = values;
  }

  void remember(double[] values) {
    earlier.add(values);
    if (earlier.size() > EARLIER) {
      // Dropping one from the middle keeps states that differ by much.
      earlier.remove(Math.floorMod(Arrays.hashCode(values), EARLIER));
    }
  }

  /** Returns what the relaxation holds against moving a variable. */
  double doubt(int v) {
    return Math.abs(reducedCosts[v]);
  }

  /** Draws so many of some variables, mostly those with the least doubt. */
  IntStream cheapest(int[] variables, int count, RandomStream random) {
    if (count >= variables.length) {
      return Arrays.stream(variables);
    }
    double noise =
        1e-9
            + random.nextDouble()
                * random.nextDouble()
                * Arrays.stream(variables).mapToDouble(this::doubt).average().orElse(0)
                * count
                / variables.length;
    // The bits of a positive float sort as the float does.
    return Arrays.stream(variables)
        .mapToLong(
            v ->
                (long)
                            Float.floatToIntBits(
                                (float)
                                    ((doubt(v) + 4 * noise * random.nextDouble())
                                        * (1 + random.nextDouble())))
                        << Integer.SIZE
                    | v)
        .sorted()
        .limit(Math.max(0, count))
        .mapToInt(key -> (int) key);
  }

  @Override
  public void save(StateWriter out) {
    out.putDoubles(relaxed).putDoubles(dived).putDoubles(reducedCosts).putInt(earlier.size());
    earlier.forEach(values -> State.of(values).write(out));
  }

  @Override
  public void load(StateReader in) {
    relaxed = in.getDoubles();
    dived = in.getDoubles();
    reducedCosts = in.getDoubles();
    for (int left = in.getInt(); left > 0; left--) {
      earlier.add(State.read(in).numbers());
    }
  }
}
