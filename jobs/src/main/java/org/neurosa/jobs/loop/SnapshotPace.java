package org.neurosa.jobs.loop;

/** Says when a run's next snapshot is due: soon after a gain, and else now and then. */
final class SnapshotPace {
  private static final long GAIN_MILLIS = 100;
  private static final long GAIN_BYTES_PER_MILLI = 500;
  private static final long MIN_IDLE_MILLIS = 500;
  private static final long MAX_IDLE_MILLIS = 10_000;
  private static final long IDLE_BYTES_PER_MILLI = 100;

  /** Without a gain, a snapshot comes each time that a run has aged by this part. */
  private static final long AGE_DIVISOR = 100;

  private long gainAt = Long.MIN_VALUE;
  private long idleAt = Long.MIN_VALUE;
  private boolean gained;

  /** Notes a gain. It stays due until it is published. */
  void gain() {
    gained = true;
  }

  boolean isDue(long nowMillis) {
    return nowMillis >= (gained ? gainAt : idleAt);
  }

  void published(long nowMillis, long elapsedMillis, int bytes) {
    gained = false;
    gainAt = nowMillis + Math.max(GAIN_MILLIS, bytes / GAIN_BYTES_PER_MILLI);
    long byAge = Math.min(elapsedMillis / AGE_DIVISOR, MAX_IDLE_MILLIS);
    long bySize = bytes / IDLE_BYTES_PER_MILLI;
    idleAt = nowMillis + Math.max(MIN_IDLE_MILLIS, Math.max(byAge, bySize));
  }
}
