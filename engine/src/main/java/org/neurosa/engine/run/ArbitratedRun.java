package org.neurosa.engine.run;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import org.neurosa.Result;
import org.neurosa.Sense;
import org.neurosa.Snapshot;
import org.neurosa.Status;
import org.neurosa.StopReason;
import org.neurosa.engine.formulation.Encoding;
import org.neurosa.engine.mapping.Burst;
import org.neurosa.engine.mapping.CommittedState;
import org.neurosa.engine.mapping.Grant;
import org.neurosa.engine.mapping.Limits;
import org.neurosa.engine.mapping.Mapper;
import org.neurosa.engine.mapping.Plan;
import org.neurosa.engine.mapping.Proofs;
import org.neurosa.engine.network.Score;
import org.neurosa.engine.network.State;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;
import org.neurosa.engine.strategy.Activity;

/** What the arbitrated rounds of an open run add up to: the committed state, the best, the work. */
final class ArbitratedRun {
  /** After so many rounds, runners-up need no more evidence that the annealer has settled. */
  private static final int ROUNDS_FOR_RUNNERS_UP = 100;

  private final Plan plan;
  private final Encoding encoding;
  private final CommittedState state;
  private Mapper.@Nullable Policy policy;
  private Milestone milestone;

  /** The best milestone that an earlier attempt published, until this one has caught up with it. */
  private @Nullable Milestone recalled;

  /** The rounds that older engines ran. Bursts and grants are numbered from 0 again after them. */
  private long earlierRounds;

  ArbitratedRun(Plan plan) {
    this.plan = plan;
    encoding = plan.encoding();
    state = new CommittedState(plan);
    milestone =
        new Milestone(
            Activity.NONE, 0, new Best(plan.start(), encoding.score(plan.start()), 0, 0, 0));
  }

  /** Builds it late, so that if it finds no memory, the run can still give a result. */
  private Mapper.Policy policy() {
    if (policy == null) {
      policy = Mappers.of(plan.mapping()).policy(plan, milestone.best().state());
    }
    return policy;
  }

  /** Arbitrates a round, and returns whether it brought a better state. */
  boolean arbitrate(List<Burst> bursts, long elapsedMillis) {
    policy().arbitrate(bursts, state);
    long round = earlierRounds + bursts.get(0).round();
    Activity total = total(bursts);
    Best best = milestone.best();
    if (state.takeClaim()) {
      State values = state.state();
      Score score = encoding.repaired(values).equals(values) ? encoding.score(values) : Score.WORST;
      if (score.beats(best.score())) {
        best = new Best(values, score, round, total.work(), elapsedMillis);
        state.pool().offer(values);
      }
    }
    boolean gained = best.score().beats(milestone.best().score());
    if (!gained && bursts.get(0).isFirst()) {
      // The first grants carry the whole state, so after round 0 that must be the best one.
      state.adopt(best.state(), 0);
    }
    milestone = new Milestone(total, round, best);
    state.proofs().check(shown().best().score());
    return gained;
  }

  private Activity total(List<Burst> bursts) {
    long updates = milestone.total().updates();
    double temperature = 0;
    double firingRate = 0;
    for (Burst burst : bursts) {
      updates += burst.activity().updates();
      temperature += burst.activity().temperature() / bursts.size();
      firingRate += burst.activity().firingRate() / bursts.size();
    }
    Activity first = bursts.get(0).activity();
    long work = milestone.total().work() + first.work();
    return new Activity(work, updates, temperature, firingRate, first.kernel());
  }

  /** Returns the limit that the last round met, if any; the clock is not its concern. */
  @Nullable StopReason limitMet() {
    Limits limits = plan.limits();
    Sense sense = plan.problem().sense();
    Score score = milestone.best().score();
    Proofs proofs = state.proofs();
    Status status = proofs.status(score);
    Double gap = Double.isNaN(limits.gap()) ? null : proofs.verdict(score).gap();
    // The runners-up that the user wants take some more search than the proof of the best.
    boolean hasRunnersUp =
        plan.top() <= 1 || policy().mayStall(milestone.round() < ROUNDS_FOR_RUNNERS_UP);
    if ((score.isFeasible()
            && !Double.isNaN(limits.target())
            && limits.isOnTarget(sense, encoding.objective(milestone.best().state(), score)))
        || ((status == Status.OPTIMAL || (gap != null && gap <= limits.gap())) && hasRunnersUp)) {
      return StopReason.TARGET;
    } else if (status == Status.UNBOUNDED || (status == Status.INFEASIBLE && !proofs.isPending())) {
      return StopReason.STALL;
    } else if (milestone.total().work() >= limits.work()) {
      return StopReason.WORK_LIMIT;
    }
    boolean stalled =
        milestone.stall() >= limits.stall() && policy().mayStall(limits.stallByDefault());
    return stalled || plan.problem().variables() == 0 ? StopReason.STALL : null;
  }

