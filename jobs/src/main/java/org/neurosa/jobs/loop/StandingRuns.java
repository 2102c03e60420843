package org.neurosa.jobs.loop;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.neurosa.StopReason;
import org.neurosa.connectors.Answered;
import org.neurosa.connectors.PublishedTable;
import org.neurosa.connectors.records.MemoryReport;
import org.neurosa.connectors.records.Origin;
import org.neurosa.engine.run.Failure;
import org.neurosa.engine.standing.StandingArbiter;

/**
 * The arbiter of all standing runs. Its verdicts on changes follow from the requests topic, which
 * they reach it in the order of, and from the job's settings.
 */
public final class StandingRuns {
  /** The planner hears of a run's size when that has changed by this factor. */
  private static final double REPORTED_GROWTH = 1.25;

  private final Map<String, Entry> byId = new LinkedHashMap<>();
  private final Map<Long, Entry> byToken = new HashMap<>();

  /** The runs that have had a change or a burst since they last decided. */
  private final Set<Entry> pending = new LinkedHashSet<>();

  private final StandingTotals totals = new StandingTotals();
  private final OpenStandingRun.Context context;
  private final MemoryBudget budget;

  /** What earlier attempts published of the runs that have yet to come. */
  private final Map<String, PublishedTable> tables;

  private long allBytes;

  private static final class Entry {
    final OpenStandingRun run;
    long bytes;
    long reportedBytes;
    ToArbiter.@Nullable Watch watch;

    Entry(OpenStandingRun run) {
      this.run = run;
    }
  }

  /**
   * Goes on from a checkpoint, and from what earlier attempts left in the topics.
   *
   * @param attempt differs at each start of the job
   */
  public StandingRuns(
      RequestSettings settings,
      Publisher out,
      Answered answered,
      Map<String, PublishedTable> tables,
      List<ToArbiter.Stands> saved,
      long attempt) {
    budget = MemoryBudget.of(settings, Runtime.getRuntime().maxMemory());
    context = new OpenStandingRun.Context(out, totals, answered, settings.recordBytes(), attempt);
    this.tables = new HashMap<>(tables);
    for (ToArbiter.Stands run : saved) {
      OpenStandingRun.stopPes(run.plan(), out);
      if (!answered.contains(run.request().origin())) {
        open(run);
      }
    }
  }

  /**
   * Takes a message, or returns false if it is about another kind of run. Call {@link #decide}
   * afterwards.
   */
  public boolean accept(ToArbiter message, long nowMillis) {
    if (message instanceof ToArbiter.Changed change) {
      change(change, nowMillis);
    } else if (message instanceof ToArbiter.Stands run) {
      start(run);
    } else if (message instanceof ToArbiter.Fired fired) {
      return with(
          fired.burst().token(),
          entry -> {
            entry.run.receive(fired.burst());
            pending.add(entry);
          });
    } else if (message instanceof ToArbiter.Cancelled cancel) {
      return with(
          cancel.token(),
          entry -> {
            entry.run.end(StopReason.CANCELLED, "", nowMillis);
            close(entry);
          });
    } else if (message instanceof ToArbiter.Watch watch) {
      return with(
          watch.token(),
          entry -> {
            entry.watch = watch;
            measure(entry);
          });
    } else {
      return false;
    }
    return true;
  }

  private boolean with(long token, Consumer<Entry> action) {
    Entry entry = byToken.get(token);
    if (entry != null) {
      action.accept(entry);
    }
    return entry != null;
  }

  private void start(ToArbiter.Stands run) {
    boolean hasPublished = tables.containsKey(run.plan().id());
    Entry entry = open(run);
    if (allBytes > budget.allStandingRuns() && !hasPublished) {
      entry.run.abandon(
          String.format(
              Locale.ROOT,
              "the standing runs would need more than their budget of %,d MB. Cancel one, or raise the job's heap.",
              budget.allStandingRuns() >> 20));
      close(entry);
    } else {
      RunLogger.DEFAULT.stands(run.plan());
    }
  }

