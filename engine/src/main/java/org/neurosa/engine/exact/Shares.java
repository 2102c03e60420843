package org.neurosa.engine.exact;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;
import org.neurosa.engine.storage.Stateful;

/**
 * What each of a PE's three ways of searching is owed, by what it has lately gained for its time.
 * Times are in seconds.
 */
final class Shares implements Stateful {
  enum Way {
    ANNEALING,
    REGIONS,
    /** The tree, or after its proof of infeasibility the search for a conflict. */
    TREE
  }

  private static final int WAYS = Way.values().length;

  /** What is owed with no gain at all, beside at most 1 for all gains. */
  private static final double LEAST = 0.1;

  /** Each gain leaves this share of all earlier credit. */
  private static final double MEMORY = 0.8;

  /**
   * The tree has all of its PE for this long, since most models that it solves at all it solves at
   * once.
   */
  private static final double HEAD_START = 1.2;

  private static final double LEAST_FOR_THE_TREE = 0.12;

  /** Each way's time, each part divided by the share that it had then. The lowest goes next. */
  private final double[] spent = new double[WAYS];

  /** Recent time and recent gains, which fade together. */
  private final double[] times = new double[WAYS];

  private final double[] gains = new double[WAYS];

  /** Each way's part in the last few gains, whatever their size. */
  private final double[] credits = {0.5, 0.5, 0};

  /** The recent share of the gap that the bound has closed. */
  private double closed;

  private final double[] totals = new double[WAYS];

  /** Returns the way, of those that can work, that is furthest behind its share. */
  Way next(List<Way> able) {
    Way next = Collections.min(able, Comparator.comparingDouble(way -> spent[way.ordinal()]));
    // One that could not work is owed nothing for the wait.
    Arrays.setAll(spent, way -> Math.max(spent[way], spent[next.ordinal()]));
    return next;
  }

  /** Notes the time that a way has had. */
  void charge(Way way, double seconds, List<Way> able, boolean hasGap, double mostForTheTree) {
    double fading = StrictMath.exp(-seconds / Math.max(0.5, Arrays.stream(totals).sum() / 5));
    for (int other = 0; other < WAYS; other++) {
      times[other] *= fading;
      gains[other] *= fading;
    }
    closed *= fading;
    times[way.ordinal()] += seconds;
    totals[way.ordinal()] += seconds;
    double tree = able.contains(Way.TREE) ? Math.min(mostForTheTree, ofTheTree(hasGap)) : 0;
    double others = able.stream().filter(other -> other != Way.TREE).mapToDouble(this::owed).sum();
    spent[way.ordinal()] +=
        seconds
            / (way == Way.TREE
                ? Math.max(LEAST_FOR_THE_TREE, tree)
                : (1 - tree) * owed(way) / Math.max(others, owed(way)));
  }

  /** Notes that a way has lowered the cost or the violation by a share of it. */
  void gained(Way way, double share) {
    gains[way.ordinal()] += share;
    Arrays.setAll(
        credits, other -> MEMORY * credits[other] + (other == way.ordinal() ? 1 - MEMORY : 0));
  }

  /** Notes that the tree has closed a share of the gap. */
  void closed(double share) {
    closed += share;
  }

  private double rate(int way) {
    return gains[way] / (0.05 + times[way]);
  }

  private double owed(Way way) {
    double all = IntStream.range(0, WAYS).mapToDouble(this::rate).sum();
    return LEAST + 0.4 * credits[way.ordinal()] + (all > 0 ? 0.6 * rate(way.ordinal()) / all : 0);
  }

  /**
   * The tree keeps its PE while it would close the gap, at its recent pace, in about the time that
   * it has had.
   */
  double ofTheTree(boolean hasGap) {
    double time = totals[Way.TREE.ordinal()];
    double pace = 2 * closed / (0.05 + times[Way.TREE.ordinal()]) * (1 + time);
    double young =
        hasGap ? StrictMath.pow(HEAD_START / (1e-9 + time), 2) : HEAD_START / (1e-9 + time);
    return Math.max(LEAST_FOR_THE_TREE, Math.max(Math.max(young, pace), owed(Way.TREE) - LEAST));
  }

  private Stream<double[]> all() {
    return Stream.of(spent, times, gains, credits, totals);
  }

  @Override
  public void save(StateWriter out) {
    all().forEach(out::putDoubles);
    out.putDouble(closed);
  }

  @Override
  public void load(StateReader in) {
    all().forEach(values -> System.arraycopy(in.getDoubles(), 0, values, 0, values.length));
    closed = in.getDouble();
  }
}
