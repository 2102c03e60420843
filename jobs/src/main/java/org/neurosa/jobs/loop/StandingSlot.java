package org.neurosa.jobs.loop;

import java.util.ArrayDeque;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** A standing run with its waiting messages and its share of the memory budget. */
final class StandingSlot {
  final OpenStandingRun run;
  final Queue<ToArbiter> waiting = new ArrayDeque<>();

  /** Whether another thread has the run, and what that has left to do here. */
  boolean away;

  Runnable rest = () -> {};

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