  private Entry open(ToArbiter.Stands run) {
    var entry = new Entry(new OpenStandingRun(run, tables.remove(run.plan().id()), context));
    byId.put(run.plan().id(), entry);
    byToken.put(run.plan().token(), entry);
    pending.add(entry);
    measure(entry);
    return entry;
  }

  private void change(ToArbiter.Changed change, long nowMillis) {
    Entry entry = byId.get(change.id());
    Origin origin = change.record().origin();
    if (entry != null) {
      try {
        entry.run.change(
            change,
            Math.min(budget.oneStandingRun(), budget.allStandingRuns() - allBytes + entry.bytes),
            nowMillis);
        pending.add(entry);
        measure(entry);
      } catch (OutOfMemoryError e) {
        abandon(entry, e);
        change(change, nowMillis);
      }
    } else if (!context.answered().contains(origin)
        && !context.answered().tookChange(change.id(), origin)) {
      String fault =
          change.fault().isEmpty()
              ? "no standing run has the id '"
                  + change.id()
                  + "', or it has ended. Start one with \"standing\": true."
              : change.fault();
      OpenStandingRun.reject(change, fault, context);
    }
  }

  /**
   * Answers the runs that have news, and returns when to call again for the others; or {@link
   * Long#MAX_VALUE}.
   */
  public long decide(long nowMillis) {
    long next = Long.MAX_VALUE;
    for (Entry entry : List.copyOf(pending)) {
      if (entry.run.dueAt() <= nowMillis) {
        pending.remove(entry);
        decide(entry, nowMillis);
      } else {
        next = Math.min(next, entry.run.dueAt());
      }
    }
    return next;
  }

  private void decide(Entry entry, long nowMillis) {
    StandingArbiter.Decision decision;
    try {
      decision = entry.run.decide(nowMillis);
    } catch (RuntimeException | OutOfMemoryError e) {
      abandon(entry, e);
      return;
    }
    // Outside the guard: a failure to hand a record on must restart the job, not end a run.
    entry.run.carryOut(decision, nowMillis);
    if (!entry.run.failure().isEmpty()) {
      entry.run.end(StopReason.FAILED, entry.run.failure(), nowMillis);
      close(entry);
    }
  }

  /** Lets the runs that are at work look at the clock. Call {@link #decide} afterwards. */
  public void tick() {
    byId.values().stream().filter(entry -> !entry.run.isResting()).forEach(pending::add);
    totals.resting.set(byId.values().stream().filter(entry -> entry.run.isResting()).count());
    totals.runs.set(byId.size());
    totals.bytes.set(allBytes);
  }

  private void abandon(Entry entry, Throwable cause) {
    entry.run.abandon(Failure.describe("the arbiter", cause));
    close(entry);
  }

  private void measure(Entry entry) {
    long bytes = entry.run.bytes();
    allBytes += bytes - entry.bytes;
    entry.bytes = bytes;
    if (bytes > REPORTED_GROWTH * entry.reportedBytes
        || REPORTED_GROWTH * bytes < entry.reportedBytes) {
      report(entry, bytes);
    }
  }

  private void report(Entry entry, long bytes) {
    ToArbiter.Watch watch = entry.watch;
    if (watch != null) {
      entry.reportedBytes = bytes;
      context.out().note(new MemoryReport(watch.attempt(), watch.token(), bytes));
    }
  }

  private void close(Entry entry) {
    byId.remove(entry.run.plan().id());
    byToken.remove(entry.run.plan().token());
    pending.remove(entry);
    allBytes -= entry.bytes;
    report(entry, 0);
  }

  public int size() {
    return byId.size();
  }

  public StandingTotals totals() {
    return totals;
  }

  /**
   * Returns the runs, for a checkpoint. Their answers are not in it, since the topics hold those.
   */
  public List<ToArbiter.Stands> save() {
    return byId.values().stream().map(entry -> entry.run.save()).toList();
  }
}
