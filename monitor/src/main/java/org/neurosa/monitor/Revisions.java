package org.neurosa.monitor;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.neurosa.connectors.records.RunRevision;
import org.neurosa.monitor.Views.Rejected;

/** What the page shows of a standing run. Its size has a bound, however long the run stands. */
final class Revisions {
  static final int POINTS = 300;
  private static final int LISTED = 10;

  /** The objective from a moment on, which counts from 1970. */
  record Point(long at, double objective, boolean feasible) {}

  /** An answer that moved or added variables, with the first of those that moved. */
  record Move(long revision, long at, int moved, int added, List<RunRevision.Mover> movers) {}

  record View(
      long revision,
      boolean resting,
      @Nullable Long lagMillis,
      List<Point> objectives,
      List<Move> moves,
      List<Rejected> rejections) {}

  record Totals(RunRevision latest, long lagMillis, long moves) {}

  private final List<Point> points = new ArrayList<>();
  private final Deque<Move> moves = new ArrayDeque<>(0);
  private final Deque<Rejected> rejections = new ArrayDeque<>(0);
  private @Nullable RunRevision latest;
  private @Nullable Long lagMillis;
  private long spacing = 1;
  private long moved;

  /** The sequence of the last answer in the lists. */
  private long listed;

  Optional<RunRevision> latest() {
    return Optional.ofNullable(latest);
  }

  /** Takes an answer as the latest, unless a later one is known, and returns the latest. */
  RunRevision advance(RunRevision next) {
    if (latest == null || next.sequence() > latest.sequence()) {
      latest = next;
      lagMillis = next.lagMillis() == null ? lagMillis : next.lagMillis();
    }
    return latest;
  }

  /** Lists the next answer of the topic, unless that is being read again. */
  void add(RunRevision next, long timestamp) {
    if (next.sequence() <= listed) {
      return;
    }
    listed = next.sequence();
    moved += next.moved();
    if (next.moved() + next.added() > 0) {
      addRecent(
          moves, new Move(next.revision(), timestamp, next.moved(), next.added(), next.movers()));
    }
    addPoint(
        new Point(
            Math.max(timestamp, points.isEmpty() ? 0 : points.get(points.size() - 1).at()),
            next.objective(),
            next.feasible()));
    while (points.size() > POINTS) {
      spacing *= 2;
      List<Point> dense = List.copyOf(points);
      points.clear();
      dense.forEach(this::addPoint);
    }
  }

  /** All points but the last, which is always the newest, lie a spacing or more apart. */
  private void addPoint(Point point) {
    int size = points.size();
    if (size > 1 && points.get(size - 1).at() - points.get(size - 2).at() < spacing) {
      points.remove(size - 1);
    }
    points.add(point);
  }

  void rejected(Rejected change) {
    if (rejections.isEmpty() || change.offset() > rejections.getFirst().offset()) {
      addRecent(rejections, change);
    }
  }

  private static <T> void addRecent(Deque<T> recent, T item) {
    recent.addFirst(item);
    if (recent.size() > LISTED) {
      recent.removeLast();
    }
  }

  Optional<Totals> totals() {
    return latest().map(answer -> new Totals(answer, lagMillis == null ? 0 : lagMillis, moved));
  }

  @Nullable View view() {
    return latest == null
        ? null
        : new View(
            latest.revision(),
            latest.resting(),
            lagMillis,
            List.copyOf(points),
            List.copyOf(moves),
            List.copyOf(rejections));
  }
}
