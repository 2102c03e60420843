package org.neurosa.jobs.loop;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.neurosa.StopReason;
import org.neurosa.connectors.Answered;
import org.neurosa.connectors.PublishedTable;
import org.neurosa.connectors.records.MemoryReport;
import org.neurosa.connectors.records.Origin;
import org.neurosa.connectors.records.RejectedException;
import org.neurosa.connectors.records.Rejection;
import org.neurosa.engine.run.Failure;

/**
 * The arbiter of all standing runs. A run's changes reach it in the order of the requests topic. A
 * large change is applied on another thread, and a large run is read, answered and ended there. Its
 * messages wait meanwhile.
 */
public final class StandingRuns {
  /** The planner hears of a run's size when that has changed by this factor. */
  private static final double REPORTED_GROWTH = 1.25;

  private static final String LOST =
      "retention has removed records of the requests topic that the job had not read, so the problem may lack changes. Start a new run with the whole problem, and restore only savepoints that are younger than that retention.";

  /** Applying one entry of a change takes about as long as visiting so many terms. */
  private static final long ENTRY_SIZE = 20;

  private final Map<String, Entry> byId = new LinkedHashMap<>();
  private final Map<Long, Entry> byToken = new HashMap<>();

  /** The runs that have had a change or a report since they last decided. */
  private final Set<Entry> pending = new LinkedHashSet<>();

  /** The runs whose work on another thread is done. That thread adds them. */
  private final Queue<Entry> returned = new ConcurrentLinkedQueue<>();

  private final StandingTotals totals = new StandingTotals();
  private final StandingOutput.Context context;
  private final MemoryBudget budget;
  private final Aside aside;

  /** What earlier attempts published of the runs that have yet to come. */
  private final Map<String, PublishedTable> tables;

  private long allBytes;
  private long now;

  /** The requests topic has lost records before this offset, which the job had not read. */
  private long lostBefore;

  /**
   * Where the work of large runs is done.
   *
   * @param threads must see to it that {@link #decide} is called after each task
   * @param size in variables and terms, from which a run counts as large
   */
  public record Aside(Executor threads, long size) {}

  private static final class Entry {
    final OpenStandingRun run;
    final Queue<ToArbiter> waiting = new ArrayDeque<>();

    /** Whether another thread has the run, and what that has left to do here. */
    boolean away;

    Runnable rest = () -> {};

    /**
     * The request that another thread is carrying out, which a checkpoint must hold until it has.
     */
    @Nullable ToArbiter inHand;

    boolean closed;
    long bytes;
    long reportedBytes;
    ToArbiter.@Nullable Watch watch;

    Entry(OpenStandingRun run) {
      this.run = run;
    }
  }

  /**
   * Goes on from what earlier attempts left in the topics. Call {@link #restore} next.
   *
   * @param attempt differs at each start of the job
   */
  public StandingRuns(
      RequestSettings settings,
      Publisher out,
      Answered answered,
      Map<String, PublishedTable> tables,
      long attempt,
      Aside aside) {
    budget = MemoryBudget.of(settings, Runtime.getRuntime().maxMemory());
    context =
        new StandingOutput.Context(
            out, totals, answered, settings.recordBytes(), attempt, () -> now);
    this.tables = new HashMap<>(tables);
    this.aside = aside;
  }

  /** Takes what {@link #save} returned. */
  public void restore(List<ToArbiter> saved, long nowMillis) {
    for (ToArbiter message : saved) {
      if (message instanceof ToArbiter.Stands run) {
        StandingOutput.stopPes(run.plan(), context.out());
        if (!context.answered().contains(run.request().origin())) {
          load(open(run));
        }
      } else {
        accept(message, nowMillis);
      }
    }
  }

  /**
   * Takes a message, or returns false if it is about another kind of run. Call {@link #decide}
   * afterwards.
   */
  public boolean accept(ToArbiter message, long nowMillis) {
    now = nowMillis;
    if (message instanceof ToArbiter.Stands run) {
      start(run);
      return true;
    } else if (message instanceof ToArbiter.Lost lost) {
      lostBefore = lost.before();
      for (Entry entry : List.copyOf(byId.values())) {
        if (entry.run.requestOffset() < lostBefore) {
          entry.waiting.add(lost);
          serve(entry);
        }
      }
      return true;
    }
    Entry entry = addressee(message);
    if (entry == null) {
      return refuse(message);
    } else if (message instanceof ToArbiter.Watch watch) {
      entry.watch = watch;
      measure(entry);
    } else {
      entry.waiting.add(message);
      serve(entry);
    }
    return true;
  }

