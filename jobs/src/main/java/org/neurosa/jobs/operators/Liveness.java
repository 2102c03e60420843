package org.neurosa.jobs.operators;

import java.time.Duration;

/**
 * Says whether the job should send heartbeats. One that restarts in a loop sends none, since after
 * a failure it first has to complete a checkpoint. Any thread may use it.
 */
final class Liveness {
  /** Where checkpoints are rarer than this, surviving this long is proof enough. */
  private static final long PROBATION_MILLIS = 60_000;

  /**
   * An operator whose timer has not fired for this long holds up every run, and counts as stuck.
   */
  private static final long STUCK_MILLIS = 10_000;

  private volatile long provenAt;
  private volatile long tickedAt;
  private volatile long plannerTickedAt;

  Liveness(boolean restarted, Duration checkpointInterval, long nowMillis) {
    tickedAt = nowMillis;
    plannerTickedAt = nowMillis;
    if (!restarted) {
      provenAt = Long.MIN_VALUE;
    } else if (checkpointInterval.toMillis() > PROBATION_MILLIS) {
      provenAt = nowMillis + PROBATION_MILLIS;
    } else {
      provenAt = Long.MAX_VALUE;
    }
  }

  void checkpointCompleted() {
    provenAt = Long.MIN_VALUE;
  }

  void ticked(long nowMillis) {
    tickedAt = nowMillis;
  }

  void plannerTicked(long nowMillis) {
    plannerTickedAt = nowMillis;
  }

  boolean isAlive(long nowMillis) {
    return nowMillis >= provenAt && nowMillis - Math.min(tickedAt, plannerTickedAt) < STUCK_MILLIS;
  }
}
