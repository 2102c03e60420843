package org.neurosa.engine.exact;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.neurosa.engine.annealer.RandomStream;
import org.neurosa.engine.terms.Sparse;

/**
 * Takes some variables out of use, and finds those that could take their place. In a model of
 * assignments nearly all variables are 0, and nearly all of those are ruled out by the few that
 * stay in use, so a region of this kind holds far more choice than its size suggests.
 */
final class Ruin {
  /** Each variable that is taken out comes with up to so many others, as each region draws. */
  private static final int[] SUCCESSORS = {3, 6, 12, 24};

  private static final int LOOKS = 6;
  private static final int MOST_LOOKS = 512;

  private final Incidence model;
  private final Guide guide;
  private final double[] values;
  private final RandomStream random;
  private final BitSet taken = new BitSet();
  private final List<Integer> order = new ArrayList<>();
  private final Map<Integer, int[]> usedIn = new HashMap<>();

  Ruin(Incidence model, Guide guide, double[] values, RandomStream random) {
    this.model = model;
    this.guide = guide;
    this.values = values;
    this.random = random;
  }

  /** Returns up to {@code size} integers. It begins among {@code seeds}, if there are any. */
  IntStream choose(Neighbourhood.Kind kind, int size, int[] seeds) {
    int[] used = Arrays.stream(model.integers).filter(this::isUsed).toArray();
    int wanted =
        Math.min(
            used.length, Math.max(2, size / (1 + SUCCESSORS[random.nextInt(SUCCESSORS.length)])));
    Arrays.stream(seeds).filter(this::isUsed).limit(wanted).forEach(this::take);
    for (int tries = 0, idle = 0; order.size() < wanted && tries < 20 * wanted; tries++) {
      int before = order.size();
      if (seeds.length > 0 && tries % 4 == 0) {
        takeFrom(model.anyRowOf(seeds[random.nextInt(seeds.length)], random), kind, wanted);
      } else if (kind == Neighbourhood.Kind.SCATTERED || order.isEmpty() || idle > 10) {
        take(used[random.nextInt(used.length)]);
      } else {
        int from = order.get(random.nextInt(order.size()));
        int r = model.anyRowOf(from, random);
        boolean direct = kind == Neighbourhood.Kind.EMPTIED_ROWS && order.size() == 1;
        takeFrom(
            r < 0 || direct || random.nextInt(3) == 0 ? r : model.anyRowOf(cheapIn(r), random),
            kind,
            wanted);
      }
      idle = order.size() > before ? 0 : idle + 1;
    }
    var rows = new BitSet();
    IntStream.concat(taken.stream(), Arrays.stream(seeds))
        .forEach(v -> Arrays.stream(model.columns.indices(v)).forEach(rows::set));
    return IntStream.concat(
        taken.stream(), guide.cheapest(successors(rows, used), size - order.size(), random));
  }

  private boolean isUsed(int v) {
    return values[v] != model.rest(v) && model.whole.get(v) && !model.bounds.isFixed(v);
  }

  private void take(int v) {
    if (!taken.get(v)) {
      taken.set(v);
      order.add(v);
    }
  }

  /** Draws a variable of a row, the likelier the cheaper it is to use. */
  private int cheapIn(int r) {
    int best = -1;
    for (int look = Math.max(LOOKS, Math.min(MOST_LOOKS, model.rows.length(r) / LOOKS));
        look > 0;
        look--) {
      int v = model.rows.index[model.rows.first[r] + random.nextInt(model.rows.length(r))];
      best = best < 0 || guide.doubt(v) < guide.doubt(best) ? v : best;
    }
    return best;
  }

  private void takeFrom(int r, Neighbourhood.Kind kind, int wanted) {
    int[] used =
        r < 0
            ? new int[0]
            : usedIn.computeIfAbsent(
                r, row -> Arrays.stream(model.rows.indices(row)).filter(this::isUsed).toArray());
    if (kind == Neighbourhood.Kind.EMPTIED_ROWS && used.length <= wanted) {
      Arrays.stream(used).forEach(this::take);
    } else if (used.length > 0) {
      take(used[random.nextInt(used.length)]);
    }
  }

  /**
   * Returns the unused integers of some rows that could rise by 1 beside the variables that stay in
   * use.
   */
  private int[] successors(BitSet rows, int[] used) {
    double[] below = guide.roomBelow().clone();
    double[] above = guide.roomAbove().clone();
    Sparse columns = model.columns;
    for (int v : used) {
      for (int k = columns.first[v]; !taken.get(v) && k < columns.first[v + 1]; k++) {
        double weight = columns.value[k];
        above[columns.index[k]] -=
            weight * (values[v] - (weight > 0 ? model.bounds.lower[v] : model.bounds.upper[v]));
        below[columns.index[k]] +=
            weight * (values[v] - (weight > 0 ? model.bounds.upper[v] : model.bounds.lower[v]));
      }
    }
    var near = new BitSet();
    rows.stream().forEach(r -> Arrays.stream(model.rows.indices(r)).forEach(near::set));
    near.and(model.whole);
    return near.stream().filter(v -> !isUsed(v) && fits(v, below, above)).toArray();
  }

  /** A row that is broken already, or whose room is not a number, rules nothing out. */
  private boolean fits(int v, double[] below, double[] above) {
    Sparse columns = model.columns;
    for (int k = columns.first[v]; k < columns.first[v + 1]; k++) {
      double room = columns.value[k] > 0 ? above[columns.index[k]] : below[columns.index[k]];
      if (room >= 0 && room < Math.abs(columns.value[k]) * (1 - 1e-9)) {
        return false;
      }
    }
    return true;
  }
}
