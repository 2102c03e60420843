package org.neurosa.monitor;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * Finds where a run stood still, as in an outage: its clock goes on, but its work does not. The
 * time between snapshots alone proves nothing, since a long run sends few of them.
 */
final class Pauses {
  static final int KEPT = 16;

  private static final long SHORTEST_MILLIS = 3000;

  /** How many times longer than its work warrants a stretch must take to hold a pause. */
  private static final int SLOWDOWN = 5;

  record Pause(long fromMillis, long toMillis) {
    long millis() {
      return toMillis - fromMillis;
    }
  }

  private final List<Pause> pauses = new ArrayList<>(0);
  private long millis;
  private long updates;
  private long pausedMillis;

  /** Of the latest stretch, so that a run which others have slowed down is not paused for good. */
  private double latestMillisPerUpdate;

  /** Takes a run's totals, which never fall. */
  void add(long nowMillis, long nowUpdates) {
    Optional<Pause> pause = pauseBefore(nowMillis, nowUpdates);
    pause.ifPresent(pauses::add);
    pausedMillis += pause.map(Pause::millis).orElse(0L);
    if (pauses.size() > KEPT) {
      pauses.stream().min(Comparator.comparingLong(Pause::millis)).ifPresent(pauses::remove);
    }
    if (nowUpdates > updates) {
      latestMillisPerUpdate = (double) (nowMillis - millis) / (nowUpdates - updates);
    }
    millis = nowMillis;
    updates = nowUpdates;
  }

  /** Returns the pauses up to totals that no snapshot may have had, such as a result's. */
  List<Pause> upTo(long nowMillis, long nowUpdates) {
    var all = new ArrayList<>(pauses);
    pauseBefore(nowMillis, nowUpdates).ifPresent(all::add);
    return all;
  }

  private Optional<Pause> pauseBefore(long nowMillis, long nowUpdates) {
    if (updates == 0) {
      return Optional.empty();
    }
    double pace = Math.max(latestMillisPerUpdate, (double) (millis - pausedMillis) / updates);
    long worked = Math.round(pace * Math.max(0, nowUpdates - updates));
    long passed = nowMillis - millis;
    return passed - worked >= SHORTEST_MILLIS && passed / SLOWDOWN > worked
        ? Optional.of(new Pause(millis, nowMillis - worked))
        : Optional.empty();
  }
}
