package org.neurosa.connectors.records;

import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.neurosa.Result;
import org.neurosa.schemas.RecordEncoding;
import org.neurosa.schemas.RecordType;

/** Results as records of the results topic. */
public final class ResultCodec {
  /**
   * Nearly every run has hits. In Avro they go in a header, so that 0.1.0 still knows the schema.
   */
  static final String HITS = "hits";

  private ResultCodec() {}

  public static byte[] encode(Result result, RecordEncoding encoding) {
    return Fields.of(RecordType.RESULT)
        .putAll(result)
        .put(HITS, encoding == RecordEncoding.AVRO ? 0L : result.hits())
        .encode(RecordType.RESULT, encoding);
  }

  /** Returns what {@link #encode} leaves out. */
  public static Map<String, String> headers(Result result, RecordEncoding encoding) {
    return encoding == RecordEncoding.AVRO ? Map.of(HITS, Long.toString(result.hits())) : Map.of();
  }

  public static Result decode(byte[] bytes) {
    return Fields.decode(RecordType.RESULT, bytes).as(Result.class);
  }

  /** Reads a value together with the headers of its record. */
  public static Result decode(byte[] bytes, ConsumerRecord<byte[], byte[]> record) {
    Fields fields = Fields.decode(RecordType.RESULT, bytes);
    String hits = Part.header(record, HITS);
    // An older job returns a request's own header of this name, which may hold anything.
    return (hits.matches("\\d{1,18}") ? fields.put(HITS, Long.parseLong(hits)) : fields)
        .as(Result.class);
  }
}
