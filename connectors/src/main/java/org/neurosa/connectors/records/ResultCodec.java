package org.neurosa.connectors.records;

import org.neurosa.Result;
import org.neurosa.schemas.RecordEncoding;
import org.neurosa.schemas.RecordType;

/** Results as records of the results topic. */
public final class ResultCodec {
  private ResultCodec() {}

  public static byte[] encode(Result result, RecordEncoding encoding) {
    return Fields.of(RecordType.RESULT).putAll(result).encode(RecordType.RESULT, encoding);
  }

  public static Result decode(byte[] bytes) {
    return Fields.decode(RecordType.RESULT, bytes).as(Result.class);
  }
}