  /** Adds a grant for each PE. The first call after a round carries that round's spikes. */
  void grant(long number, @Nullable StopReason end, List<Grant> grants) {
    int[] changed = state.takeChanged();
    int[] on = withValue(changed, value -> value == 1);
    int[] off = withValue(changed, value -> value == 0);
    int[] others = withValue(changed, value -> value >>> 1 != 0);
    int[] values = new int[others.length];
    for (int i = 0; i < others.length; i++) {
      values[i] = state.values()[others[i]];
    }
    for (int pe = 0; pe < plan.pes(); pe++) {
      byte[] control = end == null ? policy().control(pe) : new byte[0];
      grants.add(
          new Grant(
              plan.token(), pe, number, milestone.round(), on, off, control, end, others, values));
    }
  }

  private int[] withValue(int[] variables, IntPredicate wanted) {
    int[] chosen = new int[variables.length];
    int count = 0;
    for (int variable : variables) {
      chosen[count] = variable;
      count += wanted.test(state.values()[variable]) ? 1 : 0;
    }
    return Arrays.copyOf(chosen, count);
  }

  /** Notes a snapshot that users may have seen. It has no effect on the search. */
  void recall(Snapshot snapshot) {
    Milestone seen = Milestone.of(snapshot, encoding, milestone.total().kernel());
    if (seen.best().score().beats(shown().best().score())) {
      recalled = seen;
    }
    if (snapshot.bound() != null) {
      state.proofs().recall(Score.of(0, snapshot.bound(), plan.problem().sense()).cost());
      state.proofs().check(shown().best().score());
    }
  }

  /** Returns what users get, which is never worse than what they have seen. */
  private Milestone shown() {
    return recalled != null && recalled.best().score().beats(milestone.best().score())
        ? recalled.noEarlierThan(milestone)
        : milestone;
  }

  Arbiter.Progress progress() {
    double objective = encoding.objective(shown().best().state(), shown().best().score());
    return new Arbiter.Progress(
        milestone.round(), milestone.total().updates(), state.acceptedSpikes(), objective);
  }

  Snapshot snapshot(long elapsedMillis) {
    return shown().snapshot(plan, state.proofs(), elapsedMillis, state.contributions());
  }

  Result result(StopReason reason, String message, long elapsedMillis) {
    Milestone last = shown();
    long hits = policy == null ? 0 : policy.hits(last.best().score());
    return last.result(
        plan,
        state.proofs(),
        elapsedMillis,
        state.pool().solutions(last.best().state()),
        hits,
        reason,
        message);
  }

  /** Saves all that any engine can go on from, and then this engine's policy. */
  void save(StateWriter out) {
    milestone.write(out);
    state.save(out);
    out.putLong(earlierRounds).putBoolean(recalled != null);
    if (recalled != null) {
      recalled.write(out);
    }
    out.putBoolean(policy != null);
    if (policy != null) {
      policy.save(out);
    }
  }

  /** Continues a run. If another engine saved it, the search starts afresh from the best state. */
  void load(StateReader in, boolean sameEngine) {
    milestone = Milestone.read(in, encoding);
    state.load(in);
    if (in.version() > 1) {
      earlierRounds = in.getLong();
      recalled = in.getBoolean() ? Milestone.read(in, encoding) : null;
    }
    if (sameEngine && in.getBoolean()) {
      policy().load(in);
    } else if (!sameEngine || earlierRounds > 0) {
      // A run that was saved without a policy has had no round since it started afresh.
      earlierRounds = sameEngine ? earlierRounds : milestone.round() + 1;
      state.restartFrom(milestone.best().state());
    } else {
      state.startUnpublished();
    }
  }
}
