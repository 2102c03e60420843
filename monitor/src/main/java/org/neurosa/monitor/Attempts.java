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
final class Attempts {
  private static final int KEPT = 8;

  /** A request that could not be decoded is known by its rejection alone, and has no hash. */
  record Attempt(long offset, long timestamp, RequestFacts facts, @Nullable Rejected rejection) {}

  private final TreeMap<Long, Attempt> byOffset = new TreeMap<>();

  /** Every request up to this offset was rejected, and is forgotten. */
  private long floor = -1;

  void requested(long offset, long timestamp, RequestFacts facts) {
    Attempt known = byOffset.get(offset);
    add(new Attempt(offset, timestamp, facts, known == null ? null : known.rejection()));
  }

  boolean knows(long offset) {
    return byOffset.containsKey(offset);
  }

  void rejected(Rejected rejection) {
    Attempt known = byOffset.get(rejection.offset());
    long timestamp = known == null ? rejection.rejectedAt() : known.timestamp();
    RequestFacts facts = known == null ? RequestFacts.UNKNOWN : known.facts();
    add(new Attempt(rejection.offset(), timestamp, facts, rejection));
  }

  Optional<Attempt> owner() {
    return byOffset.values().stream().filter(attempt -> attempt.rejection() == null).findFirst();
  }

  RequestFacts factsAt(long offset) {
    Attempt known = byOffset.get(offset);
    return known == null ? RequestFacts.UNKNOWN : known.facts();
  }

  Optional<Attempt> latest() {
    return Optional.ofNullable(byOffset.lastEntry()).map(Map.Entry::getValue);
  }

  private void add(Attempt attempt) {
    if (attempt.offset() > floor) {
      byOffset.put(attempt.offset(), attempt);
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
