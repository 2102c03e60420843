package org.neurosa.connectors;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;
import org.neurosa.connectors.records.ChangeRequest;
import org.neurosa.connectors.records.Command;
import org.neurosa.connectors.records.MemoryReport;
import org.neurosa.connectors.records.Part;
import org.neurosa.connectors.records.Upload;

/** Decodes the requests topic for clients, joining parts. Only the job judges what is missing. */
final class CommandDecoder implements Function<ConsumerRecord<byte[], byte[]>, @Nullable Command> {
  private static final int MAX_UPLOADS = 64;

  private final Map<String, Upload> uploads = new LinkedHashMap<>();

  private final Wire wire;

  CommandDecoder(Wire wire) {
    this.wire = wire;
  }

  @Override
  public @Nullable Command apply(ConsumerRecord<byte[], byte[]> record) {
    try {
      return decode(Part.of(record));
    } catch (IllegalArgumentException reportedOnTheRejectedTopic) {
      return null;
    }
  }

  private @Nullable Command decode(Part part) {
    if (part.isWhole()) {
      Command command = decode(part.value());
      if (command instanceof Command.Expire expire) {
        uploads.values().removeIf(upload -> upload.expiry().equals(expire));
        return null;
      }
      return command instanceof MemoryReport ? null : command;
    }
    String name = Upload.nameOf(part);
    Upload upload = uploads.computeIfAbsent(name, unused -> new Upload(part));
    upload.add(part);
    if (upload.isComplete()) {
      uploads.remove(name);
      return decode(upload.join());
    }
    long held = uploads.values().stream().mapToLong(Upload::bytes).sum();
    if (uploads.size() > MAX_UPLOADS || held > Runtime.getRuntime().maxMemory() / 8) {
      uploads.remove(uploads.keySet().iterator().next());
    }
    return null;
  }

  private @Nullable Command decode(byte[] whole) {
    byte[] plain = wire.read(Topic.REQUESTS, whole);
    return ChangeRequest.isClaimedBy(plain) ? null : Command.decode(plain);
  }
}
