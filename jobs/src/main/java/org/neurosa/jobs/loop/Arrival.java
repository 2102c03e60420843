package org.neurosa.jobs.loop;

import java.util.List;
import org.neurosa.connectors.RequestArchive;
import org.neurosa.connectors.records.Part;
import org.neurosa.connectors.records.RejectedException;
import org.neurosa.connectors.records.Upload;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;

/**
 * A whole command of the requests topic, which has yet to be read.
 *
 * @param held its record or its parts, or none if the topic has to give it again
 * @param bytes its size; for an upload, {@link Long#MAX_VALUE}
 */
record Arrival(StoredRequest stored, List<Part> held, long bytes) {
  /** Decoding this much takes about a millisecond. Such a record is never let go. */
  private static final int SMALL_BYTES = 64 << 10;

  private static final int LIGHT_BYTES = 512 << 10;

  /** What the heap holds beside the content. */
  private static final int FRAME_BYTES = 512 + StoredRequest.HEAD_BYTES;

  static Arrival of(Part whole) {
    return new Arrival(StoredRequest.of(whole), List.of(whole), whole.value().length);
  }

  static Arrival of(Upload upload) {
    return new Arrival(StoredRequest.of(upload), List.copyOf(upload.parts()), Long.MAX_VALUE);
  }

  boolean isSmall() {
    return bytes <= SMALL_BYTES;
  }

  boolean isLight() {
    return bytes <= LIGHT_BYTES;
  }

  long heldBytes() {
    return FRAME_BYTES + held.stream().mapToLong(part -> part.value().length).sum();
  }

  /** Lets go of the content, unless it is small. */
  Arrival released() {
    return isSmall() ? this : new Arrival(stored, List.of(), bytes);
  }

  /** Returns the command's bytes, or throws {@link RejectedException}. */
  byte[] value(RequestArchive archive, long maxBytes) {
    if (held.isEmpty()) {
      return stored.fetch(archive, maxBytes);
    } else if (stored.head().isWhole()) {
      return held.get(0).value();
    }
    var upload = new Upload(stored.head());
    held.forEach(upload::add);
    try {
      return upload.join();
    } catch (RejectedException hasStubsOrIsDamaged) {
      return stored.fetch(archive, maxBytes);
    }
  }

  void write(StateWriter out) {
    stored.write(out).putLong(bytes).putBytes(isSmall() ? held.get(0).value() : new byte[0]);
  }

  static Arrival read(StateReader in) {
    StoredRequest stored = StoredRequest.read(in);
    long bytes = in.getLong();
    return new Arrival(stored, List.of(stored.head().withValue(in.getBytes())), bytes).released();
  }
}
