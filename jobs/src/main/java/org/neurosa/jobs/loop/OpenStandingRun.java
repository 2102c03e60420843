package org.neurosa.jobs.loop;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.neurosa.InvalidInputException;
import org.neurosa.Result;
import org.neurosa.Revision;
import org.neurosa.StopReason;
import org.neurosa.connectors.Answered;
import org.neurosa.connectors.Publication;
import org.neurosa.connectors.PublishedTable;
import org.neurosa.connectors.records.Echo;
import org.neurosa.connectors.records.Origin;
import org.neurosa.connectors.records.RejectedException;
import org.neurosa.connectors.records.ResultCodec;
import org.neurosa.connectors.records.RunRevision;
import org.neurosa.connectors.records.Spikes;
import org.neurosa.engine.mapping.Burst;
import org.neurosa.engine.run.Failure;
import org.neurosa.engine.standing.History;
import org.neurosa.engine.standing.StandingArbiter;
import org.neurosa.engine.standing.StandingPlan;
import org.neurosa.engine.standing.Task;

/**
 * One standing run at the arbiter: it turns changes and bursts into rejections, answers and grants.
 */
final class OpenStandingRun {
  /** Changes that come within this time of an answer share the next one. */
  private static final long PAUSE_MILLIS = 5;

  /** What a record needs beside its content: the key, the headers and the other fields. */
  private static final int FRAME_BYTES = 4096 + Echo.BYTES;

  /** Larger grants would hold up those of other runs. */
  private static final int PIECE_BYTES = 512 << 10;

  private static final int LISTED_ROWS = 8;
  private static final long NONE = Long.MAX_VALUE;

  private final History history;
  private final StandingArbiter arbiter;
  private final Context context;
  private ToArbiter.Stands saved;
  private long changeOffset;
  private long sequence;

  /** When the oldest change that has no answer yet was sent. */
  private long unansweredSince = NONE;

  private long decidedAt = Long.MIN_VALUE;

  /** What all standing runs of one start of the job share. */
  record Context(
      Publisher out, StandingTotals totals, Answered answered, int recordBytes, long attempt) {}

  OpenStandingRun(ToArbiter.Stands run, @Nullable PublishedTable table, Context context) {
    this.context = context;
    saved = run;
    changeOffset = run.changeOffset();
    history = new History(run.history(), run.plan().pes());
    var published = StandingArbiter.Published.NOTHING;
    if (table != null) {
      RunRevision last = table.revision();
      sequence = last.sequence();
      // In topics that were made anew, the id may have been another run's. Its rows are then
      // replaced.
      boolean own =
          last.requestOffset() == run.request().origin().offset()
              && last.seed() == run.plan().seed();
      published =
          new StandingArbiter.Published(own ? last.revision() : -1, last.resting(), table.values());
    }
    arbiter =
        new StandingArbiter(
            run.plan(),
            history,
            run.start(),
            published,
            context.attempt(),
            Math.min(PIECE_BYTES, context.recordBytes() - FRAME_BYTES));
  }

  StandingPlan plan() {
    return saved.plan();
  }

  long bytes() {
    return history.bytes();
  }

  boolean isResting() {
    return arbiter.isResting();
  }

  /** Returns the earliest time of the next {@link #decide}. */
  long dueAt() {
    return decidedAt + PAUSE_MILLIS;
  }

  /** Applies or rejects a change, unless it is a retry. */
  void change(ToArbiter.Changed message, long mostBytes, long nowMillis) {
    Origin origin = message.record().origin();
    boolean hasId = message.digest().length > 0;
    if (!hasId || !history.wasRejected(message.digest())) {
      boolean rejectedBefore = context.answered().contains(origin);
      String fault =
          rejectedBefore || !message.fault().isEmpty()
              ? message.fault()
              : apply(message, mostBytes, nowMillis);
      if (hasId && (rejectedBefore || !fault.isEmpty())) {
        history.rememberRejected(message.digest());
      }
      if (!rejectedBefore && !fault.isEmpty()) {
        reject(message, fault, context);
      }
    }
    changeOffset = origin.offset();
  }

  /** Returns why the change is rejected, or the empty string. */
  private String apply(ToArbiter.Changed message, long mostBytes, long nowMillis) {
    try {
      if (arbiter.change(message.change(), mostBytes, nowMillis)
          && history.revision() > arbiter.publishedRevision()) {
        unansweredSince = Math.min(unansweredSince, message.record().origin().timestamp());
        context.totals().revisions.incrementAndGet();
      }
      return "";
    } catch (InvalidInputException e) {
      return RejectedException.messageOf(e);
    }
  }

