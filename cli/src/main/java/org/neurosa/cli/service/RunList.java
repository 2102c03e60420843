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
import org.neurosa.connectors.PipelineClient;
import org.neurosa.connectors.Received;
import org.neurosa.connectors.records.Rejection;
import org.neurosa.connectors.records.Request;
import org.neurosa.connectors.records.RunRevision;

/** Reads every run's state from the topics. */
final class RunList {
  /** Even the largest open run sends a snapshot in this time, so older ones need not be read. */
  private static final Duration RECENT = Duration.ofMinutes(5);

  private static final String WAITING = "waiting";

  private final Map<String, Row> runs = new HashMap<>();
  private final List<Row> rows = new ArrayList<>();
  private final Set<Long> rejected = new HashSet<>();

  /**
   * A run or a rejected request.
   *
   * @param state waiting, running, standing, resting, done, failed or rejected
   */
  record Row(
      String id,
      String state,
      long submitted,
      @Nullable Double objective,
      long elapsedMillis,
      String detail) {}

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
              list.runs.putIfAbsent(
                  request.id(), new Row(request.id(), WAITING, command.timestamp(), null, 0, ""));
            }
          });
      results.scan(list::addResult);
    }
    if (list.runs.values().stream().anyMatch(row -> row.state().equals(WAITING))) {
      try (var snapshots = client.snapshots().skipToLast(RECENT)) {
        snapshots.scan(news -> list.addSnapshot(news.value().snapshot(), news.timestamp()));
      }
    }
    client.latestRevisions(id -> true).values().forEach(list::addRevision);
    list.rows.addAll(list.runs.values());
    list.rows.sort(Comparator.comparingLong(Row::submitted).thenComparing(Row::id));
    return list.rows;
  }

  private void addRejection(Received<Rejection> received) {
    Rejection rejection = received.value();
    rejected.add(rejection.offset());
    String detail = rejection.code() + ": " + rejection.message();
    rows.add(new Row(rejection.id(), "rejected", received.timestamp(), null, 0, detail));
  }

  private void addRevision(RunRevision answer) {
    Row known = runs.get(answer.id());
    if (known == null || known.state().equals(WAITING)) {
      long now = System.currentTimeMillis();
      long submitted = submitted(answer.id(), now);
      runs.put(
          answer.id(),
          new Row(
              answer.id(),
              answer.resting() ? "resting" : "standing",
              submitted,
              answer.objective(),
              now - submitted,
              "revision " + answer.revision() + (answer.feasible() ? "" : ", infeasible")));
    }
  }

  private void addResult(Received<Result> received) {
    Result result = received.value();
    boolean failed = result.stopReason() == StopReason.FAILED;
    runs.put(
        result.id(),
        new Row(
            result.id(),
            failed ? "failed" : "done",
            submitted(result.id(), received.timestamp() - result.elapsedMillis()),
            result.objective(),
            result.elapsedMillis(),
            failed
                ? result.message()
                : switch (result.status()) {
                  case OPTIMAL, INFEASIBLE, UNBOUNDED -> result.status().name();
                  case FEASIBLE -> result.stopReason().name();
                  case UNKNOWN -> result.stopReason() + ", infeasible";
                }));
  }

  private void addSnapshot(Snapshot snapshot, long timestamp) {
    String id = snapshot.id();
    Row known = runs.get(id);
    if (known == null || known.state().equals(WAITING) || known.state().equals("running")) {
      long submitted = submitted(id, timestamp - snapshot.elapsedMillis());
      runs.put(
          id,
          new Row(
              id,
              "running",
              submitted,
              snapshot.objective(),
              snapshot.elapsedMillis(),
              snapshot.feasible() ? "" : "infeasible so far"));
    }
  }

  /** Falls back on an estimate where retention has removed the request. */
  private long submitted(String id, long estimate) {
    Row known = runs.get(id);
    return known == null ? estimate : known.submitted();
  }
}
