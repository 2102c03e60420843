package org.neurosa.monitor;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.neurosa.Assignment;
import org.neurosa.Mapping;
import org.neurosa.Result;
import org.neurosa.Snapshot;
import org.neurosa.StopReason;
import org.neurosa.Violation;
import org.neurosa.connectors.Phase;
import org.neurosa.connectors.records.RunInfo;
import org.neurosa.connectors.records.RunRevision;
import org.neurosa.connectors.records.RunSnapshot;
import org.neurosa.monitor.Submissions.Submission;
import org.neurosa.monitor.Views.Best;
import org.neurosa.monitor.Views.Detail;
import org.neurosa.monitor.Views.Interim;
import org.neurosa.monitor.Views.Limits;
import org.neurosa.monitor.Views.Progress;
import org.neurosa.monitor.Views.Rejected;
import org.neurosa.monitor.Views.Setup;
import org.neurosa.monitor.Views.Start;
import org.neurosa.monitor.Views.State;
import org.neurosa.monitor.Views.Summary;

/** What the topics have said about one id. Their records may arrive in any order, and again. */
final class Run {
  /** The most variables of a problem that the page draws. */
  static final int DRAWN_VARIABLES = 200;

  /** The broken constraints that a run keeps. Its result has more. */
  private static final int VIOLATIONS = 5;

  /** The names of a conflict that a run keeps. */
  private static final int CONFLICT = 100;

  private static final Assignment NO_ANSWER = new Assignment("", List.of(), List.of());

  private final String id;
  private final long firstSeenAt;
  private final Submissions submissions = new Submissions();
  private final Timeline timeline = new Timeline();
  private final Revisions revisions = new Revisions();

  private @Nullable RunInfo info;
  private @Nullable Setup setup;
  private @Nullable Best best;
  private @Nullable Progress progress;
  private @Nullable Double stall;
  private @Nullable StopReason stopReason;
  private String message = "";
  private List<String> warnings = List.of();

  /** Once the run has ended, it is kept only for the drawing: the result holds it. */
  private Assignment answer = NO_ANSWER;

  private List<Violation> violations = List.of();
  private List<String> conflict = List.of();

  private long chartedRound = -1;
  private boolean recovering;
  private long heardAt;

  Run(String id, long timestamp) {
    this.id = id;
    firstSeenAt = timestamp;
    heardAt = timestamp;
  }

  Submissions submissions() {
    return submissions;
  }

  Timeline timeline() {
    return timeline;
  }

  Revisions revisions() {
    return revisions;
  }

  /** Returns whether it is a standing run that has not ended. */
  boolean stands() {
    return state().isOpen() && (revisions.latest().isPresent() || facts().standing());
  }

  /** Returns the time of the latest snapshot or result. */
  long heardAt() {
    return heardAt;
  }

  /** Returns the best solution of a run that is going on. */
  Optional<Interim> interim() {
    return stopReason == null && best != null
        ? Optional.of(new Interim(id, best, answer.bits(), answer.values()))
        : Optional.empty();
  }

  void add(RunSnapshot record, long timestamp) {
    Snapshot snapshot = record.snapshot();
    heardAt = Math.max(heardAt, timestamp);
    info = record.run();
    // A run is deterministic, so a repeated round says nothing new.
    recovering = snapshot.round() < chartedRound;
    boolean pastResult =
        stopReason != null && progress != null && snapshot.round() > progress.round();
    if (snapshot.round() <= chartedRound || pastResult) {
      return;
    }
    chartedRound = snapshot.round();
    stall = snapshot.stall();
    timeline.add(snapshot, info.sense());
    if (stopReason == null) {
      answer = new Assignment(snapshot.assignment(), List.of(), snapshot.values());
      String seed = Long.toString(info.seed());
      setup = new Setup(info.mapping().toString(), snapshot.pes().size(), seed, null);
      best =
          new Best(
              info.problem().toString(),
              info.sense(),
              answer.size(),
              snapshot.objective(),
              snapshot.feasible(),
              snapshot.status(),
              snapshot.bound(),
              snapshot.gap());
      progress =
          new Progress(
              snapshot.round(),
              snapshot.sweeps(),
              snapshot.steps(),
              snapshot.updates(),
              snapshot.elapsedMillis(),
              snapshot.foundAtMillis());
    }
  }

  void add(RunRevision revision, long timestamp) {
    heardAt = Math.max(heardAt, timestamp);
    revisions.add(revision, timestamp);
    advance(revision);
  }

  /** Shows an answer, which the feed may not have brought yet, unless a later one is known. */
  void advance(RunRevision answer) {
    RunRevision revision = revisions.advance(answer);
    if (stopReason == null) {
      violations = revision.violations();
      conflict = revision.conflict().stream().limit(CONFLICT).toList();
      warnings = revision.warnings();
      setup =
          new Setup(
              Mapping.ENSEMBLE.toString(), revision.pes(), Long.toString(revision.seed()), null);
      best =
          new Best(
              revision.problem().toString(),
              revision.sense(),
              revision.variables(),
              revision.objective(),
              revision.feasible(),
              revision.status(),
              revision.bound(),
              revision.gap());
    }
  }

