package org.neurosa.jobs.loop;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.neurosa.connectors.records.Command;
import org.neurosa.connectors.records.Part;
import org.neurosa.connectors.records.Upload;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;

/**
 * The requests whose parts are still coming. Together they hold a bounded number of bytes, and the
 * parts beyond that are read from the topic again when their request is complete.
 */
final class Uploads {
  private static final long FOR_GOOD = Long.MAX_VALUE;

  private final Map<String, Upload> open = new LinkedHashMap<>();

  /** For an upload's name, the offset up to which its parts are owed no answer of their own. */
  private final Map<String, Long> settledThrough = new HashMap<>();

  /** Returns how much of their content the heap holds. */
  long bytes() {
    return open.values().stream().mapToLong(Upload::bytes).sum();
  }

  /**
   * Keeps a part, with its content if that fits {@code room}, and hands over its upload if that is
   * now complete.
   */
  Optional<Upload> add(Part part, long room) {
    String name = Upload.nameOf(part);
    if (isSettled(name, part)) {
      return Optional.empty();
    }
    Upload upload = keep(part.value().length <= room ? part : stub(part));
    if (!upload.isComplete()) {
      return Optional.empty();
    }
    open.remove(name);
    settledThrough.remove(name);
    // Parts that came twice begin the upload of a second sender, whose last part is yet to come.
    for (Part repeated : upload.repeatedParts()) {
      keep(stub(repeated));
      settledThrough.put(name, part.origin().offset());
    }
    return Optional.of(upload);
  }

  /** Returns what stands for a part whose content is left in the topic. */
  private static Part stub(Part part) {
    return part.number() <= 1 ? StoredRequest.shortened(part) : part.withValue(new byte[0]);
  }

  /** Ignores a request's parts from now on: it has a run, and sending it again starts nothing. */
  void accepted(Part anyPart) {
    open.remove(Upload.nameOf(anyPart));
    settledThrough.put(Upload.nameOf(anyPart), FOR_GOOD);
  }

  /** Takes back {@link #accepted}, for a request that was rejected after it had waited. */
  void forget(Part request) {
    if (!request.isWhole()) {
      settledThrough.remove(Upload.nameOf(request));
    }
  }

  /**
   * Gives up the upload that {@code expiry} names, unless a part of it has come since. It hands the
   * upload over if it is owed a rejection.
   */
  Optional<Upload> expire(Command.Expire expiry) {
    for (Upload upload : open.values()) {
      if (upload.expiry().equals(expiry)) {
        String name = Upload.nameOf(upload.latest());
        boolean settled = isSettled(name, upload.latest());
        open.remove(name);
        settledThrough.remove(name);
        return settled ? Optional.empty() : Optional.of(upload);
      }
    }
    return Optional.empty();
  }

  private boolean isSettled(String name, Part part) {
    return part.origin().offset() <= settledThrough.getOrDefault(name, -1L);
  }

  List<Command.Expire> expiries() {
    return open.values().stream().map(Upload::expiry).toList();
  }

  /** Returns the parts to {@link #keep} after a restore, in that order. */
  List<Part> parts() {
    var parts = new ArrayList<Part>();
    for (Upload upload : open.values()) {
      upload.repeatedParts().forEach(part -> parts.add(stub(part)));
      parts.addAll(upload.parts());
    }
    return parts;
  }

  Upload keep(Part part) {
    Upload upload = open.computeIfAbsent(Upload.nameOf(part), unused -> new Upload(part));
    upload.add(part);
    return upload;
  }

  /** Writes all but the {@link #parts}. */
  void save(StateWriter out) {
    out.putInt(settledThrough.size());
    settledThrough.forEach((name, offset) -> out.putString(name).putLong(offset));
  }

  void load(StateReader in) {
    for (int left = in.getInt(); left > 0; left--) {
      settledThrough.put(in.getString(), in.getLong());
    }
  }
}
