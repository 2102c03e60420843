package org.neurosa.connectors.records;

import org.neurosa.schemas.RecordEncoding;
import org.neurosa.schemas.RecordType;

/** Shows that a job is running. */
public record Heartbeat(int openRuns) {
  public byte[] encode(RecordEncoding encoding) {
    return Fields.of(RecordType.HEARTBEAT)
        .put("openRuns", openRuns)
        .encode(RecordType.HEARTBEAT, encoding);
  }
}
