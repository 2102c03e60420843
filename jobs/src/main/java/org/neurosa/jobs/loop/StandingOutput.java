package org.neurosa.jobs.loop;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.neurosa.Problem;
import org.neurosa.Result;
import org.neurosa.Revision;
import org.neurosa.Status;
import org.neurosa.StopReason;
import org.neurosa.Violation;
import org.neurosa.connectors.Answered;
import org.neurosa.connectors.EncodedRows;
import org.neurosa.connectors.Publication;
import org.neurosa.connectors.records.Echo;
import org.neurosa.connectors.records.Feedback;
import org.neurosa.connectors.records.Part;
import org.neurosa.connectors.records.ResultCodec;
import org.neurosa.connectors.records.RunRevision;
import org.neurosa.engine.standing.Order;
import org.neurosa.engine.standing.StandingArbiter;
import org.neurosa.engine.standing.StandingPlan;

/** Makes the records of one standing run: answers, orders, rejections, exports and the result. */
final class StandingOutput {
  /** What a record needs beside its content: the key, the headers and the other fields. */
  private static final int FRAME_BYTES = 4096 + Echo.BYTES;

  /** Larger pieces would hold up the grants of other runs. */
  private static final int PIECE_BYTES = 512 << 10;

  private static final int LISTED_ROWS = 8;
  private static final int LISTED_REPEATS = 1000;

  /** Keeps a revision record small, however long the names of rows are. */
  private static final int LISTED_CHARACTERS = 40_000;

  private static final long NONE = Long.MAX_VALUE;

  private final Part request;
  private final String requestHash;
  private final StandingPlan plan;
  private final Problem shape;
  private final Context context;
  private final List<Long> repeats = new ArrayList<>();
  private @Nullable RunRevision last;
  private long sequence;
  private long changeOffset;

  /** When the oldest change that has no answer yet was sent. */
  private long unansweredSince = NONE;

  /** What all standing runs of one start of the job share. */
  record Context(
      Publisher out,
      StandingTotals totals,
      Answered answered,
      int recordBytes,
      long attempt,
      LongSupplier clock) {
    int pieceBytes() {
      return Math.min(PIECE_BYTES, recordBytes - FRAME_BYTES);
    }
  }

  /** Takes the last revision under the run's id, which may be that of another run. */
  StandingOutput(ToArbiter.Stands run, @Nullable RunRevision found, Context context) {
    this.context = context;
    request = run.request();
    requestHash = run.requestHash();
    plan = run.plan();
    shape = run.history().shape();
    changeOffset = run.changeOffset();
    if (found != null) {
      sequence = found.sequence();
      last =
          found.requestOffset() == request.origin().offset() && found.seed() == plan.seed()
              ? found
              : null;
    }
  }

  StandingPlan plan() {
    return plan;
  }

  long changeOffset() {
    return changeOffset;
  }

  boolean hasPublished() {
    return last != null;
  }

  /** Returns whether a published answer covers the record at this offset. */
  boolean hasPassed(long offset) {
    return last != null && last.changeOffset() >= offset;
  }

  /** Notes a change, and returns whether its sender has yet to hear of that. */
  boolean dealWith(long offset, boolean repeatsRejected) {
    changeOffset = offset;
    if (repeatsRejected && !hasPassed(offset) && repeats.size() < LISTED_REPEATS) {
      repeats.add(offset);
    }
    return !hasPassed(offset);
  }

  void applied(long sentAt) {
    unansweredSince = Math.min(unansweredSince, sentAt);
    context.totals().revisions.incrementAndGet();
  }

  static void reject(ToArbiter.Changed message, String fault, Context context) {
    context.totals().rejectedChanges.incrementAndGet();
    context.out().answers().accept(Rejections.ofChange(message, fault, context.out().encoding()));
  }

  void carryOut(StandingArbiter.Decision decision, EncodedRows ahead, boolean ended) {
    decision.revision().ifPresent(revision -> publish(revision, decision.anchors(), ahead, ended));
    decision
        .orders()
        .forEach(order -> context.out().spikes(new Feedback.Ordered(plan.id(), plan.pes(), order)));
  }