  void end(Result result, long timestamp) {
    heardAt = Math.max(heardAt, timestamp);
    stopReason = result.stopReason();
    message = result.message();
    warnings = result.warnings();
    var found = new Assignment(result.assignment(), List.of(), result.values());
    answer = found.size() <= DRAWN_VARIABLES ? found : NO_ANSWER;
    violations = result.violations().stream().limit(VIOLATIONS).toList();
    conflict = result.conflict().stream().limit(CONFLICT).toList();
    String seed = Long.toString(result.seed());
    Long hits = result.hits() > 0 ? result.hits() : null;
    setup = new Setup(result.mapping().toString(), result.pes(), seed, result.kernel(), hits);
    progress =
        new Progress(
            result.round(),
            result.sweeps(),
            result.steps(),
            result.updates(),
            result.elapsedMillis(),
            result.foundAtMillis());
    boolean solved = Phase.hasObjective(result);
    String problem = result.problem().toString();
    best =
        solved
            ? new Best(
                problem,
                result.sense(),
                result.variables(),
                result.objective(),
                result.feasible(),
                result.status(),
                result.bound(),
                result.gap())
            : null;
  }

  State state() {
    return switch (Phase.of(
        stopReason,
        revisions.latest().orElse(null),
        info != null,
        submissions.owner().isPresent())) {
      case REJECTED -> State.REJECTED;
      case WAITING -> State.QUEUED;
      case RUNNING, STANDING, RESTING -> State.RUNNING;
      case DONE -> State.FINISHED;
      case FAILED -> State.FAILED;
    };
  }

  /** Returns whether the id is taken by a request with another hash, or by one that has expired. */
  boolean belongsToOtherThan(String hash) {
    return state() != State.REJECTED
        && submissions.owner().filter(owner -> owner.facts().hash().equals(hash)).isEmpty();
  }

  /** Returns where the requests topic has the run's request, if that is known. */
  Optional<Long> requestOffset() {
    return info != null
        ? Optional.of(info.requestOffset())
        : submissions.owner().map(Submission::offset);
  }

  /** Returns what is known of the request that owns the id, or else of the latest one. */
  RequestFacts facts() {
    return submissions
        .owner()
        .or(submissions::latest)
        .map(Submission::facts)
        .orElse(RequestFacts.UNKNOWN);
  }

  /** Returns the run's time so far, less its pauses. */
  long workedMillis() {
    long paused = pauses().stream().mapToLong(Pauses.Pause::millis).sum();
    return progress == null ? 0 : Math.max(0, progress.elapsedMillis() - paused);
  }

  private List<Pauses.Pause> pauses() {
    return progress == null
        ? List.of()
        : timeline.pauses().upTo(progress.elapsedMillis(), progress.updates());
  }

  Summary summary() {
    Rejected rejection = rejection();
    Optional<Submission> request = rejection == null ? submissions.owner() : submissions.latest();
    String cause = rejection == null ? message : rejection.message();
    long submittedAt = request.map(Submission::timestamp).orElse(firstSeenAt);
    return new Summary(
        id, facts().file(), state(), submittedAt, best, stopReason, cause.isEmpty() ? null : cause);
  }

  Detail detail(long now, @Nullable Start start) {
    boolean running = state() == State.RUNNING;
    boolean drawn = answer.size() <= DRAWN_VARIABLES;
    return new Detail(
        summary(),
        setup,
        limits(),
        start,
        progress,
        stall,
        running && recovering,
        running && !stands() ? Math.max(0, now - heardAt) : null,
        warnings,
        gains(),
        bounds(),
        timeline.samples(),
        pauses(),
        timeline.raster(),
        timeline.shares(),
        drawn && !answer.bits().isEmpty() ? answer.bits() : null,
        drawn && !answer.values().isEmpty() ? answer.values() : null,
        violations.isEmpty() ? null : violations,
        conflict.isEmpty() ? null : conflict,
        rejection(),
        revisions.view());
  }

  private List<Timeline.Gain> gains() {
    if (best == null || !best.feasible() || progress == null) {
      return List.of();
    }
    var last = new Timeline.Gain(progress.foundAtMillis(), best.objective());
    return timeline.gainsUpTo(last, best.sense());
  }

  private List<Timeline.Gain> bounds() {
    if (best == null || best.bound() == null || progress == null) {
      return List.of();
    }
    return timeline.boundsUpTo(
        new Timeline.Gain(progress.elapsedMillis(), best.bound()), best.sense());
  }

  private @Nullable Rejected rejection() {
    return state() == State.REJECTED
        ? submissions.latest().map(Submission::rejection).orElse(null)
        : null;
  }

  private Limits limits() {
    if (info == null) {
      return new Limits(null, null, null, null);
    }
    boolean steps = info.mapping().countsSteps();
    return new Limits(
        info.timeLimitMillis(),
        steps ? null : info.workLimit(),
        steps ? info.workLimit() : null,
        info.target());
  }
}
