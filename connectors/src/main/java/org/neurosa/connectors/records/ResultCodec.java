package org.neurosa.connectors.records;

import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.neurosa.Result;
import org.neurosa.StopReason;
import org.neurosa.engine.mapping.Heading;
import org.neurosa.schemas.RecordEncoding;
import org.neurosa.schemas.RecordType;

/** Results as records of the results topic. */
public final class ResultCodec {
  /** The Avro results that 0.2.0 stored have their hits in a header of this name. */
  static final String HITS = "hits";

  private ResultCodec() {}

  public static byte[] encode(Result result, RecordEncoding encoding) {
    return Fields.of(RecordType.RESULT).putAll(result).encode(RecordType.RESULT, encoding);
  }

  /** Returns the result of a run that the engine could not even describe. It has no answer. */
  public static Result failure(Heading run, String message) {
    Fields out =
        Fields.of(RecordType.RESULT)
            .put("id", run.id())
            .put("problem", run.kind().toString())
            .putSymbol("sense", run.sense())
            .put("variables", run.variables())
            .put("assignment", "")
            .put("feasible", false)
            .putSymbol("stopReason", StopReason.FAILED)
            .put("message", message)
            .put("seed", run.seed())
            .put("pes", run.pes())
            .put("mapping", run.mapping().toString())
            .put("kernel", "");
    List.of("objective", "hot", "cold").forEach(name -> out.put(name, 0.0));
    List.of("round", "sweeps", "steps", "updates", "elapsedMillis", "foundAtMillis", "foundAtRound")
        .forEach(name -> out.put(name, 0L));
    return out.as(Result.class);
  }

  public static Result decode(byte[] bytes) {
    return Fields.decode(RecordType.RESULT, bytes).as(Result.class);
  }

  /** Reads a value together with the headers of its record. */
  public static Result decode(byte[] bytes, ConsumerRecord<byte[], byte[]> record) {
    Fields fields = Fields.decode(RecordType.RESULT, bytes);
    String hits = Part.header(record, HITS);
    // 0.1.0 returned a request's own header of this name, which may hold anything.
    return (hits.matches("\\d{1,18}") ? fields.put(HITS, Long.parseLong(hits)) : fields)
        .as(Result.class);
  }
}
