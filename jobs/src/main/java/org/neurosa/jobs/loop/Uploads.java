package org.neurosa.jobs.loop;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.neurosa.connectors.records.Command;
import org.neurosa.connectors.records.Part;
import org.neurosa.connectors.records.RejectedException;
import org.neurosa.connectors.records.Rejection.Code;
import org.neurosa.connectors.records.Upload;

/** The requests whose parts are still coming. Together they hold a bounded number of bytes. */
final class Uploads {
  private final Map<String, Upload> open = new LinkedHashMap<>();
  private final long maxBytes;

  Uploads(long maxBytes) {
    this.maxBytes = maxBytes;
  }

  /** Keeps a part, and hands over its upload if that is now complete. */
  Optional<Upload> add(Part part) {
    String name = Upload.nameOf(part);
    long held = open.values().stream().mapToLong(Upload::bytes).sum();
    Upload upload = open.computeIfAbsent(name, unused -> new Upload(part));
    // A part that finds no room is still counted, so that its request gets one rejection.
    upload.add(held + part.value().length <= maxBytes ? part : part.withValue(new byte[0]));
    return upload.isComplete() ? Optional.ofNullable(open.remove(name)) : Optional.empty();
  }

  /** Returns a complete upload's request, or throws {@link RejectedException}. */
  byte[] join(Upload upload) {
    try {
      return upload.join();
    } catch (RejectedException damaged) {
      if (upload.parts().stream().allMatch(part -> part.value().length > 0)) {
        throw damaged;
      }
      throw new RejectedException(
          Code.TOO_LARGE,
          String.format(
              Locale.ROOT,
              "the requests in parts are past the job's limit of %,d bytes at a time. Send it alone, or raise the job's --run-bytes.",
              maxBytes));
    }
  }

  /** Hands over the upload that {@code expiry} names, unless a part of it has come since. */
  Optional<Upload> expire(Command.Expire expiry) {
    Optional<Upload> due = open.values().stream().filter(u -> u.expiry().equals(expiry)).findAny();
    due.ifPresent(open.values()::remove);
    return due;
  }

  List<Command.Expire> expiries() {
    return open.values().stream().map(Upload::expiry).toList();
  }

  List<Part> parts() {
    return open.values().stream().flatMap(upload -> upload.parts().stream()).toList();
  }

  /** Takes back one of the {@link #parts}. */
  void restore(Part part) {
    open.computeIfAbsent(Upload.nameOf(part), unused -> new Upload(part)).add(part);
  }
}
