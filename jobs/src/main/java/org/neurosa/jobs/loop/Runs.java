package org.neurosa.jobs.loop;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.neurosa.connectors.records.Origin;
import org.neurosa.engine.mapping.Burst;

/** The arbiter of all runs. Only a plan or a PE's first burst makes it remember one. */
public final class Runs {
  private final Map<Long, Run> runs = new LinkedHashMap<>();
  private final Totals totals = new Totals();
  private final Publisher out;

  public Runs(Publisher out) {
    this.out = out;
  }

  public void accept(ToArbiter message, long nowMillis) {
    Run run = null;
    if (message instanceof ToArbiter.Fired fired) {
      Burst burst = fired.burst();
      run =
          burst.isFirst() ? runs.computeIfAbsent(burst.token(), Run::new) : runs.get(burst.token());
      if (run != null) {
        run.receive(burst);
      }
    } else if (message instanceof ToArbiter.Planned planned) {
      run = runs.computeIfAbsent(planned.plan().token(), Run::new);
      run.plan(planned);
    } else if (message instanceof ToArbiter.Cancelled cancelled) {
      run = runs.get(cancelled.token());
      if (run != null) {
        run.cancel();
      }
    } else if (message instanceof ToArbiter.Rejected rejected) {
      out.answers().accept(rejected.answer());
    } else if (message instanceof ToArbiter.Overdue overdue) {
      out.expiry(overdue.upload());
    }
    if (run != null) {
      decide(run, nowMillis);
    }
  }

  /** Ends the runs whose time is up, and publishes the snapshots that are due. */
  public void tick(long nowMillis) {
    List<Run> due = runs.values().stream().filter(run -> run.isDue(nowMillis)).toList();
    due.forEach(run -> decide(run, nowMillis));
  }

  private void decide(Run run, long nowMillis) {
    run.decide(nowMillis, out, totals);
    if (run.isOver()) {
      runs.remove(run.token());
    }
  }

  /** Returns how many runs hold any state, here or at a PE. */
  public int size() {
    return runs.size();
  }

  public Totals totals() {
    return totals;
  }

  /** Returns the changing state, for a checkpoint. */
  public List<byte[]> saveRuns() {
    return runs.values().stream().map(Run::toBytes).toList();
  }

  /** Returns the plans, for a checkpoint. */
  public List<ToArbiter> savePlans() {
    return runs.values().stream().<ToArbiter>flatMap(run -> run.planned().stream()).toList();
  }

  /** Continues from what {@link #saveRuns} and {@link #savePlans} returned. */
  public void restore(Iterable<byte[]> saved, Iterable<ToArbiter> plans) {
    for (byte[] bytes : saved) {
      Run run = Run.fromBytes(bytes);
      runs.put(run.token(), run);
    }
    for (ToArbiter message : plans) {
      var planned = (ToArbiter.Planned) message;
      runs.computeIfAbsent(planned.plan().token(), Run::new).plan(planned);
    }
  }

  /**
   * Cancels the restored runs that got their result after the checkpoint: it is not given again.
   */
  public void cancelAnswered(Predicate<Origin> answered) {
    for (Run run : runs.values()) {
      if (run.planned().map(ToArbiter.Planned::origin).filter(answered).isPresent()) {
        run.cancel();
      }
    }
  }

  /** Writes the outstanding grants again after a restore, since retention may have removed them. */
  public void repeatGrants() {
    runs.values().forEach(run -> run.repeat(out));
  }
}
