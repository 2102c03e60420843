package org.neurosa.cli.service;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.neurosa.Result;
import org.neurosa.Snapshot;
import org.neurosa.StopReason;
import org.neurosa.connectors.Phase;
import org.neurosa.connectors.PipelineClient;
import org.neurosa.connectors.Received;
import org.neurosa.connectors.records.Rejection;
import org.neurosa.connectors.records.Request;
import org.neurosa.connectors.records.RunRevision;

/** Reads every run's state from the topics. */
final class RunList {
  /** Even the largest open run sends a snapshot in this time, so older ones need not be read. */
  private static final Duration RECENT = Duration.ofMinutes(5);

  private final Map<String, Heard> runs = new HashMap<>();
  private final List<Row> rows = new ArrayList<>();
  private final Set<Long> rejected = new HashSet<>();

  /** A run or a rejected request. */
  record Row(
      String id,
      Phase state,
      long submitted,
      @Nullable Double objective,
      long elapsedMillis,
      String detail) {}

  /** What the topics have said of one id. It keeps no answer, since there may be very many ids. */
  private static final class Heard {
    /** The request's time, or an estimate where retention has removed it. */
    final long submitted;

    @Nullable StopReason stopReason;
    @Nullable RunRevision latest;
    boolean hasSnapshot;
    @Nullable Double objective;
    long elapsedMillis;
    String detail = "";

    Heard(long submitted) {
      this.submitted = submitted;
    }

    Phase phase() {
      return Phase.of(stopReason, latest, hasSnapshot, true);
    }
  }

  private RunList() {}

  static List<Row> read(PipelineClient client) {
    var list = new RunList();
    try (var rejections = client.rejections();
        var requests = client.requests();
        var results = client.results()) {
      rejections.scan(list::addRejection);
      requests.scan(
          command -> {
            if (command.value() instanceof Request request
                && !list.rejected.contains(command.offset())) {
              list.heard(request.id(), command.timestamp());
            }
          });
      results.scan(list::addResult);
    }
    client.latestRevisions(id -> true).values().forEach(list::addRevision);
    if (list.runs.values().stream().anyMatch(run -> run.phase() == Phase.WAITING)) {
      try (var snapshots = client.snapshots().skipToLast(RECENT)) {
        snapshots.scan(news -> list.addSnapshot(news.value().snapshot(), news.timestamp()));
      }
    }
    list.runs.forEach(
        (id, run) ->
            list.rows.add(
                new Row(
                    id, run.phase(), run.submitted, run.objective, run.elapsedMillis, run.detail)));
    list.rows.sort(Comparator.comparingLong(Row::submitted).thenComparing(Row::id));
    return list.rows;
  }

  private void addRejection(Received<Rejection> received) {
    Rejection rejection = received.value();
    rejected.add(rejection.offset());
    String detail = rejection.code() + ": " + rejection.message();
    rows.add(new Row(rejection.id(), Phase.REJECTED, received.timestamp(), null, 0, detail));
  }

  private void addRevision(RunRevision answer) {
    long now = System.currentTimeMillis();
    Heard run = heard(answer.id(), now);
    if (run.stopReason == null) {
      run.latest = answer;
      run.objective = answer.objective();
      run.elapsedMillis = now - run.submitted;
      run.detail = "revision " + answer.revision() + (answer.feasible() ? "" : ", infeasible");
    }
  }

  private void addResult(Received<Result> received) {
    Result result = received.value();
    Heard run = heard(result.id(), received.timestamp() - result.elapsedMillis());
    run.stopReason = result.stopReason();
    run.objective = Phase.hasObjective(result) ? result.objective() : null;
    run.elapsedMillis = result.elapsedMillis();
    run.detail =
        run.phase() == Phase.FAILED
            ? result.message()
            : switch (result.status()) {
              case OPTIMAL, INFEASIBLE, UNBOUNDED -> result.status().name();
              case FEASIBLE -> result.stopReason().name();
              case UNKNOWN -> result.stopReason() + ", infeasible";
            };
  }

  private void addSnapshot(Snapshot snapshot, long timestamp) {
    Heard run = heard(snapshot.id(), timestamp - snapshot.elapsedMillis());
    run.hasSnapshot = true;
    if (run.phase() == Phase.RUNNING) {
      run.objective = snapshot.objective();
      run.elapsedMillis = snapshot.elapsedMillis();
      run.detail = snapshot.feasible() ? "" : "infeasible so far";
    }
  }

  private Heard heard(String id, long submitted) {
    return runs.computeIfAbsent(id, unused -> new Heard(submitted));
  }
}
