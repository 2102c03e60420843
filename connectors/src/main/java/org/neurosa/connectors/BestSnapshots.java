package org.neurosa.connectors;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.neurosa.Snapshot;
import org.neurosa.connectors.records.Origin;
import org.neurosa.connectors.records.RunSnapshot;

/** The best snapshot that each run without a result had published when a job started. */
public final class BestSnapshots {
  /** The clocks of the job and the broker may differ by this much. */
  private static final Duration CLOCK_SKEW = Duration.ofHours(1);

  private final Map<Key, RunSnapshot> best = new HashMap<>();

  /** In a topic that was cut back or made anew, another request may have the same id and offset. */
  private record Key(String id, long requestOffset, long seed) {}

  /**
   * Reads the snapshots topic.
   *
   * @param sinceMillis the time from which on snapshots matter, or 0 for all
   */
  public static BestSnapshots read(KafkaSettings kafka, Answered answered, long sinceMillis) {
    var snapshots = new BestSnapshots();
    try (var client = PipelineClient.connect(kafka);
        var reader = client.snapshots().withKeys(id -> answered.requestHash(id).isEmpty())) {
      if (sinceMillis > 0) {
        reader.skipToLast(CLOCK_SKEW.plusMillis(System.currentTimeMillis() - sinceMillis));
      }
      reader.scan(received -> snapshots.add(received.value()));
    }
    return snapshots;
  }

  /** Keeps a snapshot unless its run has a better one: those of 0.1.0 step back after a crash. */
  public void add(RunSnapshot next) {
    best.merge(
        new Key(next.snapshot().id(), next.run().requestOffset(), next.run().seed()),
        next,
        (kept, later) -> isBetter(kept, later.snapshot()) ? kept : later);
  }

  /** A snapshot does not say how infeasible it is, but a run's later gains are less so. */
  private static boolean isBetter(RunSnapshot record, Snapshot other) {
    Snapshot one = record.snapshot();
    if (one.feasible() && other.feasible()) {
      return record.run().sense().prefers(one.objective(), other.objective());
    }
    return one.feasible() || (!other.feasible() && one.foundAtRound() > other.foundAtRound());
  }

  /** Hands over the snapshot of a run, and forgets it. */
  public Optional<Snapshot> take(String id, Origin request, long seed) {
    return Optional.ofNullable(best.remove(new Key(id, request.offset(), seed)))
        .map(RunSnapshot::snapshot);
  }

  public boolean isEmpty() {
    return best.isEmpty();
  }
}
