package org.neurosa.engine.exact;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.neurosa.engine.network.Score;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;
import org.neurosa.engine.storage.Stateful;

/**
 * What each of a PE's ways of searching is owed, by what it has lately gained for its time. Times
 * are in seconds.
 */
final class Shares implements Stateful {
  enum Way {
    ANNEALING,
    REGIONS,
    /** The relaxation and its dive. */
    RELAXATION,
    /** The tree, or after its proof of infeasibility the search for a conflict. */
    TREE
  }

  private static final int WAYS = Way.values().length;

  /** What is owed with no gain at all, beside at most 1 for all gains. */
  private static final double LEAST = 0.1;

  /**
   * Regions are owed more where reals are searched or nothing is feasible. The annealer's many
   * small gains then say little.
   */
  private static final double LEAST_WHERE_NEEDED = 0.9;

  /** One long round at a small share must not keep a way waiting after the shares have changed. */
  private static final double LONGEST_WAIT = 3;

  /** Each gain leaves this share of all earlier credit. */
  private static final double MEMORY = 0.8;

  /**
   * The tree has all of its PE for this long, since most models that it solves at all it solves at
   * once.
   */
  private static final double HEAD_START = 1.2;

  private static final double LEAST_FOR_THE_TREE = 0.12;

  /**
   * A lone PE has the relaxation too, whose dive comes to a good state sooner than the tree does.
   */
  private static final double MOST_BESIDE_A_DIVE = 0.25;

  /** Each way's time, each part divided by the share that it had then. The lowest goes next. */
  private final double[] spent = new double[WAYS];

  /** Recent time and recent gains, which fade together. */
  private final double[] times = new double[WAYS];

  private final double[] gains = new double[WAYS];

  /** Each way's part in the last few gains, whatever their size. */
  private final double[] credits = {0.5, 0.5, 0, 0};

  /** The recent share of the gap that the bound has closed. */
  private double closed;

  private final double[] totals = new double[WAYS];

  /** The time that the relaxation had had when it was solved, or −1. */
  private double divingSince = -1;

  private final boolean hasReals;
  private final double mostForTheTree;

  Shares(boolean hasReals, int pe, int pes) {
    this.hasReals = hasReals;
    mostForTheTree = pes == 1 || pe > 0 ? 0.7 : 0.97;
  }

  /** Returns the way, of those that can work, that is furthest behind its share. */
  Way next(List<Way> able) {
    Way next = Collections.min(able, Comparator.comparingDouble(way -> spent[way.ordinal()]));
    double least = spent[next.ordinal()];
    // One that could not work is owed nothing for the wait.
    Arrays.setAll(
        spent,
        way -> Math.max(least, Math.min(spent[way], least + LONGEST_WAIT * (1 + totals[way] / 4))));
    return next;
  }

  /** Notes the time that a way has had. */
  void charge(Way way, double seconds, List<Way> able, Score best, boolean hasBound) {
    double fading = StrictMath.exp(-seconds / Math.max(0.5, Arrays.stream(totals).sum() / 5));
    for (int other = 0; other < WAYS; other++) {
      times[other] *= fading;
      gains[other] *= fading;
    }
    closed *= fading;
    times[way.ordinal()] += seconds;
    totals[way.ordinal()] += seconds;
    boolean diving = able.contains(Way.RELAXATION) && totals[Way.TREE.ordinal()] > HEAD_START;
    double most = diving ? MOST_BESIDE_A_DIVE : mostForTheTree;
    double tree = able.contains(Way.TREE) ? Math.min(most, ofTheTree(best, hasBound)) : 0;
    double others =
        able.stream()
            .filter(other -> other != Way.TREE)
            .mapToDouble(other -> owed(other, best))
            .sum();
    spent[way.ordinal()] +=
        seconds
            / (way == Way.TREE
                ? Math.max(LEAST_FOR_THE_TREE, tree)
                : (1 - tree) * owed(way, best) / Math.max(others, owed(way, best)));
  }

  /** Notes that a way has lowered the cost or the violation by a share of it. */
  void gained(Way way, double share) {
    gains[way.ordinal()] += share;
    Arrays.setAll(
        credits, other -> MEMORY * credits[other] + (other == way.ordinal() ? 1 - MEMORY : 0));
  }

  void relaxationIsSolved() {
    divingSince = divingSince < 0 ? totals[Way.RELAXATION.ordinal()] : divingSince;
  }

  /** Notes that the tree has closed a share of the gap. */
  void closed(double share) {
    closed += share;
  }

  private double rate(int way) {
    return gains[way] / (0.05 + times[way]);
  }

  private double owed(Way way, Score best) {
    boolean needsHighs = hasReals || !best.isFeasible();
    if (way == Way.RELAXATION) {
      // It gives nothing until it is done, so it gets much at first, and again for its dive.
      double time =
          (totals[way.ordinal()] - Math.max(0, divingSince))
              / (needsHighs || divingSince >= 0 ? 2.5 : 1.5);
      return (needsHighs || divingSince >= 0 ? 6 : 1.5) / (1 + time * time * time * time)
          + LEAST / 2;
    }
    return (way == Way.REGIONS && needsHighs ? LEAST_WHERE_NEEDED : LEAST) + earned(way);
  }

  private double earned(Way way) {
    double all = IntStream.range(0, WAYS).mapToDouble(this::rate).sum();
    return 0.4 * credits[way.ordinal()] + (all > 0 ? 0.6 * rate(way.ordinal()) / all : 0);
  }

  /**
   * The tree keeps its PE while it would close the gap, at its recent pace, in about the time that
   * it has had.
   */
  private double ofTheTree(Score best, boolean hasBound) {
    if (!best.isFeasible()) {
      return 1;
    }

    double time = totals[Way.TREE.ordinal()];
    double pace = 2 * closed / (0.05 + times[Way.TREE.ordinal()]) * (1 + time);
    double young =
        hasBound ? StrictMath.pow(HEAD_START / (1e-9 + time), 2) : HEAD_START / (1e-9 + time);
    return Math.max(LEAST_FOR_THE_TREE, Math.max(Math.max(young, pace), earned(Way.TREE)));
  }

  private Stream<double[]> all() {
    return Stream.of(spent, times, gains, credits, totals);
  }

  @Override
  public void save(StateWriter out) {
    all().forEach(out::putDoubles);
    out.putDouble(closed).putDouble(divingSince);
  }

  @Override
  public void load(StateReader in) {
    all().forEach(values -> System.arraycopy(in.getDoubles(), 0, values, 0, values.length));
    closed = in.getDouble();
    divingSince = in.getDouble();
  }
}
