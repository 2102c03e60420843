package org.neurosa.jobs.loop;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.neurosa.connectors.Answered;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;

/** The request that each id belongs to, for good: from the results topic, or else from this job. */
final class Claims {
  /** An id's entry and its hash in the heap, and their copies in a checkpoint. */
  private static final int BYTES = 400;

  private static final int BYTES_PER_CHAR = 4;

  private final Answered answered;
  private final Map<String, Claim> byId = new HashMap<>();
  private long bytes;

  private record Claim(String requestHash, long token) {}

  Claims(Answered answered) {
    this.answered = answered;
  }

  void put(String id, String requestHash, long token) {
    if (byId.put(id, new Claim(requestHash, token)) == null) {
      bytes += bytesOf(id);
    }
  }

  void remove(String id) {
    if (byId.remove(id) != null) {
      bytes -= bytesOf(id);
    }
  }

  /** Leaves to the results topic the ids that it is known to hold. */
  void dropAnswered() {
    byId.keySet().stream()
        .filter(id -> answered.requestHash(id).isPresent())
        .toList()
        .forEach(this::remove);
  }

  boolean isEmpty() {
    return byId.isEmpty();
  }

  private static long bytesOf(String id) {
    return BYTES + (long) BYTES_PER_CHAR * id.length();
  }

  Optional<String> requestHash(String id) {
    return Optional.ofNullable(byId.get(id))
        .map(Claim::requestHash)
        .or(() -> answered.requestHash(id));
  }

  /** Returns the token of an id's run, unless that is known to have ended. */
  Optional<Long> token(String id) {
    return Optional.ofNullable(byId.get(id)).map(Claim::token);
  }

  List<Long> tokens() {
    return byId.values().stream().map(Claim::token).toList();
  }

  /** Returns an estimate of the heap that all ids and answers take. */
  long bytes() {
    return bytes + answered.bytes();
  }

  byte[] save() {
    var out = StateWriter.versioned();
    byId.forEach(
        (id, claim) -> out.putString(id).putString(claim.requestHash()).putLong(claim.token()));
    return out.toBytes();
  }

  void load(byte[] saved) {
    for (var in = StateReader.versioned(saved); in.hasMore(); ) {
      put(in.getString(), in.getString(), in.getLong());
    }
    dropAnswered();
  }
}
