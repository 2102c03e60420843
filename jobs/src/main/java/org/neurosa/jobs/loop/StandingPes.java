package org.neurosa.jobs.loop;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.neurosa.engine.standing.StandingPe;

/** The PEs of standing runs on one subtask. Each takes its turns among the grants of other runs. */
public final class StandingPes {
  private final Map<PeKey, StandingPe> pes = new HashMap<>();

  /** The PEs that have a turn waiting in the scheduler. */
  private final Set<PeKey> queued = new HashSet<>();

  /** The PEs that have been lent out for a round, which nothing here may touch meanwhile. */
  private final Set<StandingPe> lent = new HashSet<>();

  private final FairScheduler scheduler;

  public StandingPes(FairScheduler scheduler) {
    this.scheduler = scheduler;
  }

  public void accept(ToPe.Ordered input) {
    PeKey key = input.key();
    // Any order ends the task before it, so a new PE may stand in for one that is lent out.
    pes.computeIfPresent(key, (unused, old) -> lent.contains(old) ? null : old);
    StandingPe pe = pes.computeIfAbsent(key, unused -> new StandingPe(key.token(), key.pe()));
    pe.accept(input.record().order());
    if (pe.isIdle()) {
      pes.remove(key);
      queued.remove(key);
      scheduler.remove(key);
    }
    requeue(input);
  }

  /** Lends out the PE whose turn it is, if it has a task. Any thread may have it work a round. */
  public Optional<StandingPe> lend(ToPe turn) {
    queued.remove(turn.key());
    Optional<StandingPe> pe =
        Optional.ofNullable(pes.get(turn.key())).filter(StandingPe::isReady).filter(lent::add);

    return pe;
  }

  /** Takes a PE back after its round. The scheduler must not be serving. */
  public void takeBack(ToPe turn, StandingPe pe, long nanos) {
    lent.remove(pe);

    if (!pe.equals(pes.get(turn.key()))) {
      pe.close();
    }
    scheduler.charge(turn.key(), nanos);
    requeue(turn);
  }

  /** Drops the tasks of all PEs but one that is lent out. */
  public void close() {
    pes.values().stream().filter(pe -> !lent.contains(pe)).forEach(StandingPe::close);
  }

  /** Gives a PE another turn if it has work left. */
  private void requeue(ToPe turn) {
    StandingPe pe = pes.get(turn.key());
    if (pe != null && pe.isReady() && queued.add(turn.key())) {
      scheduler.add(turn, true);
    }
  }
}
