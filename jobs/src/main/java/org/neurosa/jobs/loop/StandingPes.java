package org.neurosa.jobs.loop;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.neurosa.engine.mapping.Burst;
import org.neurosa.engine.standing.StandingPe;
import org.neurosa.engine.standing.Task;

/** The PEs of standing runs on one subtask. Each takes its turns among the grants of other runs. */
public final class StandingPes {
  private final Map<PeKey, StandingPe> pes = new HashMap<>();

  /** The PEs that have a turn waiting in the scheduler. */
  private final Set<PeKey> queued = new HashSet<>();

  private final FairScheduler scheduler;

  public StandingPes(FairScheduler scheduler) {
    this.scheduler = scheduler;
  }

  public static boolean concerns(ToPe input) {
    return input instanceof ToPe.Granted granted && Task.isCarriedBy(granted.grant());
  }

  /** Takes an input that {@link #concerns} them. */
  public void accept(ToPe input) {
    PeKey key = input.key();
    StandingPe pe = pes.computeIfAbsent(key, unused -> new StandingPe(key.token(), key.pe()));
    pe.accept(((ToPe.Granted) input).grant());
    if (pe.isIdle()) {
      pes.remove(key);
      queued.remove(key);
      scheduler.remove(key);
    }
    requeue(input);
  }

  /** Works for a round on whatever the PE's latest task is by now. */
  public Optional<Burst> work(ToPe turn) {
    queued.remove(turn.key());
    return Optional.ofNullable(pes.get(turn.key()))
        .filter(StandingPe::isReady)
        .map(StandingPe::work);
  }

  /** Gives a PE another turn if it has work left. The scheduler must not be serving. */
  public void requeue(ToPe turn) {
    StandingPe pe = pes.get(turn.key());
    if (pe != null && pe.isReady() && queued.add(turn.key())) {
      scheduler.add(turn);
    }
  }
}
