package org.neurosa.engine.exact;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import org.neurosa.Polynomial;
import org.neurosa.engine.annealer.RandomStream;
import org.neurosa.engine.terms.Sparse;

/** Chooses the variables of one region. */
final class Neighbourhood {
  /** A model with no more reals than this has them all free in every region. */
  private static final int FEW_REALS = 6000;

  /** Stored state holds a figure for each kind, in this order. */
  enum Kind {
    RANDOM,
    /** Whole rows, breadth first. */
    ROWS,
    /** Variables in use that lie near each other, and what could take their place. */
    NEARBY,
    /** The same for all that is in use in some rows, which empties a bin or a depot. */
    EMPTIED_ROWS,
    /** The same for variables in use anywhere. */
    SCATTERED,
    /** Where the relaxation disagrees, or is nearly indifferent. */
    RELAXATION,
    /** Where earlier good states differ. */
    DIFFERENCES
  }

  private final Incidence model;
  private final Guide guide;
  private final double[] values;
  private final RandomStream random;
  private final int size;
  private final BitSet free = new BitSet();
  private int integers;

  /** Where to begin: broken rows, or none. */
  private final int[] focus;

  Neighbourhood(
      Incidence model, Guide guide, double[] values, int[] focus, int size, RandomStream random) {
    this.model = model;
    this.guide = guide;
    this.values = values;
    this.focus = focus;
    this.size = Math.min(size, model.integers.length);
    this.random = random;
  }

  /** Returns about as many integers as its size says, and the reals near them. */
  BitSet choose(Kind kind) {
    if (size == model.integers.length) {
      Arrays.stream(model.integers).forEach(this::add);
    } else if (size > 0) {
      switch (kind) {
        case RANDOM -> addAtRandom();
        case ROWS -> addRows();
        case NEARBY, EMPTIED_ROWS, SCATTERED ->
            new Ruin(model, guide, values, random).choose(kind, size, seeds()).forEach(this::add);
        case RELAXATION -> addDiffering(List.of(guide.relaxed()), true);
        case DIFFERENCES -> addDiffering(guide.earlier(), false);
      }
      addSwitches();
    }
    addReals();
    return free;
  }

  private void add(int v) {
    integers += !free.get(v) && model.whole.get(v) ? 1 : 0;
    free.set(v);
  }

  private int anyInteger() {
    return model.integers[random.nextInt(model.integers.length)];
  }

  /** Returns the variables of a broken row, if there is one. */
  private int[] seeds() {
    return focus.length == 0 ? new int[0] : model.rows.indices(focus[random.nextInt(focus.length)]);
  }

  private void addAtRandom() {
    for (int tries = 0; integers < size && tries < 4 * size; tries++) {
      add(anyInteger());
    }
  }

  private void addRows() {
    var opened = new BitSet();
    var queue = new ArrayList<Integer>();
    for (int tries = 0, count = 0; integers < size && tries < 20 * size + 1000; tries++) {
      if (queue.isEmpty()) {
        queue.add(
            focus.length > 0 && random.nextInt(4) > 0
                ? focus[random.nextInt(focus.length)]
                : model.anyRowOf(anyInteger(), random));
      }
      // Drawing among the oldest few keeps the region compact, and no two alike.
      Collections.swap(queue, random.nextInt(Math.min(queue.size(), 8 + count)), queue.size() - 1);
      int r = queue.remove(queue.size() - 1);
      if (r < 0 || opened.get(r)) {
        continue;
      }
      opened.set(r);
      count++;
      int length = model.rows.length(r);
      for (int k = model.rows.first[r]; k < model.rows.first[r + 1]; k++) {
        int v = model.rows.index[k];
        if (!free.get(v)
            && (length <= size
                || random.nextInt(2 * length) < size
                || values[v] != model.rest(v))) {
          add(v);
          queue.add(model.anyRowOf(v, random));
        }
      }
    }
    addAtRandom();
  }

