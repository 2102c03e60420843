package org.neurosa.engine.run;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.neurosa.Problem;
import org.neurosa.Result;
import org.neurosa.Snapshot;
import org.neurosa.Solution;
import org.neurosa.StopReason;
import org.neurosa.engine.formulation.Encoding;
import org.neurosa.engine.mapping.Plan;
import org.neurosa.engine.mapping.Proofs;
import org.neurosa.engine.network.Score;
import org.neurosa.engine.network.State;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;
import org.neurosa.engine.strategy.Activity;

/**
 * Where a run stands after a round. Snapshots and results are made from it.
 *
 * @param total the work so far, with the temperature and firing rate of the last round
 */
record Milestone(Activity total, long round, Best best) {
  /** Reads back a snapshot, and scores its state anew. */
  static Milestone of(Snapshot snapshot, Encoding encoding, String kernel) {
    Problem problem = encoding.problem();
    double[] values =
        problem.kind().hasValues()
            ? snapshot.values().stream().mapToDouble(value -> value).toArray()
            : problem.values(snapshot.assignment());
    State state = encoding.state(values);
    long work = snapshot.sweeps() + snapshot.steps();
    return new Milestone(
        new Activity(
            work, snapshot.updates(), snapshot.temperature(), snapshot.firingRate(), kernel),
        snapshot.round(),
        new Best(
            state,
            encoding.score(state),
            snapshot.foundAtRound(),
            Math.round((1 - snapshot.stall()) * (double) work),
            snapshot.foundAtMillis()));
  }

  /** Returns this best state, with the counters of whichever milestone has come further. */
  Milestone noEarlierThan(Milestone other) {
    if (other.round >= round) {
      return new Milestone(other.total, other.round, best);
    }
    var named =
        new Activity(
            total.work(),
            total.updates(),
            total.temperature(),
            total.firingRate(),
            other.total.kernel());
    return new Milestone(named, round, best);
  }

  /** Returns the share of all work that was spent since the last gain. */
  double stall() {
    return total.work() == 0 ? 0 : 1 - (double) best.work() / total.work();
  }

  Snapshot snapshot(
      Plan plan, Proofs proofs, long elapsedMillis, List<Snapshot.Contribution> contributions) {
    Solution solution = solution(plan, best.state(), best.score());
    Proofs.Verdict verdict = proofs.verdict(best.score());
    boolean steps = plan.mapping().countsSteps();
    return new Snapshot(
        plan.id(),
        round,
        solution.objective(),
        solution.assignment(),
        best.round(),
        best.millis(),
        elapsedMillis,
        steps ? 0 : total.work(),
        steps ? total.work() : 0,
        total.updates(),
        total.temperature(),
        total.firingRate(),
        stall(),
        contributions,
        solution.values(),
        best.score().isFeasible(),
        verdict.status(),
        verdict.bound(),
        verdict.gap());
  }

  Result result(
      Plan plan,
      Proofs proofs,
      long elapsedMillis,
      List<State> top,
      long hits,
      StopReason reason,
      String message) {
    Problem problem = plan.problem();
    Snapshot last = snapshot(plan, proofs, elapsedMillis, List.of());
    return new Result(
        plan.id(),
        problem.kind(),
        problem.sense(),
        problem.variables(),
        last.objective(),
        last.assignment(),
        problem.labels(),
        top.stream().map(state -> solution(plan, state, plan.encoding().score(state))).toList(),
        reason,
        message,
        Stream.of(
                plan.warnings().stream(),
                proofs.warnings().stream(),
                ShortRunWarning.warning(plan, last, hits, reason))
            .flatMap(some -> some)
            .toList(),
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
        best.millis(),
        best.round(),
        last.values(),
        last.feasible(),
        last.feasible() ? List.of() : problem.violations(plan.encoding().values(best.state())),
        null,
        hits,
        last.status(),
        last.bound(),
        last.gap(),
        proofs.verdict(best.score()).conflict(),
        plan.encoding().moved(best.state()),
        null,
        null);
  }

  private static Solution solution(Plan plan, State state, Score score) {
    Problem problem = plan.problem();
    double[] values = plan.encoding().values(state);
    return new Solution(
        plan.encoding().objective(state, score),
        plan.encoding().formulation().assignment(problem, values),
        problem.kind().hasValues() ? Arrays.stream(values).boxed().toList() : List.of());
  }

  void write(StateWriter out) {
    total.write(out);
    best.score().write(best.state().write(out.putLong(round)));
    out.putLong(best.round()).putLong(best.work()).putLong(best.millis());
  }

  static Milestone read(StateReader in, Encoding encoding) {
    Activity total = Activity.read(in);
    long round = in.getLong();
    State state = encoding.repaired(State.read(in));
    // The stored score is passed over, since an earlier release may have judged rows by another
    // rule.
    for (int numbers = in.version() == 1 ? 1 : 2; numbers > 0; numbers--) {
      in.getDouble();
    }
    Score score = encoding.score(state);
    return new Milestone(
        total, round, new Best(state, score, in.getLong(), in.getLong(), in.getLong()));
  }
}
