package org.neurosa.jobs.loop;

import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;

/**
 * What the standing runs have done since the job last started. One thread writes, and any may read.
 */
public final class StandingTotals {
  final AtomicLong revisions = new AtomicLong();
  final AtomicLong rejectedChanges = new AtomicLong();
  final AtomicLong moves = new AtomicLong();
  final AtomicLong lagMillis = new AtomicLong();
  final AtomicLong runs = new AtomicLong();
  final AtomicLong resting = new AtomicLong();
  final AtomicLong bytes = new AtomicLong();

  /** Returns each figure by the name of its metric. */
  public Map<String, AtomicLong> byName() {
    return Map.of(
        "revisions",
        revisions,
        "rejectedChanges",
        rejectedChanges,
        "moves",
        moves,
        "changeLagMillis",
        lagMillis,
        "standingRuns",
        runs,
        "restingRuns",
        resting,
        "standingBytes",
        bytes);
  }
}
