package org.neurosa.jobs.loop;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.neurosa.connectors.Answered;
import org.neurosa.connectors.BestSnapshots;
import org.neurosa.connectors.records.Command;
import org.neurosa.connectors.records.MemoryReport;
import org.neurosa.engine.mapping.Burst;
import org.neurosa.engine.mapping.Plan;

/** The table of open runs, each with its arbiter. A plan or a PE's first burst adds a run. */
public final class OpenRuns {
  private final Map<Long, OpenRun> runs = new LinkedHashMap<>();
  private final Totals totals = new Totals();
  private final Publisher out;

  /** What to report when a run is over. After a restore, the request handler asks again. */
  private final Map<Long, MemoryReport> watched = new HashMap<>();

  /** What earlier attempts published of runs whose plan has yet to come. */
  private BestSnapshots published = new BestSnapshots();

  public OpenRuns(Publisher out) {
    this.out = out;
  }

  public void accept(ToArbiter message, long nowMillis) {
    OpenRun run = null;
    if (message instanceof ToArbiter.Fired fired) {
      Burst burst = fired.burst();
      run =
          burst.isFirst()
              ? runs.computeIfAbsent(burst.token(), OpenRun::new)
              : runs.get(burst.token());
      if (run != null) {
        run.receive(burst, nowMillis);
      }
    } else if (message instanceof ToArbiter.Planned planned) {
      run = runs.computeIfAbsent(planned.plan().token(), OpenRun::new);
      run.plan(planned);
      run.recall(published);
    } else if (message instanceof ToArbiter.Cancelled cancelled) {
      run = runs.get(cancelled.token());
      if (run != null) {
        run.cancel();
      }
    } else if (message instanceof ToArbiter.Watch watch) {
      watch(watch);
    } else if (message instanceof ToArbiter.Rejected rejected) {
      out.answers().accept(rejected.answer());
    } else if (message instanceof ToArbiter.Overdue overdue) {
      out.note(new Command.Expire(overdue.upload()));
    }
    if (run != null) {
      decide(run, nowMillis);
    }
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
    if (watch.wantsSize() && run.planned().isPresent()) {
      Plan plan = run.planned().get().plan();
      long bytes = MemoryBudget.bytesOf(plan.problem(), plan.mapping(), plan.pes());
      out.note(new MemoryReport(watch.attempt(), watch.token(), bytes));
    }
  }

  /** Ends the runs whose time is up, and publishes the snapshots and lost grants that are due. */
  public void tick(long nowMillis) {
    List<OpenRun> due = runs.values().stream().filter(run -> run.isDue(nowMillis)).toList();
    due.forEach(run -> decide(run, nowMillis));
    runs.values().forEach(run -> run.repeatGrantsIfSilent(nowMillis, out));
  }

  private void decide(OpenRun run, long nowMillis) {
    run.decide(nowMillis, out, totals);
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

  /** Returns the changing state, for a checkpoint. */
  public List<byte[]> saveRuns() {
    return runs.values().stream().map(OpenRun::toBytes).toList();
  }

  /** Returns the plans, for a checkpoint. */
  public List<ToArbiter> savePlans() {
    return runs.values().stream().<ToArbiter>flatMap(run -> run.planned().stream()).toList();
  }

  /** Takes back what {@link #saveRuns} and {@link #savePlans} returned. */
  public void restore(Iterable<byte[]> saved, Iterable<ToArbiter> plans) {
    for (byte[] bytes : saved) {
      OpenRun run = OpenRun.fromBytes(bytes);
      runs.put(run.token(), run);
    }
    for (ToArbiter message : plans) {
      var planned = (ToArbiter.Planned) message;
      runs.computeIfAbsent(planned.plan().token(), OpenRun::new).plan(planned);
    }
  }

  /**
   * Goes on from what earlier attempts left in the topics, and writes the outstanding grants again:
   * no checkpoint holds those that waited at a PE, and retention may have removed the others.
   */
  public void resume(Answered answered, BestSnapshots snapshots, long nowMillis) {
    published = snapshots;
    for (OpenRun run : List.copyOf(runs.values())) {
      boolean hasResult = run.planned().filter(p -> answered.contains(p.origin())).isPresent();
      run.resume(hasResult, nowMillis, out);
      run.recall(published);
      if (run.isOver()) {
        runs.remove(run.token());
      }
    }
  }
}
