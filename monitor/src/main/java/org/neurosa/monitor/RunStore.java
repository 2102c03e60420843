package org.neurosa.monitor;

import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.neurosa.Result;
import org.neurosa.connectors.Received;
import org.neurosa.connectors.records.Rejection;
import org.neurosa.connectors.records.RunRevision;
import org.neurosa.connectors.records.RunSnapshot;
import org.neurosa.monitor.Views.Detail;
import org.neurosa.monitor.Views.Rejected;
import org.neurosa.monitor.Views.Rejections;
import org.neurosa.monitor.Views.Runs;
import org.neurosa.monitor.Views.Start;
import org.neurosa.monitor.Views.State;
import org.neurosa.monitor.Views.Summary;

/** The monitor's view of the topics, in bounded memory. Its lock is never held for I/O. */
final class RunStore {
  static final int RUNS = 50_000;
  static final int REJECTIONS = 10_000;

  /** For the charts of all ended runs together: some hundreds of long runs. */
  static final int CHART_POINTS = 500_000;

  static final long RESULT_BYTES = 32 << 20;

  private static final int MESSAGE_CHARACTERS = 1000;
  private static final Comparator<Summary> OPEN_THEN_NEWEST =
      Comparator.comparing((Summary run) -> run.state() == State.RUNNING)
          .thenComparing(run -> run.state().isOpen())
          .thenComparingLong(Summary::submittedAt)
          .thenComparing(Summary::id)
          .reversed();

  private final Map<String, Run> runs = new LinkedHashMap<>();
  private final TreeMap<Long, Rejected> rejections = new TreeMap<>(Comparator.reverseOrder());
  private final Map<Rejection.Code, Long> rejectionsByCode = new TreeMap<>();
  private final RecentCache<Timeline> charts =
      new RecentCache<>(CHART_POINTS, Timeline::size, Timeline::shrink);
  private final RecentCache<Result> results =
      new RecentCache<>(RESULT_BYTES, RunStore::bytes, result -> {});

  /** When a run that has been forgotten was last heard of. */
  private long horizon = Long.MIN_VALUE;

  synchronized void requested(String id, long offset, long timestamp, RequestFacts facts) {
    run(id, timestamp).submissions().requested(offset, timestamp, facts);
  }

  /** Notes a request that this monitor has just sent, unless the topics have told of it first. */
  synchronized void sent(String id, long offset, long nowMillis, RequestFacts facts) {
    if (!run(id, nowMillis).submissions().knows(offset)) {
      requested(id, offset, nowMillis, facts);
    }
  }

  synchronized void rejected(Received<Rejection> record) {
    Rejection rejection = record.value();
    String id = rejection.id().isEmpty() ? null : clip(rejection.id());
    var view =
        new Rejected(
            id,
            rejection.code(),
            clip(rejection.message()),
            rejection.offset(),
            record.timestamp());
    if (rejections.put(rejection.offset(), view) == null) {
      rejectionsByCode.merge(rejection.code(), 1L, Long::sum);
    }
    if (rejections.size() > REJECTIONS) {
      rejections.pollLastEntry();
    }
    if (rejection.code() == Rejection.Code.INVALID_CHANGE) {
      view(rejection.id(), Run::revisions).ifPresent(revisions -> revisions.rejected(view));
    } else if (id != null) {
      run(id, record.timestamp()).submissions().rejected(view);
    }
  }

  synchronized void ended(Received<Result> record) {
    Result result = record.value();
    Run run = run(result.id(), record.timestamp());
    run.end(result, record.timestamp());
    results.put(result.id(), result);
    charts.put(result.id(), run.timeline());
  }

  synchronized void progressed(Received<RunSnapshot> record) {
    String id = record.value().snapshot().id();
    // The old snapshots of a forgotten run would bring it back as one that never ends.
    if (runs.containsKey(id) || record.timestamp() > horizon) {
      Run run = run(id, record.timestamp());
      run.add(record.value(), record.timestamp());
      if (!run.state().isOpen()) {
        charts.put(id, run.timeline());
      }
    }
  }

