package org.neurosa.jobs.loop;

/**
 * Says when a run's PEs have been silent for so long that a grant may be lost. A PE drops a grant
 * that it has had, so repeating one too early costs only the record.
 */
final class RepeatTimer {
  private static final long MIN_MILLIS = 5000;
  private static final long MAX_MILLIS = 60_000;

  private long heardAt = Long.MIN_VALUE;
  private long patience = MIN_MILLIS;
  private long dueAt = Long.MAX_VALUE;

  /** Notes a sign of life. A run whose rounds are slow is given twice as long as the last took. */
  void heard(long nowMillis) {
    patience = heardAt == Long.MIN_VALUE ? MIN_MILLIS : bounded(2 * (nowMillis - heardAt));
    heardAt = nowMillis;
    dueAt = nowMillis + patience;
  }

  /** Returns whether to repeat the grants now, and then waits twice as long. */
  boolean fire(long nowMillis) {
    if (nowMillis < dueAt) {
      return false;
    }
    patience = bounded(2 * patience);
    dueAt = nowMillis + patience;
    return true;
  }

  private static long bounded(long millis) {
    return Math.max(MIN_MILLIS, Math.min(millis, MAX_MILLIS));
  }
}
