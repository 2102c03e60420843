package org.neurosa.jobs.loop;

import java.util.Arrays;
import java.util.Locale;
import org.neurosa.connectors.RequestArchive;
import org.neurosa.connectors.records.Origin;
import org.neurosa.connectors.records.Part;
import org.neurosa.connectors.records.RejectedException;
import org.neurosa.connectors.records.Rejection.Code;
import org.neurosa.connectors.records.Upload;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;

/**
 * Where the requests topic holds a request.
 *
 * @param firstOffset of its earliest part
 * @param head its last record, with only the first bytes of the request as its value
 */
record StoredRequest(long firstOffset, Part head) {
  /** Enough for a rejection's excerpt, and for the id of a request that names it first. */
  static final int HEAD_BYTES = 1024;

  static StoredRequest of(Part whole) {
    return new StoredRequest(whole.origin().offset(), shortened(whole));
  }

  static StoredRequest of(Upload upload) {
    Part head = upload.latest().withValue(upload.parts().iterator().next().value());
    return new StoredRequest(upload.firstOffset(), shortened(head));
  }

  static Part shortened(Part part) {
    return part.withValue(Arrays.copyOf(part.value(), Math.min(part.value().length, HEAD_BYTES)));
  }

  /** Throws {@link RejectedException} if a request of this size is past the limit. */
  static void checkSize(long bytes, long maxBytes) {
    if (bytes > maxBytes) {
      throw new RejectedException(
          Code.TOO_LARGE,
          String.format(
              Locale.ROOT,
              "the request is past the job's limit of %,d bytes, which is a 24th of its heap and at most 1 GB. Raise the job's heap, or split the problem.",
              maxBytes));
    }
  }

  Origin origin() {
    return head.origin();
  }

  /** Reads the request again, or throws {@link RejectedException}. */
  byte[] fetch(RequestArchive archive, long maxBytes) {
    if (head.isWhole()) {
      byte[][] found = {null};
      archive.read(
          firstOffset,
          firstOffset,
          record -> found[0] = record.origin().equals(origin()) ? record.value() : null);
      if (found[0] == null) {
        throw gone();
      }
      return found[0];
    }
    var upload = new Upload(head);
    archive.read(
        firstOffset,
        origin().offset(),
        record -> {
          if (isPart(record)) {
            upload.add(record);
            checkSize(upload.bytes(), maxBytes);
          }
        });
    if (!upload.isComplete()) {
      throw gone();
    }
    return upload.join();
  }

  private boolean isPart(Part record) {
    try {
      return !record.isWhole() && Upload.nameOf(record).equals(Upload.nameOf(head));
    } catch (RejectedException hasItsOwnRejection) {
      return false;
    }
  }

  private static RejectedException gone() {
    return new RejectedException(
        Code.INCOMPLETE, "the requests topic lost the request while it waited. Send it again.");
  }

  StateWriter write(StateWriter out) {
    return out.putLong(firstOffset).putBytes(head.toBytes());
  }

  static StoredRequest read(StateReader in) {
    return new StoredRequest(in.getLong(), Part.fromBytes(in.getBytes()));
  }
}
