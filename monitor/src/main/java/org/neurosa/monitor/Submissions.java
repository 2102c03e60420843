package org.neurosa.monitor;

import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.neurosa.monitor.Views.Rejected;

/**
 * The requests that were sent under one id. The first that the job does not reject owns the id.
 * Requests and rejections come from two topics, so they may be added in any order.
 */
final class Submissions {
  private static final int KEPT = 8;

  /** A request that could not be decoded is known by its rejection alone, and has no hash. */
  record Submission(
      long offset, long timestamp, RequestFacts facts, @Nullable Rejected rejection) {}

  private final TreeMap<Long, Submission> byOffset = new TreeMap<>();

  /** Every request up to this offset was rejected, and is forgotten. */
  private long floor = -1;

  void requested(long offset, long timestamp, RequestFacts facts) {
    Submission known = byOffset.get(offset);
    add(new Submission(offset, timestamp, facts, known == null ? null : known.rejection()));
  }

  boolean knows(long offset) {
    return byOffset.containsKey(offset);
  }

  void rejected(Rejected rejection) {
    Submission known = byOffset.get(rejection.offset());
    long timestamp = known == null ? rejection.rejectedAt() : known.timestamp();
    RequestFacts facts = known == null ? RequestFacts.UNKNOWN : known.facts();
    add(new Submission(rejection.offset(), timestamp, facts, rejection));
  }

  Optional<Submission> owner() {
    return byOffset.values().stream()
        .filter(submission -> submission.rejection() == null)
        .findFirst();
  }

  RequestFacts factsAt(long offset) {
    Submission known = byOffset.get(offset);
    return known == null ? RequestFacts.UNKNOWN : known.facts();
  }

  Optional<Submission> latest() {
    return Optional.ofNullable(byOffset.lastEntry()).map(Map.Entry::getValue);
  }

  private void add(Submission submission) {
    if (submission.offset() > floor) {
      byOffset.put(submission.offset(), submission);
    }
    if (byOffset.size() > KEPT) {
      if (byOffset.firstEntry().getValue().rejection() != null) {
        floor = byOffset.pollFirstEntry().getKey();
      } else {
        byOffset.pollLastEntry();
      }
    }
  }
}