  synchronized void revised(Received<RunRevision> record) {
    String id = record.value().id();
    if (runs.containsKey(id) || record.timestamp() > horizon) {
      run(id, record.timestamp()).add(record.value(), record.timestamp());
    }
  }

  /** Takes an answer that a caller has been told of, so that it sees no older one afterwards. */
  synchronized void told(RunRevision answer) {
    Optional.ofNullable(runs.get(answer.id())).ifPresent(run -> run.advance(answer));
  }

  /** Looks at a run under the lock. What {@code view} returns must be immutable. */
  synchronized <T> Optional<T> view(String id, Function<Run, T> view) {
    return Optional.ofNullable(runs.get(id)).map(view);
  }

  synchronized Optional<Detail> detail(String id, long nowMillis) {
    return view(id, run -> run.detail(nowMillis, start(run.facts())));
  }

  private @Nullable Start start(RequestFacts facts) {
    if (!facts.hasInitial()) {
      return null;
    }
    Run parent = facts.parent() == null ? null : runs.get(facts.parent());
    return new Start(facts.parent(), parent == null ? null : parent.workedMillis());
  }

  /** Returns a result that is still in memory. Kafka has the others. */
  synchronized Optional<Result> recentResult(String id) {
    return results.get(id);
  }

  Runs runs(Predicate<Summary> wanted, int offset, int limit) {
    List<Summary> all = summaries().stream().filter(wanted).sorted(OPEN_THEN_NEWEST).toList();
    return new Runs(all.stream().skip(offset).limit(limit).toList(), all.size());
  }

  synchronized Rejections rejections(String search, boolean changes, int offset, int limit) {
    List<Rejected> all =
        rejections.values().stream()
            .filter(rejection -> changes || rejection.code() != Rejection.Code.INVALID_CHANGE)
            .filter(rejection -> matches(search, rejection.id(), fileOf(rejection)))
            .toList();
    return new Rejections(all.stream().skip(offset).limit(limit).toList(), all.size());
  }

  /** Returns whether an id or a file's name holds the text, in either case. */
  static boolean matches(String search, @Nullable String id, @Nullable String file) {
    String wanted = search.toLowerCase(Locale.ROOT);
    return wanted.isEmpty()
        || (id != null && id.toLowerCase(Locale.ROOT).contains(wanted))
        || (file != null && file.toLowerCase(Locale.ROOT).contains(wanted));
  }

  private @Nullable String fileOf(Rejected rejection) {
    Run run = rejection.id() == null ? null : runs.get(rejection.id());
    return run == null ? null : run.submissions().factsAt(rejection.offset()).file();
  }

  synchronized Map<Rejection.Code, Long> rejectionsByCode() {
    return Map.copyOf(rejectionsByCode);
  }

  /** Returns the figures of each standing run that is open. */
  synchronized List<Revisions.Totals> standing() {
    return runs.values().stream()
        .filter(run -> run.state().isOpen())
        .flatMap(run -> run.revisions().totals().stream())
        .toList();
  }

  synchronized List<Summary> summaries() {
    return runs.values().stream().map(Run::summary).toList();
  }

  private Run run(String id, long timestamp) {
    if (runs.size() >= RUNS && !runs.containsKey(id)) {
      forgetOldest();
    }
    return runs.computeIfAbsent(id, unused -> new Run(id, timestamp));
  }

  private void forgetOldest() {
    for (Iterator<Run> oldest = runs.values().iterator(); oldest.hasNext(); ) {
      Run run = oldest.next();
      if (run.state() != State.RUNNING || !oldest.hasNext()) {
        horizon = Math.max(horizon, run.heardAt());
        oldest.remove();
        return;
      }
    }
  }

  private static String clip(String text) {
    return text.length() <= MESSAGE_CHARACTERS ? text : text.substring(0, MESSAGE_CHARACTERS) + "…";
  }

  /** Estimates the heap that a result takes. */
  private static long bytes(Result result) {
    long states =
        (result.assignment().length() + 24L * result.values().size() + 64)
            * (result.solutions().size() + 1);
    return 512 + states + result.labels().stream().mapToLong(label -> 48 + label.length()).sum();
  }
}
