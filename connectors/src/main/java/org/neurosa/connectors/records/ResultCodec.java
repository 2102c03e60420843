package org.neurosa.connectors.records;

import org.neurosa.Mapping;
import org.neurosa.ProblemKind;
import org.neurosa.Result;
import org.neurosa.Sense;
import org.neurosa.Solution;
import org.neurosa.StopReason;
import org.neurosa.schemas.RecordEncoding;
import org.neurosa.schemas.RecordType;

/** Results as records of the results topic. */
public final class ResultCodec {
  private ResultCodec() {}

  public static byte[] encode(Result result, RecordEncoding encoding) {
    Fields out = Fields.of(RecordType.RESULT);
    return out.put("id", result.id())
        .put("problem", result.problem().toString())
        .putSymbol("sense", result.sense())
        .put("variables", result.variables())
        .put("objective", result.objective())
        .put("assignment", result.assignment())
        .put("labels", result.labels())
        .putRecords(
            "solutions",
            result.solutions(),
            s ->
                out.child("solutions")
                    .put("objective", s.objective())
                    .put("assignment", s.assignment()))
        .putSymbol("stopReason", result.stopReason())
        .put("message", result.message())
        .put("warnings", result.warnings())
        .put("seed", result.seed())
        .put("pes", result.pes())
        .put("mapping", result.mapping().toString())
        .put("kernel", result.kernel())
        .put("hot", result.hot())
        .put("cold", result.cold())
        .put("round", result.round())
        .put("sweeps", result.sweeps())
        .put("steps", result.steps())
        .put("updates", result.updates())
        .put("elapsedMillis", result.elapsedMillis())
        .put("foundAtMillis", result.foundAtMillis())
        .put("foundAtRound", result.foundAtRound())
        .encode(RecordType.RESULT, encoding);
  }

  public static Result decode(byte[] bytes) {
    Fields in = Fields.decode(RecordType.RESULT, bytes);
    return new Result(
        in.text("id"),
        ProblemKind.named(in.text("problem")),
        Sense.valueOf(in.text("sense")),
        in.integer("variables"),
        in.real("objective"),
        in.text("assignment"),
        in.list("labels", Object::toString),
        in.records("solutions", s -> new Solution(s.real("objective"), s.text("assignment"))),
        StopReason.valueOf(in.text("stopReason")),
        in.text("message"),
        in.list("warnings", Object::toString),
        in.whole("seed"),
        in.integer("pes"),
        Mapping.named(in.text("mapping")),
        in.text("kernel"),
        in.real("hot"),
        in.real("cold"),
        in.whole("round"),
        in.whole("sweeps"),
        in.whole("steps"),
        in.whole("updates"),
        in.whole("elapsedMillis"),
        in.whole("foundAtMillis"),
        in.whole("foundAtRound"));
  }
}