  private void publish(
      Revision revision, Map<String, Double> anchors, EncodedRows ahead, boolean ended) {
    Long lag =
        unansweredSince == NONE ? null : Math.max(0, context.clock().getAsLong() - unansweredSince);
    if (lag != null) {
      context.totals().lagMillis.set(lag);
    }
    context.totals().moves.addAndGet(revision.moved());
    sequence++;
    last = record(revision, lag, ended);
    unansweredSince = NONE;
    repeats.clear();
    context
        .out()
        .answers()
        .accept(
            new Publication(
                last,
                revision.reals(),
                revision.removed(),
                anchors,
                context.out().encoding(),
                ahead));
  }

  private RunRevision record(Revision revision, @Nullable Long lag, boolean ended) {
    List<String> conflict = fitting(revision.conflict(), name -> name);
    long anchorSequence = last == null ? 0 : last.anchorSequence();
    return new RunRevision(
        plan.id(),
        revision.number(),
        revision.objective(),
        revision.feasible(),
        revision.variables(),
        revision.moved(),
        fitting(revision.reals().keySet().stream().limit(LISTED_ROWS).toList(), name -> name),
        revision.resting(),
        lag,
        last == null ? changeOffset : Math.max(changeOffset, last.changeOffset()),
        sequence,
        shape.kind(),
        shape.sense(),
        plan.seed(),
        plan.pes(),
        request.origin().offset(),
        revision.reals().size() + revision.removed().size(),
        revision.reals().size() - revision.moved(),
        fitting(movers(revision), RunRevision.Mover::variable),
        ended,
        revision.status(),
        revision.bound(),
        revision.gap(),
        // A part of a conflict may well hold, so it is named whole or not at all.
        conflict.size() == revision.conflict().size() ? conflict : List.of(),
        fitting(revision.violations(), Violation::constraint),
        revision.warnings(),
        List.copyOf(repeats),
        revision.feasible() ? sequence : anchorSequence);
  }

  private static List<RunRevision.Mover> movers(Revision revision) {
    return revision.former().entrySet().stream()
        .limit(LISTED_ROWS)
        .map(
            row ->
                new RunRevision.Mover(
                    row.getKey(),
                    row.getValue(),
                    Objects.requireNonNull(revision.reals().get(row.getKey()))))
        .toList();
  }

  private static <T> List<T> fitting(List<T> items, Function<T, String> name) {
    int count = 0;
    for (long left = LISTED_CHARACTERS; count < items.size(); count++) {
      left -= name.apply(items.get(count)).length() + 1;
      if (left < 0) {
        break;
      }
    }
    return List.copyOf(items.subList(0, count));
  }

  void export(long offset, byte[] problem) {
    int size = context.pieceBytes();
    int count = (problem.length - 1) / size + 1;
    for (int index = 0; index < count; index++) {
      int from = index * size;
      byte[] piece =
          Arrays.copyOfRange(problem, from, from + Math.min(size, problem.length - from));
      context.out().spikes(new Feedback.Exported(plan.id(), offset, index, count, piece));
    }
  }

  void conclude(Result result) {
    byte[] encoded = ResultCodec.encode(result, context.out().encoding());
    context.out().result(request, requestHash, plan.id(), changeOffset, encoded);
    RunLogger.DEFAULT.ended(result);
  }

  /** Ends a run whose state cannot be trusted, with its last published answer or else with none. */
  void abandon(String message) {
    stopPes(plan, context.out());
    RunRevision before = last;
    var again =
        before == null
            ? new Revision(
                0,
                0,
                false,
                0,
                0,
                true,
                Map.of(),
                Map.of(),
                List.of(),
                List.of(),
                Status.UNKNOWN,
                null,
                null,
                List.of(),
                List.of())
            : before.withoutRows();
    if (before != null) {
      publish(again, Map.of(), EncodedRows.NONE, true);
    }
    List<String> warnings =
        before == null
            ? List.of()
            : List.of(
                "the values are in the assignments topic, and 'neurosa result --current' prints them");
    conclude(record(again, null, true).toResult(Map.of(), StopReason.FAILED, message, warnings));
  }

  static void stopPes(StandingPlan plan, Publisher out) {
    for (int pe = 0; pe < plan.pes(); pe++) {
      out.spikes(new Feedback.Ordered(plan.id(), plan.pes(), new Order.Stop(plan.token(), pe)));
    }
  }
}
