package org.neurosa.engine.run;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.neurosa.Problem;
import org.neurosa.Result;
import org.neurosa.Snapshot;
import org.neurosa.StopReason;
import org.neurosa.engine.model.Spins;
import org.neurosa.engine.state.StateReader;
import org.neurosa.engine.state.StateWriter;

/** The arbitrated rounds of an open run: the committed state, the best one, and the work done. */
final class Course {
  private final Plan plan;
  private final CommittedState state;

  /** The work so far, with the temperature and firing rate of the last round. */
  private Activity total = Activity.NONE;

  private Machine.@Nullable Policy policy;
  private long round;
  private byte[] best;
  private double objective;
  private long foundAtRound;
  private long foundAtWork;
  private long foundAtMillis;

  Course(Plan plan) {
    this.plan = plan;
    state = new CommittedState(plan);
    best = plan.start();
    objective = plan.problem().objective(Spins.toAssignment(best));
  }

  /** Builds it late, so that if it finds no memory, this course can still give a result. */
  private Machine.Policy policy() {
    if (policy == null) {
      policy = Machines.of(plan.mapping()).policy(plan);
    }
    return policy;
  }

  /** Arbitrates a round, and returns whether it brought a better state. */
  boolean arbitrate(List<Burst> bursts, long elapsedMillis) {
    round = bursts.get(0).round();
    policy().arbitrate(bursts, state);
    long updates = total.updates();
    double temperature = 0;
    double firingRate = 0;
    for (Burst burst : bursts) {
      updates += burst.activity().updates();
      temperature += burst.activity().temperature() / bursts.size();
      firingRate += burst.activity().firingRate() / bursts.size();
    }
    Activity first = bursts.get(0).activity();
    long work = total.work() + first.work();
    total = new Activity(work, updates, temperature, firingRate, first.kernel());
    boolean gained = state.takeClaim() && keepIfBetter();
    if (gained) {
      foundAtRound = round;
      foundAtWork = work;
      foundAtMillis = elapsedMillis;
    } else if (round == 0) {
      // Round 0 has no spikes before it to replay, so it must end on the best state.
      state.adopt(best, 0);
    }
    return gained;
  }

  private boolean keepIfBetter() {
    byte[] spins = state.spins().clone();
    if (plan.encoding().repair(spins)) {
      return false;
    }
    double value = plan.problem().objective(Spins.toAssignment(spins));
    if (!plan.problem().sense().prefers(value, objective)) {
      return false;
    }
    best = spins;
    objective = value;
    state.pool().offer(spins);
    return true;
  }

  /** Returns the limit that the last round met, if any; the clock is not its concern. */
  @Nullable StopReason limitMet() {
    Limits limits = plan.limits();
    if (limits.isOnTarget(plan.problem().sense(), objective)) {
      return StopReason.TARGET;
    } else if (total.work() >= limits.work()) {
      return StopReason.WORK_LIMIT;
    }
    boolean stalled = stall() >= limits.stall() && policy().mayStall(limits.stallByDefault());
    return stalled || best.length == 0 ? StopReason.STALL : null;
  }

  private double stall() {
    return total.work() == 0 ? 0 : 1 - (double) foundAtWork / total.work();
  }

  /** Adds a grant for each PE. The first call after a round carries that round's spikes. */
  void grant(long number, @Nullable StopReason end, List<Grant> grants) {
    int[] on = state.publish(1);
    int[] off = state.publish(-1);
    for (int pe = 0; pe < plan.pes(); pe++) {
      byte[] control = end == null ? policy().control(pe) : new byte[0];
      grants.add(new Grant(plan.token(), pe, number, round, on, off, control, end));
    }
  }

  Arbiter.Progress progress() {
    return new Arbiter.Progress(round, total.updates(), state.acceptedSpikes(), objective);
  }

  Snapshot snapshot(long elapsedMillis) {
    boolean steps = plan.mapping().countsSteps();
    return new Snapshot(
        plan.id(),
        round,
        objective,
        Spins.toAssignment(best),
        foundAtRound,
        foundAtMillis,
        elapsedMillis,
        steps ? 0 : total.work(),
        steps ? total.work() : 0,
        total.updates(),
        total.temperature(),
        total.firingRate(),
        stall(),
        state.contributions());
  }

  Result result(StopReason reason, String message, long elapsedMillis) {
    Problem problem = plan.problem();
    Snapshot last = snapshot(elapsedMillis);
    return new Result(
        plan.id(),
        problem.kind(),
        problem.sense(),
        problem.variables(),
        objective,
        last.assignment(),
        problem.labels(),
        state.pool().solutions(best),
        reason,
        message,
        plan.warnings(),
        plan.seed(),
        plan.pes(),
        plan.mapping(),
        total.kernel(),
        plan.hot(),
        plan.cold(),
        round,
        last.sweeps(),
        last.steps(),
        last.updates(),
        elapsedMillis,
        foundAtMillis,
        foundAtRound);
  }

  void save(StateWriter out) {
    total.write(out);
    out.putLong(round).putSpins(best).putDouble(objective);
    out.putLong(foundAtRound).putLong(foundAtWork).putLong(foundAtMillis);
    state.save(out);
    policy().save(out);
  }

  void load(StateReader in) {
    total = Activity.read(in);
    round = in.getLong();
    best = in.getSpins();
    objective = in.getDouble();
    foundAtRound = in.getLong();
    foundAtWork = in.getLong();
    foundAtMillis = in.getLong();
    state.load(in);
    policy().load(in);
  }
}
