package org.neurosa.cli.service;

import java.time.Duration;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.neurosa.InvalidInputException;
import org.neurosa.Result;
import org.neurosa.Snapshot;
import org.neurosa.connectors.PipelineClient;
import org.neurosa.connectors.Received;
import org.neurosa.connectors.TopicReader;
import org.neurosa.connectors.records.Rejection;
import org.neurosa.connectors.records.Request;
import org.neurosa.connectors.records.RunSnapshot;

/** What the topics say of one id: its result, its rejection, or that its answer is still due. */
public final class RemoteRun implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(100);

  /** An old run sends a snapshot this seldom, and who looks at it wants one at once. */
  private static final Duration RECENT = Duration.ofSeconds(11);

  private final PipelineClient client;
  private final String id;
  private final TopicReader<Result> results;
  private final TopicReader<Rejection> rejections;
  private final TopicReader<RunSnapshot> snapshots;

  /** The offsets of the requests whose answer is awaited, less those that were rejected. */
  private final Set<Long> awaited = new HashSet<>();

  /** Different requests under this id. Unless all are rejected, the id's result is theirs. */
  private final Set<Long> rivals = new HashSet<>();

  private @Nullable Result result;
  private @Nullable Rejection rejection;

  private RemoteRun(PipelineClient client, String id) {
    this.client = client;
    this.id = id;
    results = client.results(id);
    rejections = client.rejections().awaiting(id);
    snapshots = client.snapshots(id).skipToLast(RECENT);
  }

  /** Submits a request whose id nobody has used. */
  public static RemoteRun start(PipelineClient client, Request request) {
    var run = new RemoteRun(client, request.id());
    run.results.skipToEnd();
    run.rejections.skipToEnd();
    run.awaited.add(client.submit(request));
    return run;
  }

  /** Submits a request whose id may be in use, by the same request or by another. */
  static RemoteRun startOrJoin(PipelineClient client, Request request) {
    var run = new RemoteRun(client, request.id());
    run.results.scan(run::noteResult);
    String hash = request.hash();
    var twins = new HashSet<Long>();
    try (var requests = client.requests()) {
      requests.scan(
          earlier -> {
            if (earlier.value() instanceof Request other && other.id().equals(request.id())) {
              (other.hash().equals(hash) ? twins : run.rivals).add(earlier.offset());
            }
          });
    }
    if (run.result != null && twins.isEmpty() && run.rivals.isEmpty()) {
      run.close();
      throw new InvalidInputException(
          "an earlier run has the id '" + request.id() + "'. Pass another --id.");
    }
    run.awaited.add(client.submit(request));
    run.rejections.scan(run::noteRejection);
    return run;
  }

  /**
   * Looks an id up.
   *
   * @throws InvalidInputException if no request has it
   */
  static RemoteRun find(PipelineClient client, String id) {
    var run = new RemoteRun(client, id);
    run.results.scan(run::noteResult);
    if (run.result == null) {
      run.findRequests();
      run.rejections.scan(run::noteRejection);
      if (run.awaited.isEmpty() && run.rejection == null) {
        run.close();
        throw new InvalidInputException(
            "no run has the id '" + id + "'. 'neurosa runs' lists the runs of a pipeline.");
      }
    }
    return run;
  }

  private void findRequests() {
    try (var requests = client.requests()) {
      requests.scan(
          command -> {
            if (command.value() instanceof Request request && request.id().equals(id)) {
              awaited.add(command.offset());
            }
          });
    }
    if (awaited.isEmpty()) {
      // A very long run outlives its request's record.
      try (var earlier = client.snapshots(id)) {
        earlier.scan(snapshot -> awaited.add(snapshot.value().run().requestOffset()));
      }
      client
          .latestRevisions(id::equals)
          .values()
          .forEach(revision -> awaited.add(revision.requestOffset()));
    }
  }

  String id() {
    return id;
  }

  /** Returns whether an earlier request may yet turn out to own the id. */
  boolean isContested() {
    return !rivals.isEmpty();
  }

  /**
   * Returns the result, if it has come.
   *
   * @throws InvalidInputException if the request was rejected
   */
  public Optional<Result> answer() {
    if (rejection != null && awaited.isEmpty()) {
      throw new InvalidInputException(
          "the request was rejected (%s): %s".formatted(rejection.code(), rejection.message()));
    }
    return isContested() ? Optional.empty() : Optional.ofNullable(result);
  }

  /** Waits a moment for the answer, and returns the latest snapshot that came meanwhile. */
  public Optional<Snapshot> poll() {
    results.poll(POLL).forEach(this::noteResult);
    rejections.poll(Duration.ZERO).forEach(this::noteRejection);
    var news = snapshots.poll(Duration.ZERO);
    return isContested() || news.isEmpty()
        ? Optional.empty()
        : Optional.of(news.get(news.size() - 1).value().snapshot());
  }

  private void noteResult(Received<Result> received) {
    result = received.value();
  }

  private void noteRejection(Received<Rejection> received) {
    Rejection next = received.value();
    if (next.code() == Rejection.Code.INVALID_CHANGE) {
      return;
    }
    rivals.remove(next.offset());
    // A request that could not be decoded has no offset among the awaited, but may show its id.
    if (awaited.remove(next.offset()) || next.id().equals(id)) {
      rejection = next;
    }
  }

  @Override
  public void close() {
    results.close();
    rejections.close();
    snapshots.close();
  }
}
