package org.neurosa.jobs.loop;

/** Says when a run's next snapshot is due: soon after a gain, and else as a slow heartbeat. */
final class SnapshotPace {
  private static final long GAIN_MILLIS = 100;
  private static final long GAIN_BYTES_PER_MILLI = 500;
  private static final long MIN_HEARTBEAT_MILLIS = 500;
  private static final long MAX_HEARTBEAT_MILLIS = 10_000;
  private static final long HEARTBEAT_BYTES_PER_MILLI = 100;

  /** A heartbeat comes each time that a run has aged by this part. */
  private static final long AGE_DIVISOR = 100;

  private long gainAt = Long.MIN_VALUE;
  private long heartbeatAt = Long.MIN_VALUE;
  private boolean gained;

  /** Notes a gain. It stays due until it is published. */
  void gain() {
    gained = true;
  }

  boolean isDue(long nowMillis) {
    return nowMillis >= (gained ? gainAt : heartbeatAt);
  }

  void published(long nowMillis, long elapsedMillis, int bytes) {
    gained = false;
    gainAt = nowMillis + Math.max(GAIN_MILLIS, bytes / GAIN_BYTES_PER_MILLI);
    long byAge = Math.min(elapsedMillis / AGE_DIVISOR, MAX_HEARTBEAT_MILLIS);
    long bySize = bytes / HEARTBEAT_BYTES_PER_MILLI;
    heartbeatAt = nowMillis + Math.max(MIN_HEARTBEAT_MILLIS, Math.max(byAge, bySize));
  }
}
