package org.neurosa.connectors.records;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;
import org.neurosa.connectors.records.Rejection.Code;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;

/**
 * A record of the requests topic as it was received: a whole command, or a part of one. Nothing in
 * it is checked yet, and a header that is absent is empty.
 */
public record Part(
    Origin origin, byte[] key, byte[] value, String part, String parts, String sha256, Echo echo)
    implements LogEntry {

  /** Leaves room for the key and the headers under a broker's default limit. */
  private static final int BYTES = 900_000;

  private static final int MAX_PARTS = 100_000;

  public static Part of(ConsumerRecord<byte[], byte[]> record) {
    return new Part(
        new Origin(record.offset(), record.timestamp()),
        orEmpty(record.key()),
        orEmpty(record.value()),
        header(record, "part"),
        header(record, "parts"),
        header(record, "sha256").toLowerCase(Locale.ROOT),
        Echo.of(record.headers()));
  }

  /** Returns the records that carry an encoded command: one, or several with headers. */
  public static List<ProducerRecord<byte[], byte[]>> split(String topic, String id, byte[] whole) {
    byte[] key = id.getBytes(UTF_8);
    if (whole.length <= BYTES) {
      return List.of(new ProducerRecord<>(topic, 0, key, whole));
    }
    int count = (whole.length - 1) / BYTES + 1;
    byte[] hash = Sha256.hex(whole).getBytes(UTF_8);
    var records = new ArrayList<ProducerRecord<byte[], byte[]>>();
    for (int from = 0; records.size() < count; from += BYTES) {
      byte[] value = Arrays.copyOfRange(whole, from, from + Math.min(BYTES, whole.length - from));
      var record = new ProducerRecord<>(topic, 0, key, value);
      records.add(record);
      record.headers().add("part", Integer.toString(records.size()).getBytes(UTF_8));
      record.headers().add("parts", Integer.toString(count).getBytes(UTF_8)).add("sha256", hash);
    }
    return records;
  }

  public boolean isWhole() {
    return part.isEmpty() && parts.isEmpty();
  }

  /**
   * Returns this part's number.
   *
   * @throws RejectedException if one of the three headers is unusable
   */
  public int number() {
    if (!part.matches("[0-9]{1,6}") || Integer.parseInt(part) > count()) {
      throw badHeader("part", "a number from 1 to that of the header 'parts'");
    } else if (!sha256.matches("[0-9a-f]{64}")) {
      throw badHeader("sha256", "the SHA-256 of the whole request, as 64 hexadecimal digits");
    }
    return Integer.parseInt(part);
  }

  /** Returns how many parts the request has. */
  public int count() {
    int count = parts.matches("[0-9]{1,6}") ? Integer.parseInt(parts) : 0;
    if (count < 1 || count > MAX_PARTS) {
      throw badHeader("parts", "a number from 1 to " + MAX_PARTS);
    }
    return count;
  }

  /** Returns this record with other content. */
  public Part withValue(byte[] content) {
    return new Part(origin, key, content, part, parts, sha256, echo);
  }

  public byte[] toBytes() {
    var out = origin.write(StateWriter.versioned()).putBytes(key).putBytes(value);
    return echo.write(out.putString(part).putString(parts).putString(sha256)).toBytes();
  }

  public static Part fromBytes(byte[] bytes) {
    var in = StateReader.versioned(bytes);
    var origin = Origin.read(in);
    return new Part(
        origin,
        in.getBytes(),
        in.getBytes(),
        in.getString(),
        in.getString(),
        in.getString(),
        Echo.read(in));
  }

  /** Returns a header as text, or the empty string if the record lacks it. */
  public static String header(ConsumerRecord<?, ?> record, String name) {
    Header header = record.headers().lastHeader(name);
    return header == null ? "" : new String(orEmpty(header.value()), UTF_8).strip();
  }

  private static RejectedException badHeader(String name, String rule) {
    return new RejectedException(
        Code.MALFORMED, "the header '" + name + "' of a part must be " + rule + ", as text.");
  }

  private static byte[] orEmpty(byte @Nullable [] bytes) {
    return bytes == null ? new byte[0] : bytes;
  }
}
