package org.neurosa.jobs.loop;

import org.jspecify.annotations.Nullable;

/** A standing run with its waiting messages and its share of the memory budget. */
final class StandingSlot extends Aside.Inbox {
  final OpenStandingRun run;

  /** The request that another thread is carrying out, which a checkpoint must hold until it has. */
  @Nullable ToArbiter inHand;

  boolean closed;
  long bytes;
  long reportedBytes;
  ToArbiter.@Nullable Watch watch;

  StandingSlot(OpenStandingRun run) {
    this.run = run;
  }
}