  private @Nullable Entry addressee(ToArbiter message) {
    if (message instanceof ToArbiter.Changed change) {
      return byId.get(change.id());
    } else if (message instanceof ToArbiter.Exports export) {
      return byId.get(export.id());
    } else if (message instanceof ToArbiter.Reported reported) {
      return byToken.get(reported.report().token());
    } else if (message instanceof ToArbiter.Cancelled cancel) {
      return byToken.get(cancel.token());
    }
    return message instanceof ToArbiter.Watch watch ? byToken.get(watch.token()) : null;
  }

  /** Answers a message that has no open run, and returns whether it was for a standing one. */
  private boolean refuse(ToArbiter message) {
    Answered answered = context.answered();
    if (message instanceof ToArbiter.Changed change) {
      Origin origin = change.record().origin();
      if (!answered.contains(origin) && !answered.tookChange(change.id(), origin)) {
        StandingOutput.reject(
            change, change.fault().isEmpty() ? unknown(change.id()) : change.fault(), context);
      }
      return true;
    } else if (message instanceof ToArbiter.Exports export) {
      Origin origin = export.record().origin();
      if (!answered.contains(origin) && !answered.tookChange(export.id(), origin)) {
        var cause = new RejectedException(Rejection.Code.INVALID_CHANGE, unknown(export.id()));
        context
            .out()
            .answers()
            .accept(Rejections.of(export.record(), export.id(), cause, context.out().encoding()));
      }
      return true;
    }
    return message instanceof ToArbiter.Reported;
  }

  private static String unknown(String id) {
    return "no standing run has the id '"
        + id
        + "', or it has ended. Start one with \"standing\": true.";
  }

  private void start(ToArbiter.Stands run) {
    long room = Math.min(run.room(), budget.allStandingRuns() - allBytes);
    PublishedTable table = tables.get(run.plan().id());
    Entry entry = open(run);
    // A request that was sent again must not take over the table of a run whose changes are gone.
    if (entry.run.requestOffset() < lostBefore
        || (table != null && table.revision().requestOffset() < lostBefore)) {
      abandon(entry, LOST);
    } else if (run.bytes() > room && !entry.run.output().hasPublished()) {
      abandon(
          entry,
          String.format(
              Locale.ROOT,
              "the run needs about %,d kB, and the other runs leave %,d kB of the memory budget. Cancel one or wait for it, or raise the job's heap.",
              run.bytes() >> 10,
              Math.max(0, room) >> 10));
    } else {
      RunLogger.DEFAULT.stands(run.plan());
      load(entry);
    }
  }

  private Entry open(ToArbiter.Stands run) {
    var entry = new Entry(new OpenStandingRun(run, tables.remove(run.plan().id()), context));
    byId.put(run.plan().id(), entry);
    byToken.put(run.plan().token(), entry);
    measure(entry);
    return entry;
  }

  private void load(Entry entry) {
    pending.add(entry);
    work(entry, entry.run::load);
  }

  /** Takes a run's waiting messages in order, for as long as no other thread has it. */
  private void serve(Entry entry) {
    while (!entry.away && !entry.waiting.isEmpty()) {
      ToArbiter message = entry.waiting.remove();
      long at = now;
      if (entry.closed) {
        refuse(message);
      } else if (message instanceof ToArbiter.Changed change) {
        change(entry, change);
      } else if (message instanceof ToArbiter.Lost) {
        abandon(entry, LOST);
      } else if (message instanceof ToArbiter.Reported reported) {
        entry.run.receive(reported.report());
        pending.add(entry);
      } else if (message instanceof ToArbiter.Exports export) {
        work(entry, () -> entry.run.export(export.record().origin().offset()));
      } else if (message instanceof ToArbiter.Cancelled cancel) {
        entry.inHand = cancel;
        end(entry, StopReason.CANCELLED, "", at);
      }
    }
  }

