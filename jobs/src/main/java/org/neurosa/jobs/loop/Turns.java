package org.neurosa.jobs.loop;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.PriorityQueue;

/**
 * Shares one thread's time evenly among the PEs that have grants waiting, so that a small run does
 * not queue behind all that was granted ahead to long ones. A PE's own grants keep their order, so
 * no answer depends on the turns.
 */
public final class Turns {
  private final Map<PeKey, Line> lines = new HashMap<>();
  private final PriorityQueue<Line> order =
      new PriorityQueue<>(
          Comparator.<Line>comparingLong(line -> line.served)
              .thenComparingLong(line -> line.since));

  /** The time that a PE would have had if it had always been waiting. A newcomer starts there. */
  private long fairShare;

  private long turns;
  private int waiting;

  /** Works on a grant. */
  public interface Work {
    /** Returns the time that it took. */
    long nanos(ToPe grant) throws IOException;
  }

  private static final class Line {
    final ArrayDeque<ToPe> grants = new ArrayDeque<>();
    long served;
    long since;
  }

  public void add(ToPe grant) {
    Line line = lines.computeIfAbsent(grant.key(), key -> new Line());
    if (line.grants.isEmpty()) {
      enqueue(line, fairShare);
    }
    line.grants.add(grant);
    waiting++;
  }

  /** Returns the number of grants that wait. */
  public int waiting() {
    return waiting;
  }

  /** Gives a turn to the PE that has had the least time. Some grant must be waiting. */
  public void serve(Work work) throws IOException {
    Line line = order.remove();
    ToPe grant = line.grants.remove();
    waiting--;
    long nanos = work.nanos(grant);
    fairShare = Math.max(fairShare, line.served) + nanos / lines.size();
    if (line.grants.isEmpty()) {
      lines.remove(grant.key());
    } else {
      enqueue(line, line.served + nanos);
    }
  }

  private void enqueue(Line line, long served) {
    line.served = served;
    line.since = turns++;
    order.add(line);
  }
}
