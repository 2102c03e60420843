package org.neurosa.connectors.records;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.neurosa.Mapping;
import org.neurosa.ProblemKind;
import org.neurosa.Result;
import org.neurosa.Revision;
import org.neurosa.Sense;
import org.neurosa.Status;
import org.neurosa.StopReason;
import org.neurosa.Violation;
import org.neurosa.schemas.RecordEncoding;
import org.neurosa.schemas.RecordType;

/** A record of the revisions topic, whose schema says what each field means. */
public record RunRevision(
    String id,
    long revision,
    double objective,
    boolean feasible,
    int variables,
    int moved,
    List<String> firstRows,
    boolean resting,
    @Nullable Long lagMillis,
    long changeOffset,
    long sequence,
    ProblemKind problem,
    Sense sense,
    long seed,
    int pes,
    long requestOffset,
    int rows,
    int added,
    List<Mover> movers,
    boolean ended,
    Status status,
    @Nullable Double bound,
    @Nullable Double gap,
    List<String> conflict,
    List<Violation> violations,
    List<String> warnings,
    List<Long> rejectedBefore,
    long anchorSequence) {

  /** A variable whose value has changed. */
  public record Mover(String variable, double from, double to) {}

  public RunRevision {
    // A record that was stored without a status is read with UNKNOWN.
    status = feasible && status == Status.UNKNOWN ? Status.FEASIBLE : status;
  }

  /** Returns this answer once more, with nothing moved. */
  public Revision withoutRows() {
    return new Revision(
        revision,
        objective,
        feasible,
        variables,
        0,
        true,
        Map.of(),
        Map.of(),
        List.of(),
        violations,
        status,
        bound,
        gap,
        conflict,
        warnings);
  }

  public byte[] encode(RecordEncoding encoding) {
    return Fields.of(RecordType.REVISION).putAll(this).encode(RecordType.REVISION, encoding);
  }

  public static RunRevision decode(byte[] bytes) {
    return Fields.decode(RecordType.REVISION, bytes).as(RunRevision.class);
  }

  /** Returns this answer as a result, with its values by label. It has no figures of the work. */
  public Result toResult(
      Map<String, Double> table, StopReason reason, String message, List<String> notes) {
    List<String> numbers =
        IntStream.rangeClosed(1, table.size()).mapToObj(Integer::toString).toList();
    boolean numbered = table.keySet().containsAll(numbers);
    List<String> labels = numbered ? numbers : List.copyOf(table.keySet());
    List<Double> values = labels.stream().map(table::get).toList();
    boolean bits = !problem.hasValues() || problem == ProblemKind.SAT;
    return new Result(
        id,
        problem,
        sense,
        variables,
        objective,
        bits
            ? values.stream().map(value -> value > 0 ? "1" : "0").collect(Collectors.joining())
            : "",
        numbered ? List.of() : labels,
        List.of(),
        reason,
        message,
        Stream.concat(warnings.stream(), notes.stream()).toList(),
        seed,
        pes,
        Mapping.ENSEMBLE,
        "",
        0,
        0,
        0,
        0,
        0,
        0,
        0,
        0,
        0,
        problem.hasValues() ? values : List.of(),
        feasible,
        violations,
        revision,
        0,
        status,
        bound,
        gap,
        conflict,
        null,
        null,
        null);
  }
}
