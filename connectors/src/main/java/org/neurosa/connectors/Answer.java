package org.neurosa.connectors;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.neurosa.connectors.records.Echo;
import org.neurosa.connectors.records.Origin;
import org.neurosa.connectors.records.Part;
import org.neurosa.connectors.records.ResultParts;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;

/**
 * A result or a rejection. Its headers name its request, so that it is never given again.
 *
 * @param requestHash of a result's request; empty for a rejection
 */
public record Answer(Origin origin, String requestHash, Outgoing content, Echo echo)
    implements Transactional {
  /** On the result of a standing run: the offset up to which it dealt with its changes. */
  public static final String LAST_OFFSET = "last-offset";

  /** What a record needs beside its value: its key and its headers. */
  private static final int FRAME_BYTES = 2048 + Echo.BYTES;

  private static final String OFFSET = "request-offset";
  private static final String TIMESTAMP = "request-timestamp";
  private static final String HASH = "request-hash";

  public Answer(Origin origin, String requestHash, Outgoing content) {
    this(origin, requestHash, content, Echo.NONE);
  }

  /** Reads an answer but for its value, which the job has no use for. */
  static Answer headOf(Topic topic, ConsumerRecord<byte[], byte[]> record) {
    long offset = Long.parseLong(Part.header(record, OFFSET));
    var origin = new Origin(offset, Long.parseLong(Part.header(record, TIMESTAMP)));
    var head =
        new Outgoing(
            topic,
            TopicReader.keyOf(record).getBytes(UTF_8),
            new byte[0],
            Map.of(LAST_OFFSET, Part.header(record, LAST_OFFSET)));
    return new Answer(origin, Part.header(record, HASH), head);
  }

  /** Returns one record, or several for a result that is past {@code recordBytes}. */
  List<ProducerRecord<byte[], byte[]>> toRecords(KafkaSettings kafka, int recordBytes) {
    var whole = new ResultParts.Piece(content.key(), content.value(), content.headers());
    return (content.topic() == Topic.RESULTS
            ? ResultParts.split(whole, recordBytes - FRAME_BYTES)
            : List.of(whole))
        .stream()
            .map(part -> new Outgoing(content.topic(), part.key(), part.value(), part.headers()))
            .map(part -> withHeaders(part.toRecord(kafka)))
            .toList();
  }

  private ProducerRecord<byte[], byte[]> withHeaders(ProducerRecord<byte[], byte[]> record) {
    echo.headers().forEach(record.headers()::add);
    record.headers().add(OFFSET, Long.toString(origin.offset()).getBytes(UTF_8));
    record.headers().add(TIMESTAMP, Long.toString(origin.timestamp()).getBytes(UTF_8));
    if (!requestHash.isEmpty()) {
      record.headers().add(HASH, requestHash.getBytes(UTF_8));
    }
    return record;
  }

  public byte[] toBytes() {
    var out = origin.write(StateWriter.versioned());
    return echo.write(out.putString(requestHash).putBytes(content.toBytes())).toBytes();
  }

  public static Answer fromBytes(byte[] bytes) {
    var in = StateReader.versioned(bytes);
    return new Answer(
        Origin.read(in), in.getString(), Outgoing.fromBytes(in.getBytes()), Echo.read(in));
  }
}
