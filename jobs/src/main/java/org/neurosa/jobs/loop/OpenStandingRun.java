package org.neurosa.jobs.loop;

import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.neurosa.InvalidInputException;
import org.neurosa.Result;
import org.neurosa.StopReason;
import org.neurosa.connectors.EncodedRows;
import org.neurosa.connectors.PublishedTable;
import org.neurosa.connectors.records.Origin;
import org.neurosa.connectors.records.RejectedException;
import org.neurosa.connectors.records.RunRevision;
import org.neurosa.engine.mapping.Proofs.Verdict;
import org.neurosa.engine.standing.History;
import org.neurosa.engine.standing.Report;
import org.neurosa.engine.standing.StandingArbiter;
import org.neurosa.engine.standing.StandingPlan;

/**
 * One standing run at the arbiter. Its methods that return a {@code Runnable} do the engine's work
 * and touch nothing shared, so any one thread may call them. The {@code Runnable} hands the records
 * on, and is for the arbiter's thread.
 */
final class OpenStandingRun {
  /** Changes that come within this time of an answer share the next one. */
  private static final long PAUSE_MILLIS = 5;

  /** Publishing a variable's row takes at least as long as visiting so many terms. */
  private static final long ROW_SIZE = 4;

  private final StandingOutput output;
  private final StandingOutput.Context context;
  private ToArbiter.Stands saved;
  private StandingArbiter.Published published;
  private volatile @Nullable Loaded loaded;
  private volatile long bytes;
  private boolean frozen;
  private long decidedAt = Long.MIN_VALUE;

  private record Loaded(History history, StandingArbiter arbiter) {}

  OpenStandingRun(
      ToArbiter.Stands run, @Nullable PublishedTable table, StandingOutput.Context context) {
    this.context = context;
    saved = run;
    bytes = run.bytes();
    output = new StandingOutput(run, table == null ? null : table.revision(), context);
    if (table != null && output.hasPublished()) {
      RunRevision last = table.revision();
      var verdict = new Verdict(last.status(), last.bound(), last.gap(), last.conflict());
      published =
          new StandingArbiter.Published(
              last.revision(),
              last.resting(),
              last.objective(),
              verdict,
              table.values(),
              table.anchors());
    } else {
      // In topics that were made anew, the id may have been another run's, whose rows have to go.
      Map<String, Double> foreign = table == null ? Map.of() : table.values();
      published = new StandingArbiter.Published(-1, false, 0, Verdict.NONE, foreign, run.start());
    }
  }

  /** Reads the problem, which takes time in proportion to it. */
  Runnable load() {
    var history = new History(saved.history(), plan().pes());
    loaded =
        new Loaded(
            history,
            new StandingArbiter(
                plan(), history, published, context.attempt(), context.pieceBytes()));
    published = StandingArbiter.Published.nothing(Map.of());
    bytes = history.bytes();
    return () -> {};
  }

  private History history() {
    return Objects.requireNonNull(loaded).history();
  }

  private StandingArbiter arbiter() {
    return Objects.requireNonNull(loaded).arbiter();
  }

  StandingPlan plan() {
    return output.plan();
  }

  StandingOutput output() {
    return output;
  }

  long requestOffset() {
    return saved.request().origin().offset();
  }

  long bytes() {
    return bytes;
  }

  /** Returns about how many variables and terms the run has. */
  long size() {
    return loaded == null
        ? saved.history().base().length / Long.BYTES
        : Math.max(history().visits(), ROW_SIZE * history().problem().variables());
  }

  boolean isResting() {
    return arbiter().isResting();
  }

  /** Returns the earliest time of the next {@link #decide}. */
  long dueAt() {
    return decidedAt + PAUSE_MILLIS;
  }

  /** Applies or rejects a change, unless it is a retry. Any of the three gets a revision record. */
  Runnable change(ToArbiter.Changed message, long mostBytes, long nowMillis) {
    Origin origin = message.record().origin();
    boolean hasId = message.digest().length > 0;
    boolean repeatsRejected = hasId && history().wasRejected(message.digest());
    boolean answered = repeatsRejected || context.answered().contains(origin);
    String fault =
        answered || !message.fault().isEmpty()
            ? message.fault()
            : apply(message, mostBytes, nowMillis);
    if (hasId && !repeatsRejected && (answered || !fault.isEmpty())) {
      history().rememberRejected(message.digest());
    }
    bytes = history().bytes();
    if (output.dealWith(origin.offset(), repeatsRejected)) {
      arbiter().acknowledge();
    }
    return answered || fault.isEmpty()
        ? () -> {}
        : () -> StandingOutput.reject(message, fault, context);
  }

  /** Packs the problem if the next checkpoint would otherwise have to, on the arbiter's thread. */
  void packForCheckpoint() {
    history().pack();
  }

  /** Returns why the change is rejected, or the empty string. */
  private String apply(ToArbiter.Changed message, long mostBytes, long nowMillis) {
    try {
      if (arbiter().change(message.change(), mostBytes, nowMillis)
          && history().revision() > arbiter().publishedRevision()) {
        output.applied(message.record().origin().timestamp());
      }
      return "";
    } catch (InvalidInputException e) {
      return RejectedException.messageOf(e);
    }
  }

  void receive(Report report) {
    arbiter().receive(report);
  }

  /** On a thread {@code aside}, it also encodes the rows and packs the problem for a checkpoint. */
  Runnable decide(long nowMillis, boolean aside) {
    decidedAt = nowMillis;
    StandingArbiter.Decision decision = arbiter().decide(nowMillis);
    EncodedRows ahead =
        decision
            .revision()
            .filter(unused -> aside)
            .map(revision -> EncodedRows.of(plan().id(), revision, context.out().encoding()))
            .orElse(EncodedRows.NONE);
    if (aside) {
      packForCheckpoint();
    }
    return () -> output.carryOut(decision, ahead, false);
  }

  /** Returns why a PE could not go on, or the empty string. */
  String failure() {
    return arbiter().failure();
  }

  /** Gives the last answer, and the result. */
  Runnable end(StopReason reason, String message, long nowMillis) {
    StandingArbiter.Decision last = arbiter().end(nowMillis);
    Result result =
        arbiter()
            .result(reason, message, Math.max(0, nowMillis - saved.request().origin().timestamp()));
    return () -> {
      output.carryOut(last, EncodedRows.NONE, true);
      output.conclude(result);
    };
  }

  /** Sends the problem, unless the request is replayed from before the published answer. */
  Runnable export(long request) {
    if (output.hasPassed(request)) {
      return () -> {};
    }
    byte[] problem = history().save().toExport();
    return () -> output.export(request, problem);
  }

  /**
   * Has checkpoints hold the run as it is now, until {@link #thaw}, so that none meets half a
   * change.
   */
  synchronized void freeze() {
    save();
    frozen = true;
  }

  synchronized void thaw() {
    frozen = false;
  }

  /** Returns the run for a checkpoint. One that has had no change costs nothing. */
  synchronized ToArbiter.Stands save() {
    if (frozen) {
      return saved;
    }
    Map<String, Double> start = output.hasPublished() ? Map.of() : saved.start();
    boolean changed = saved.changeOffset() != output.changeOffset();
    if (changed || start.size() != saved.start().size()) {
      saved =
          saved.at(
              start, output.changeOffset(), changed ? history().save() : saved.history(), bytes);
    }
    return saved;
  }
}