  /** Frees what differs, or a connected part of it, and fills up with what is cheap to change. */
  private void addDiffering(List<double[]> others, boolean fills) {
    var differing = new BitSet();
    for (int i = others.size() - 1; i >= 0 && differing.cardinality() < size; i--) {
      double[] other = others.get(i);
      Arrays.stream(model.integers)
          .filter(v -> other.length > 0 && Math.abs(other[v] - values[v]) > 1e-3)
          .forEach(differing::set);
    }
    int[] pool = differing.stream().toArray();
    var queue = new ArrayDeque<Integer>();
    var opened = new BitSet();
    int wanted = Math.min(pool.length, fills ? 3 * size / 4 : size);
    while (integers < wanted) {
      int v = queue.isEmpty() ? pool[random.nextInt(pool.length)] : queue.remove();
      boolean isNew = !free.get(v);
      add(v);
      for (int k = model.columns.first[v]; isNew && k < model.columns.first[v + 1]; k++) {
        int r = model.columns.index[k];
        if (!opened.get(r)) {
          opened.set(r);
          Arrays.stream(model.rows.indices(r)).filter(differing::get).forEach(queue::add);
        }
      }
    }
    if (fills) {
      guide
          .cheapest(
              Arrays.stream(model.integers).filter(v -> !free.get(v)).toArray(),
              size - integers,
              random)
          .forEach(this::add);
    } else {
      addRows();
    }
  }

  /**
   * Frees the variables that open a row for the others, such as a depot's bit: those whose sign is
   * rare in it.
   */
  private void addSwitches() {
    var rows = new BitSet();
    free.stream().forEach(v -> Arrays.stream(model.columns.indices(v)).forEach(rows::set));
    Sparse entries = model.rows;
    for (int r = rows.nextSetBit(0); r >= 0; r = rows.nextSetBit(r + 1)) {
      int[] count = new int[2];
      int[] last = new int[2];
      for (int k = entries.first[r]; k < entries.first[r + 1]; k++) {
        int sign = entries.value[k] > 0 ? 1 : 0;
        count[sign]++;
        last[sign] = entries.index[k];
      }
      for (int sign = 0; sign < 2; sign++) {
        if (count[sign] == 1
            && count[1 - sign] > 0
            && (count[1 - sign] > 1
                || model.columns.length(last[sign]) >= model.columns.length(last[1 - sign]))) {
          add(last[sign]);
        }
      }
    }
  }

  /** Of many reals, frees those in use and those that rows lead to from the free variables. */
  private void addReals() {
    int left = FEW_REALS + 4 * size;
    if (model.reals.length <= left || size == 0) {
      Arrays.stream(model.reals).forEach(free::set);
      return;
    }
    var queue = new ArrayDeque<>(free.stream().boxed().toList());
    Arrays.stream(model.reals).filter(v -> values[v] != model.rest(v)).forEach(free::set);
    var opened = new BitSet();
    while (!queue.isEmpty() && left > 0) {
      for (int r : model.columns.indices(queue.remove())) {
        for (int k = model.rows.first[r]; !opened.get(r) && k < model.rows.first[r + 1]; k++) {
          int v = model.rows.index[k];
          if (!model.whole.get(v) && !free.get(v)) {
            free.set(v);
            queue.add(v);
            left--;
          }
        }
        opened.set(r);
      }
    }
  }

  /**
   * Holds factors until no product has two free reals, which a linear program could not follow. A
   * convex cost may keep its own.
   */
  static void holdFactors(Incidence model, BitSet free, boolean convex, RandomStream random) {
    if (!model.isLinear) {
      holdFactors(model, model.cost, convex ? 3 : 2, free, random);
      model.problem.rows().forEach(row -> holdFactors(model, row.sum(), 2, free, random));
    }
  }

  private static void holdFactors(
      Incidence model, Polynomial sum, int leastDegree, BitSet free, RandomStream random) {
    for (int t = 0; t < sum.terms(); t++) {
      int[] reals =
          sum.degree(t) < leastDegree
              ? new int[0]
              : Arrays.stream(sum.factors(t))
                  .filter(v -> v >= 0 && free.get(v) && !model.whole.get(v))
                  .toArray();
      int kept = reals.length < 2 ? 0 : random.nextInt(reals.length);
      for (int i = 0; i < reals.length; i++) {
        free.set(reals[i], i == kept && free.get(reals[i]));
      }
    }
  }
}
