package org.neurosa.connectors.records;

import org.jspecify.annotations.Nullable;
import org.neurosa.Mapping;
import org.neurosa.ProblemKind;
import org.neurosa.Sense;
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
    Fields out = Fields.of(RecordType.SNAPSHOT);
    return out.put("id", snapshot.id())
        .put("round", snapshot.round())
        .put("objective", snapshot.objective())
        .put("assignment", snapshot.assignment())
        .put("foundAtRound", snapshot.foundAtRound())
        .put("foundAtMillis", snapshot.foundAtMillis())
        .put("elapsedMillis", snapshot.elapsedMillis())
        .put("sweeps", snapshot.sweeps())
        .put("steps", snapshot.steps())
        .put("updates", snapshot.updates())
        .put("temperature", snapshot.temperature())
        .put("firingRate", snapshot.firingRate())
        .put("stall", snapshot.stall())
        .putRecords(
            "contributions",
            snapshot.pes(),
            pe ->
                out.child("contributions")
                    .put("spikes", pe.spikes())
                    .put("gains", pe.gains())
                    .put("recentNeurons", pe.recentNeurons()))
        .put("problem", run.problem().toString())
        .putSymbol("sense", run.sense())
        .put("mapping", run.mapping().toString())
        .put("seed", run.seed())
        .put("target", run.target())
        .put("timeLimitMillis", run.timeLimitMillis())
        .put("workLimit", run.workLimit())
        .put("stallLimit", run.stallLimit())
        .put("requestOffset", run.requestOffset())
        .putSymbol("stopReason", stopReason)
        .encode(RecordType.SNAPSHOT, encoding);
  }

  public static RunSnapshot decode(byte[] bytes) {
    Fields in = Fields.decode(RecordType.SNAPSHOT, bytes);
    var snapshot =
        new Snapshot(
            in.text("id"),
            in.whole("round"),
            in.real("objective"),
            in.text("assignment"),
            in.whole("foundAtRound"),
            in.whole("foundAtMillis"),
            in.whole("elapsedMillis"),
            in.whole("sweeps"),
            in.whole("steps"),
            in.whole("updates"),
            in.real("temperature"),
            in.real("firingRate"),
            in.real("stall"),
            in.records("contributions", RunSnapshot::contribution));
    var run =
        new RunInfo(
            ProblemKind.named(in.text("problem")),
            Sense.valueOf(in.text("sense")),
            Mapping.named(in.text("mapping")),
            in.whole("seed"),
            in.optional("target", Double.class),
            in.optional("timeLimitMillis", Long.class),
            in.optional("workLimit", Long.class),
            in.optional("stallLimit", Double.class),
            in.whole("requestOffset"));
    return new RunSnapshot(snapshot, run, in.optionalSymbol("stopReason", StopReason.class));
  }

  private static Snapshot.Contribution contribution(Fields in) {
    return new Snapshot.Contribution(
        in.whole("spikes"), in.whole("gains"), in.list("recentNeurons", Integer.class::cast));
  }
}
