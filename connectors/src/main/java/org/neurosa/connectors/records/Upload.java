package org.neurosa.connectors.records;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.neurosa.connectors.records.Rejection.Code;

/** The parts of one request, which may come in any order and more than once. */
public final class Upload {
  private final TreeMap<Integer, Part> parts = new TreeMap<>();

  /** How often each part has come again, by its number. */
  private final Map<Integer, Integer> repeats = new HashMap<>();

  private Part latest;
  private long bytes;

  /** Starts with no part; {@code first} only says which upload this is. */
  public Upload(Part first) {
    latest = first;
  }

  /**
   * Returns what the parts of one upload have in common.
   *
   * @throws RejectedException if one of the part's headers is unusable
   */
  public static String nameOf(Part part) {
    part.number();
    return part.sha256() + "/" + part.count();
  }

  public void add(Part part) {
    Part earlier = parts.put(part.number(), part);
    bytes += part.value().length;
    if (earlier != null) {
      bytes -= earlier.value().length;
      repeats.merge(part.number(), 1, Integer::sum);
    }
    if (part.origin().offset() >= latest.origin().offset()) {
      latest = part;
    }
  }

  /** Counts the parts, so that they may be numbered from 0 as well as from 1. */
  public boolean isComplete() {
    return parts.size() == latest.count();
  }

  /** Returns the part that came last, whose offset stands for the request. */
  public Part latest() {
    return latest;
  }

  /** Returns the offset from which on the topic holds every one of the {@link #parts}. */
  public long firstOffset() {
    return parts.values().stream().mapToLong(part -> part.origin().offset()).min().orElseThrow();
  }

  /** Returns the command that gives up on this upload, unless another part comes before it. */
  public Command.Expire expiry() {
    return new Command.Expire(latest.sha256() + "@" + latest.origin().offset());
  }

  /** Returns the parts so far, by number. */
  public Collection<Part> parts() {
    return List.copyOf(parts.values());
  }

  /** Returns a part for each time that it came again, as when two clients send one request. */
  public List<Part> repeatedParts() {
    var repeated = new ArrayList<Part>();
    repeats.forEach(
        (number, times) -> repeated.addAll(Collections.nCopies(times, parts.get(number))));
    return repeated;
  }

  public long bytes() {
    return bytes;
  }

  /**
   * Returns the whole request.
   *
   * @throws RejectedException if it does not have the hash that its parts declare
   */
  public byte[] join() {
    var whole = ByteBuffer.allocate(Math.toIntExact(bytes));
    parts.values().forEach(part -> whole.put(part.value()));
    if (!Sha256.hex(whole.array()).equals(latest.sha256())) {
      throw new RejectedException(
          Code.MALFORMED,
          "the joined parts do not have the hash in their header 'sha256'. Send them all again.");
    }
    return whole.array();
  }
}
