package org.neurosa.jobs.loop;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.neurosa.StopReason;
import org.neurosa.connectors.Answered;
import org.neurosa.connectors.PublishedTable;
import org.neurosa.connectors.records.MemoryReport;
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

  private final Map<String, StandingSlot> byId = new LinkedHashMap<>();
  private final Map<Long, StandingSlot> byToken = new HashMap<>();

  /** The runs that have had a change or a report since they last decided. */
  private final Set<StandingSlot> pending = new LinkedHashSet<>();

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
      for (StandingSlot slot : List.copyOf(byId.values())) {
        if (slot.run.requestOffset() < lostBefore) {
          slot.waiting.add(lost);
          serve(slot);
        }
      }
      return true;
    }
    StandingSlot slot = addressee(message);
    if (slot == null) {
      return Strays.refuse(message, context);
    } else if (message instanceof ToArbiter.Watch watch) {
      slot.watch = watch;
      measure(slot);
    } else {
      slot.waiting.add(message);
      serve(slot);
    }
    return true;
  }

  private @Nullable StandingSlot addressee(ToArbiter message) {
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

  private void start(ToArbiter.Stands run) {
    long room = Math.min(run.room(), budget.allStandingRuns() - allBytes);
    PublishedTable table = tables.get(run.plan().id());
    StandingSlot slot = open(run);
    // A request that was sent again must not take over the table of a run whose changes are gone.
    if (slot.run.requestOffset() < lostBefore
        || (table != null && table.revision().requestOffset() < lostBefore)) {
      abandon(slot, LOST);
    } else if (run.bytes() > room && !slot.run.output().hasPublished()) {
      abandon(
          slot,
          String.format(
              Locale.ROOT,
              "the run needs about %,d kB, and the other runs leave %,d kB of the memory budget. Cancel one or wait for it, or raise the job's heap.",
              run.bytes() >> 10,
              Math.max(0, room) >> 10));
    } else {
      RunLogger.DEFAULT.stands(run.plan());
      load(slot);
    }
  }

  private StandingSlot open(ToArbiter.Stands run) {
    var slot = new StandingSlot(new OpenStandingRun(run, tables.remove(run.plan().id()), context));
    byId.put(run.plan().id(), slot);
    byToken.put(run.plan().token(), slot);
    measure(slot);
    return slot;
  }

  private void load(StandingSlot slot) {
    pending.add(slot);
    work(slot, slot.run::load);
  }

  /** Takes a run's waiting messages in order, for as long as no other thread has it. */
  private void serve(StandingSlot slot) {
    while (!slot.away && !slot.waiting.isEmpty()) {
      ToArbiter message = slot.waiting.remove();
      long at = now;
      if (slot.closed) {
        Strays.refuse(message, context);
      } else if (message instanceof ToArbiter.Changed change) {
        change(slot, change);
      } else if (message instanceof ToArbiter.Lost) {
        abandon(slot, LOST);
      } else if (message instanceof ToArbiter.Reported reported) {
        slot.run.receive(reported.report());
        pending.add(slot);
      } else if (message instanceof ToArbiter.Exports export) {
        work(slot, () -> slot.run.export(export.record().origin().offset()));
      } else if (message instanceof ToArbiter.Cancelled cancel) {
        slot.inHand = cancel;
        end(slot, StopReason.CANCELLED, "", at);
      }
    }
  }

  private void change(StandingSlot slot, ToArbiter.Changed change) {
    long room = Math.min(change.room(), budget.allStandingRuns() - allBytes);
    long mostBytes = Math.min(budget.oneStandingRun(), slot.bytes + room);
    long at = now;
    boolean large = aside.isLarge(ENTRY_SIZE * change.entries());
    pending.add(slot);
    slot.inHand = change;
    work(
        slot,
        large,
        () -> {
          if (large) {
            slot.run.freeze();
          }
          Runnable verdict = slot.run.change(change, mostBytes, at);
          if (large) {
            slot.run.packForCheckpoint();
          }
          return () -> {
            slot.run.thaw();
            slot.inHand = null;
            verdict.run();
          };
        });
  }

  private void end(StandingSlot slot, StopReason reason, String message, long at) {
    work(
        slot,
        () -> {
          Runnable last = slot.run.end(reason, message, at);
          return () -> {
            last.run();
            close(slot);
          };
        });
  }

  private void work(StandingSlot slot, Supplier<Runnable> step) {
    work(slot, aside.isLarge(slot.run.size()), step);
  }

  private void work(StandingSlot slot, boolean large, Supplier<Runnable> step) {
    if (!large) {
      finish(slot, guarded(slot, step));
      return;
    }
    aside.start(
        slot,
        () -> {
          Runnable rest = guarded(slot, step);
          return () -> {
            finish(slot, rest);
            serve(slot);
          };
        });
  }

  /**
   * A fault of the engine ends its run. One in handing a record on must restart the job instead.
   */
  private Runnable guarded(StandingSlot slot, Supplier<Runnable> step) {
    try {
      return step.get();
    } catch (RuntimeException | OutOfMemoryError | StackOverflowError | LinkageError fault) {
      return () -> abandon(slot, Failure.describe("the arbiter", fault));
    }
  }

  private void finish(StandingSlot slot, Runnable rest) {
    rest.run();
    if (!slot.closed) {
      measure(slot);
      if (!slot.run.failure().isEmpty()) {
        end(slot, StopReason.FAILED, slot.run.failure(), now);
      }
    }
  }

  /**
   * Answers the runs that have news, and returns when to call again for the others; or {@link
   * Long#MAX_VALUE}.
   */
  public long decide(long nowMillis) {
    now = nowMillis;
    aside.collect();
    long next = Long.MAX_VALUE;
    for (StandingSlot slot : List.copyOf(pending)) {
      if (!slot.away && slot.run.dueAt() <= nowMillis) {
        pending.remove(slot);
        work(slot, () -> slot.run.decide(nowMillis, slot.away));
      } else if (!slot.away) {
        next = Math.min(next, slot.run.dueAt());
      }
    }
    return next;
  }

  /** Lets the runs that are at work look at the clock. Call {@link #decide} afterwards. */
  public void tick() {
    long resting = 0;
    for (StandingSlot slot : byId.values()) {
      if (!slot.away && slot.run.isResting()) {
        resting++;
      } else if (!slot.away) {
        pending.add(slot);
      }
    }
    totals.resting.set(resting);
    totals.runs.set(byId.size());
    totals.bytes.set(allBytes);
  }

  private void abandon(StandingSlot slot, String message) {
    slot.run.output().abandon(message);
    close(slot);
    if (slot.inHand != null) {
      Strays.refuse(slot.inHand, context);
    }
  }

  private void measure(StandingSlot slot) {
    long bytes = slot.run.bytes();
    allBytes += bytes - slot.bytes;
    slot.bytes = bytes;
    if (bytes > REPORTED_GROWTH * slot.reportedBytes
        || REPORTED_GROWTH * bytes < slot.reportedBytes) {
      report(slot, bytes);
    }
  }

  private void report(StandingSlot slot, long bytes) {
    ToArbiter.Watch watch = slot.watch;
    if (watch != null) {
      slot.reportedBytes = bytes;
      context.out().note(new MemoryReport(watch.attempt(), watch.token(), bytes));
    }
  }

  private void close(StandingSlot slot) {
    slot.closed = true;
    byId.remove(slot.run.plan().id());
    byToken.remove(slot.run.plan().token());
    pending.remove(slot);
    allBytes -= slot.bytes;
    report(slot, 0);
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
    for (StandingSlot slot : byId.values()) {
      saved.add(slot.run.save());
      if (slot.inHand != null) {
        saved.add(slot.inHand);
      }
      slot.waiting.stream()
          .filter(message -> !(message instanceof ToArbiter.Reported))
          .forEach(saved::add);
    }
    return saved;
  }
}