  static void reject(ToArbiter.Changed message, String fault, Context context) {
    context.totals().rejectedChanges.incrementAndGet();
    context.out().answers().accept(Rejections.ofChange(message, fault, context.out().encoding()));
  }

  void receive(Burst burst) {
    arbiter.receive(burst);
  }

  StandingArbiter.Decision decide(long nowMillis) {
    decidedAt = nowMillis;
    return arbiter.decide(nowMillis);
  }

  /** Returns why a PE could not go on, or the empty string. */
  String failure() {
    return arbiter.failure();
  }

  void carryOut(StandingArbiter.Decision decision, long nowMillis) {
    decision
        .revision()
        .ifPresent(
            revision -> {
              Long lag = unansweredSince == NONE ? null : Math.max(0, nowMillis - unansweredSince);
              unansweredSince = NONE;
              if (lag != null) {
                context.totals().lagMillis.set(lag);
              }
              context.totals().moves.addAndGet(revision.moved());
              sequence++;
              context
                  .out()
                  .answers()
                  .accept(
                      new Publication(
                          record(revision, lag),
                          revision.values(),
                          revision.removed(),
                          context.out().encoding()));
            });
    decision
        .grants()
        .forEach(grant -> context.out().spikes(new Spikes(plan().id(), plan().pes(), grant)));
  }

  private RunRevision record(Revision revision, @Nullable Long lag) {
    return new RunRevision(
        plan().id(),
        revision.number(),
        revision.objective(),
        revision.feasible(),
        revision.variables(),
        revision.moved(),
        revision.values().keySet().stream().limit(LISTED_ROWS).toList(),
        revision.resting(),
        lag,
        changeOffset,
        sequence,
        history.problem().kind(),
        history.problem().sense(),
        plan().seed(),
        plan().pes(),
        saved.request().origin().offset());
  }

  /** Publishes the last answer, and the result. */
  void end(StopReason reason, String message, long nowMillis) {
    StandingArbiter.Decision last;
    Result result;
    try {
      last = arbiter.end(nowMillis);
      result =
          arbiter.result(
              reason, message, Math.max(0, nowMillis - saved.request().origin().timestamp()));
    } catch (RuntimeException | OutOfMemoryError e) {
      abandon(Failure.describe("the arbiter", e));
      return;
    }
    carryOut(last, nowMillis);
    if (ResultCodec.encode(result, context.out().encoding()).length + FRAME_BYTES
        > context.recordBytes()) {
      var bare =
          new Revision(
              history.revision(),
              result.objective(),
              result.feasible(),
              result.variables(),
              0,
              true,
              Map.of(),
              List.of());
      result =
          record(bare, null)
              .toResult(
                  Map.of(),
                  reason,
                  message,
                  List.of(
                      "the answer is too large for a record; the assignments topic holds it, and 'neurosa result --current' prints it"));
    }
    conclude(result);
  }

  /** Ends a run whose state cannot be trusted. Its table keeps the last answer. */
  void abandon(String message) {
    var none =
        new Revision(
            Math.max(0, arbiter.publishedRevision()), 0, true, 0, 0, true, Map.of(), List.of());
    stopPes(plan(), context.out());
    conclude(record(none, null).toResult(Map.of(), StopReason.FAILED, message, List.of()));
  }

  static void stopPes(StandingPlan plan, Publisher out) {
    for (int pe = 0; pe < plan.pes(); pe++) {
      out.spikes(new Spikes(plan.id(), plan.pes(), Task.stop(plan.token(), pe, 0)));
    }
  }

  private void conclude(Result result) {
    context.out().result(saved, changeOffset, ResultCodec.encode(result, context.out().encoding()));
    RunLogger.DEFAULT.ended(result);
  }

  /** Returns the run for a checkpoint. One that has had no change costs nothing. */
  ToArbiter.Stands save() {
    if (saved.changeOffset() != changeOffset || saved.start().size() != arbiter.start().size()) {
      saved =
          new ToArbiter.Stands(
              saved.request(),
              saved.requestHash(),
              plan(),
              arbiter.start(),
              changeOffset,
              history.save());
    }
    return saved;
  }
}
