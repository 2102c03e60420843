package org.neurosa.connectors.records;

import org.jspecify.annotations.Nullable;
import org.neurosa.Snapshot;
import org.neurosa.StopReason;
import org.neurosa.schemas.RecordEncoding;
import org.neurosa.schemas.RecordType;

/**
 * A record of the snapshots topic. After a crash, rounds may repeat or step back.
 *
 * @param stopReason set in a run's last snapshot; only the result is final
 */
public record RunSnapshot(Snapshot snapshot, RunInfo run, @Nullable StopReason stopReason) {
  public byte[] encode(RecordEncoding encoding) {
    return Fields.of(RecordType.SNAPSHOT)
        .putAll(snapshot)
        .putAll(run)
        .putSymbol("stopReason", stopReason)
        .encode(RecordType.SNAPSHOT, encoding);
  }

  public static RunSnapshot decode(byte[] bytes) {
    Fields in = Fields.decode(RecordType.SNAPSHOT, bytes);
    return new RunSnapshot(
        in.as(Snapshot.class),
        in.as(RunInfo.class),
        in.optionalSymbol("stopReason", StopReason.class));
  }
}