  private void change(Entry entry, ToArbiter.Changed change) {
    long room = Math.min(change.room(), budget.allStandingRuns() - allBytes);
    long mostBytes = Math.min(budget.oneStandingRun(), entry.bytes + room);
    long at = now;
    boolean large = ENTRY_SIZE * change.entries() >= aside.size();
    pending.add(entry);
    entry.inHand = change;
    work(
        entry,
        large,
        () -> {
          if (large) {
            entry.run.freeze();
          }
          Runnable verdict = entry.run.change(change, mostBytes, at);
          return () -> {
            entry.run.thaw();
            entry.inHand = null;
            verdict.run();
          };
        });
  }

  private void end(Entry entry, StopReason reason, String message, long at) {
    work(
        entry,
        () -> {
          Runnable last = entry.run.end(reason, message, at);
          return () -> {
            last.run();
            close(entry);
          };
        });
  }

  private void work(Entry entry, Supplier<Runnable> step) {
    work(entry, entry.run.size() >= aside.size(), step);
  }

  private void work(Entry entry, boolean large, Supplier<Runnable> step) {
    if (!large) {
      finish(entry, guarded(entry, step));
      return;
    }
    entry.away = true;
    aside
        .threads()
        .execute(
            () -> {
              entry.rest = guarded(entry, step);
              returned.add(entry);
            });
  }

  /**
   * A fault of the engine ends its run. One in handing a record on must restart the job instead.
   */
  private Runnable guarded(Entry entry, Supplier<Runnable> step) {
    try {
      return step.get();
    } catch (RuntimeException | OutOfMemoryError | StackOverflowError | LinkageError fault) {
      return () -> abandon(entry, Failure.describe("the arbiter", fault));
    }
  }

  private void finish(Entry entry, Runnable rest) {
    rest.run();
    if (!entry.closed) {
      measure(entry);
      if (!entry.run.failure().isEmpty()) {
        end(entry, StopReason.FAILED, entry.run.failure(), now);
      }
    }
  }

  /**
   * Answers the runs that have news, and returns when to call again for the others; or {@link
   * Long#MAX_VALUE}.
   */
  public long decide(long nowMillis) {
    now = nowMillis;
    for (Entry entry = returned.poll(); entry != null; entry = returned.poll()) {
      Runnable rest = entry.rest;
      entry.rest = () -> {};
      entry.away = false;
      finish(entry, rest);
      serve(entry);
    }
    long next = Long.MAX_VALUE;
    for (Entry entry : List.copyOf(pending)) {
      if (!entry.away && entry.run.dueAt() <= nowMillis) {
        pending.remove(entry);
        work(entry, () -> entry.run.decide(nowMillis));
      } else if (!entry.away) {
        next = Math.min(next, entry.run.dueAt());
      }
    }
    return next;
  }

  /** Lets the runs that are at work look at the clock. Call {@link #decide} afterwards. */
  public void tick() {
    long resting = 0;
    for (Entry entry : byId.values()) {
      if (!entry.away && entry.run.isResting()) {
        resting++;
      } else if (!entry.away) {
        pending.add(entry);
      }
    }
    totals.resting.set(resting);
    totals.runs.set(byId.size());
    totals.bytes.set(allBytes);
  }

  private void abandon(Entry entry, String message) {
    entry.run.output().abandon(message);
    close(entry);
    if (entry.inHand != null) {
      refuse(entry.inHand);
    }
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
    entry.closed = true;
    byId.remove(entry.run.plan().id());
    byToken.remove(entry.run.plan().token());
    pending.remove(entry);
    allBytes -= entry.bytes;
    report(entry, 0);
  }

  /** Returns whether no run was at work at the last {@link #tick}. */
  public boolean allRest() {
    return totals.resting.get() == byId.size();
  }

  public int size() {
    return byId.size();
  }

  public StandingTotals totals() {
    return totals;
  }

  /**
   * Returns each run and then its waiting requests, for a checkpoint. The topics hold the answers.
   */
  public List<ToArbiter> save() {
    var saved = new ArrayList<ToArbiter>();
    for (Entry entry : byId.values()) {
      saved.add(entry.run.save());
      if (entry.inHand != null) {
        saved.add(entry.inHand);
      }
      entry.waiting.stream()
          .filter(message -> !(message instanceof ToArbiter.Reported))
          .forEach(saved::add);
    }
    return saved;
  }
}
