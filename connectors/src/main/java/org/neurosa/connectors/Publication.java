package org.neurosa.connectors;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.neurosa.connectors.records.AssignmentRow;
import org.neurosa.connectors.records.RunRevision;
import org.neurosa.engine.standing.StoredChange;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;
import org.neurosa.schemas.RecordEncoding;

/**
 * An answer of a standing run: its revision record, and the rows that go into one transaction with
 * it.
 *
 * @param anchors of the rows of an infeasible answer, with NaN for none
 */
public record Publication(
    RunRevision revision,
    Map<String, Double> values,
    List<String> removed,
    Map<String, Double> anchors,
    RecordEncoding encoding,
    EncodedRows ahead)
    implements Transactional {
  static final String SEQUENCE = "sequence";
  static final String ANCHOR = "anchor";

  /**
   * Makes one record at a time, since a first answer may have millions. All go to the first
   * partition.
   */
  void forEachRecord(KafkaSettings kafka, Consumer<ProducerRecord<byte[], byte[]>> each) {
    String id = revision.id();
    removed.forEach(variable -> each.accept(record(kafka, new AssignmentRow(id, variable, null))));
    values.forEach(
        (variable, value) -> each.accept(record(kafka, new AssignmentRow(id, variable, value))));
    each.accept(
        new ProducerRecord<>(
            kafka.topic(Topic.REVISIONS),
            0,
            id.getBytes(UTF_8),
            kafka.wire().write(Topic.REVISIONS, revision.encode(encoding))));
  }

  private ProducerRecord<byte[], byte[]> record(KafkaSettings kafka, AssignmentRow row) {
    Wire wire = kafka.wire();
    EncodedRows.Bytes bytes = ahead.find(row, revision.revision(), encoding);
    byte[] value = bytes.value();
    var record =
        new ProducerRecord<>(
            kafka.topic(Topic.ASSIGNMENTS),
            0,
            wire.writeAssignmentKey(bytes.key()),
            value == null ? null : wire.write(Topic.ASSIGNMENTS, value));
    record.headers().add(SEQUENCE, Long.toString(revision.sequence()).getBytes(UTF_8));
    Double anchor = anchors.get(row.variable());
    if (anchor != null) {
      record.headers().add(ANCHOR, anchor.toString().getBytes(UTF_8));
    }
    return record;
  }

  StateWriter write(StateWriter out) {
    StoredChange.writeValues(values, out.putBytes(revision.encode(RecordEncoding.AVRO)));
    return StoredChange.writeValues(anchors, out.putStrings(removed)).putString(encoding.name());
  }

  static Publication read(StateReader in) {
    return new Publication(
        RunRevision.decode(in.getBytes()),
        StoredChange.readValues(in),
        in.getStrings(),
        in.version() > 2 ? StoredChange.readValues(in) : Map.of(),
        RecordEncoding.valueOf(in.getString()),
        EncodedRows.NONE);
  }
}
