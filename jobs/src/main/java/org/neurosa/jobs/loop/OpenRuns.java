package org.neurosa.jobs.loop;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.neurosa.connectors.Answered;
import org.neurosa.connectors.BestSnapshots;
import org.neurosa.connectors.records.Command;
import org.neurosa.connectors.records.MemoryReport;
import org.neurosa.engine.mapping.Plan;

/**
 * The table of open runs, each with its arbiter. A plan or a PE's first burst adds a run. Every
 * plan is unpacked on another thread, and a large run is arbitrated there.
 */
public final class OpenRuns {
  private final Map<Long, OpenRun> runs = new LinkedHashMap<>();
  private final Totals totals = new Totals();
  private final Publisher out;
  private final Aside aside;

  /** What to report when a run is over. After a restore, the request handler asks again. */
  private final Map<Long, MemoryReport> watched = new HashMap<>();

  /** What earlier attempts published of runs whose plan has yet to come. */
  private BestSnapshots published = new BestSnapshots();

  private long now;

  /** The state for a checkpoint: each run's own, and the plans and the messages that wait. */
  public record Saved(List<byte[]> runs, List<ToArbiter> messages) {}

  public OpenRuns(Publisher out, Aside aside) {
    this.out = out;
    this.aside = aside;
  }

  public void accept(ToArbiter message, long nowMillis) {
    now = nowMillis;
    if (message instanceof ToArbiter.Watch watch) {
      watch(watch);
    } else if (message instanceof ToArbiter.Rejected rejected) {
      out.answers().accept(rejected.answer());
    } else if (message instanceof ToArbiter.Overdue overdue) {
      out.note(new Command.Expire(overdue.upload()));
    }
    OpenRun run = addressee(message);
    if (run != null && message instanceof ToArbiter.Planned planned) {
      run.receive(planned, now);
      aside.start(
          run,
          () -> {
            Runnable open = run.unpack(published, out);
            return () -> {
              open.run();
              serve(run);
            };
          });
    } else if (run != null) {
      run.waiting.add(message);
      serve(run);
    }
  }

  private @Nullable OpenRun addressee(ToArbiter message) {
    if (message instanceof ToArbiter.Fired fired) {
      long token = fired.burst().token();
      return fired.burst().isFirst() ? runs.computeIfAbsent(token, OpenRun::new) : runs.get(token);
    } else if (message instanceof ToArbiter.Planned planned) {
      return runs.computeIfAbsent(planned.token(), OpenRun::new);
    }
    return message instanceof ToArbiter.Cancelled cancelled ? runs.get(cancelled.token()) : null;
  }

  private void watch(ToArbiter.Watch watch) {
    var over = new MemoryReport(watch.attempt(), watch.token(), 0);
    OpenRun run = runs.get(watch.token());
    if (run == null) {
      // A watch follows its run's plan, so an unknown run is over.
      out.note(over);
      return;
    }
    watched.put(watch.token(), over);
    Plan plan = run.plan().orElse(null);
    if (watch.wantsSize() && plan != null) {
      long bytes = MemoryBudget.bytesOf(plan.problem(), plan.mapping(), plan.pes());
      out.note(new MemoryReport(watch.attempt(), watch.token(), bytes));
    }
  }

  /** Ends the runs whose time is up, and publishes the snapshots and lost grants that are due. */
  public void tick(long nowMillis) {
    now = nowMillis;

    runs.values().stream()
        .filter(run -> !run.away)
        .forEach(run -> run.repeatGrantsIfSilent(now, out));
    List.copyOf(runs.values()).forEach(this::serve);
  }

  /** Goes on with the runs that other threads have given back. */
  public void decide(long nowMillis) {
    now = nowMillis;
    aside.collect();
  }

  /** Lets a run take its waiting messages and decide on them, unless another thread has it. */
  private void serve(OpenRun run) {
    if (run.away) {
      return;
    }
    long at = now;
    while (!run.waiting.isEmpty()) {
      run.receive(run.waiting.remove(), at);
    }
    boolean due = run.isDue(at);
    if (due && aside.isLarge(run.size())) {
      aside.start(
          run,
          () -> {
            run.freeze();
            var records = new ArrayList<Runnable>();
            run.decide(at, out.deferredTo(records), totals);
            return () -> {
              records.forEach(Runnable::run);
              run.thaw();
              serve(run);
            };
          });
      return;
    } else if (due) {
      run.decide(at, out, totals);
    }
    if (run.isOver()) {
      runs.remove(run.token());
      MemoryReport report = watched.remove(run.token());
      if (report != null) {
        out.note(report);
      }
    }
  }

  /** Returns how many runs hold any state, here or at a PE. */
  public int size() {
    return runs.size();
  }

  public Totals totals() {
    return totals;
  }

  /** Returns whether every snapshot that was read back at the start has reached its run. */
  public boolean hasRecalledAll() {
    return published.isEmpty();
  }

  public Saved save() {
    var saved = new Saved(new ArrayList<>(), new ArrayList<>());
    for (OpenRun run : runs.values()) {
      OpenRun.Saved own = run.save();
      saved.runs().add(own.state());
      Optional.ofNullable(own.planned()).ifPresent(saved.messages()::add);
      saved.messages().addAll(run.waiting);
    }
    return saved;
  }

  /** Takes back what {@link #save} returned. Call {@link #resume} next. */
  public void restore(Iterable<byte[]> saved, Iterable<ToArbiter> messages, long nowMillis) {
    for (byte[] bytes : saved) {
      OpenRun run = OpenRun.fromBytes(bytes);
      runs.put(run.token(), run);
    }
    for (ToArbiter message : messages) {
      Objects.requireNonNull(addressee(message)).receive(message, nowMillis);
    }
  }

  /**
   * Goes on from what earlier attempts left in the topics, and writes the outstanding grants again:
   * no checkpoint holds those that waited at a PE, and retention may have removed the others.
   */
  public void resume(Answered answered, BestSnapshots snapshots, long nowMillis) {
    published = snapshots;
    for (OpenRun run : List.copyOf(runs.values())) {
      run.resume(answered, published, nowMillis, out);
      if (run.isOver()) {
        runs.remove(run.token());
      }
    }
  }
}
