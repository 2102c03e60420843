package org.neurosa.engine.standing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.neurosa.Change;
import org.neurosa.Mapping;
import org.neurosa.Options;
import org.neurosa.Problem;
import org.neurosa.Result;
import org.neurosa.Revision;
import org.neurosa.Sense;
import org.neurosa.Status;
import org.neurosa.StopReason;
import org.neurosa.engine.formulation.Pins;
import org.neurosa.engine.mapping.Proofs;
import org.neurosa.engine.mapping.Proofs.Verdict;
import org.neurosa.engine.network.Score;
import org.neurosa.engine.strategy.Activity;
import org.neurosa.engine.strategy.Proof;

/**
 * The arbiter of a standing run. It numbers the changes, answers each by itself, and takes what
 * pays of the PEs' offers. The driver tells it what arrives, and then calls {@link #decide}, at
 * once or after a few more changes; and now and then while the run does not rest.
 */
public final class StandingArbiter {
  /** A tighter bound alone is published no more often than this. */
  private static final long BOUND_MILLIS = 250;

  /** An offer that gains less than this share is not taken, so an answer that close is optimal. */
  private static final double TIE = 1e-9;

  private final StandingPlan plan;
  private final History history;
  private final Dispatcher dispatcher;
  private final List<Report> reports = new ArrayList<>();

  /** The latest offer of each task, until it is taken. */
  private final Map<Long, Dispatcher.Heard> offers = new LinkedHashMap<>();

  /** The last answer that users may have seen. It lists its values only until the run opens. */
  private Published last;

  private @Nullable StandingAnswer answer;
  private Proof proof = Proof.NONE;
  private Verdict verdict = Verdict.NONE;
  private long publishedAt;
  private boolean mustPublish;
  private String failure = "";

  /**
   * The last answer that users may have seen.
   *
   * @param anchors where the anchor differs from the values, with NaN for none. Before the first
   *     answer, they are the warm start
   */
  public record Published(
      long revision,
      boolean resting,
      double objective,
      Verdict verdict,
      Map<String, Double> values,
      Map<String, Double> anchors) {
    /** Returns the state of a run that has published nothing, and that starts from these values. */
    public static Published nothing(Map<String, Double> start) {
      return new Published(-1, false, 0, Verdict.NONE, Map.of(), start);
    }
  }

  /**
   * What the driver has to do.
   *
   * @param revision to publish, if there is news
   * @param anchors of that revision's rows if it is infeasible; a restart needs them back
   * @param orders to send, in this order
   */
  public record Decision(
      Optional<Revision> revision, Map<String, Double> anchors, List<Order> orders) {}

  /**
   * Starts a run, or takes it up again.
   *
   * @param attempt differs at each start
   * @param pieceBytes the most of a task that one order may carry
   */
  public StandingArbiter(
      StandingPlan plan, History history, Published published, long attempt, int pieceBytes) {
    this.plan = plan;
    this.history = history;
    last = published;
    dispatcher = new Dispatcher(plan, published.revision() < 0, attempt, pieceBytes);
  }

  /** Returns the warm start in some options, by the labels of a problem. */
  public static Map<String, Double> startOf(Problem problem, Options options) {
    var start = new HashMap<String, Double>();
    double[] values =
        options.initial().map(initial -> Pins.values(problem, initial)).orElse(new double[0]);
    for (int v = 0; v < values.length; v++) {
      if (!Double.isNaN(values[v])) {
        start.put(problem.label(v), values[v]);
      }
    }
    return start;
  }

  /**
   * Applies a change, or returns false for a retry.
   *
   * @param mostBytes what the run may grow to
   * @throws InvalidInputException if the change is rejected
   */
  public boolean change(Change change, long mostBytes, long nowMillis) {
    // A change whose revision is published must be applied again, whatever would refuse it today.
    boolean applied = isCatchingUp() ? history.replay(change) : history.apply(change, mostBytes);
    if (applied && answer != null) {
      proof = Proof.NONE;
      verdict = Verdict.NONE;
      dispatcher.wake(nowMillis);
    }
    return applied;
  }

  /** Has the next decision publish an answer even if it has no news. */
  public void acknowledge() {
    mustPublish = true;
  }

  public void receive(Report report) {
    reports.add(report);
  }

  /** Returns whether it is replaying changes whose answers are published already. */
  public boolean isCatchingUp() {
    return history.revision() < last.revision();
  }

  /** Returns whether nothing is to be done until the next change. */
  public boolean isResting() {
    return answer != null && dispatcher.isResting();
  }

  /** Returns why a PE could not go on, or the empty string. The driver then ends the run. */
  public String failure() {
    return failure;
  }

  /** Returns the number of the revision that was last published, or −1. */
  public long publishedRevision() {
    return last.revision();
  }

  public Decision decide(long nowMillis) {
    if (isCatchingUp()) {
      reports.clear();
      return silent(List.of());
    }
    StandingAnswer present = hear(nowMillis);
    // The first answer becomes the anchor, so it waits for a short search.
    boolean waits =
        last.revision() < 0
            && history.revision() == 0
            && !mustPublish
            && !dispatcher.hasFirstAnswers(
                moveCost() > 0
                    && present.table.isBlank()
                    && plan.exact()
                    && present.problem.formulation.hasRows());
    if (!waits) {
      settle(present);
    }
    List<Order> orders =
        dispatcher.dispatch(
            present,
            verdict,
            present.table.isBlank() && waits ? 0 : moveCost(),
            history.revision(),
            nowMillis);
    if (waits && !dispatcher.isResting()) {
      return silent(orders);
    }
    return publish(waits ? settle(present) : present, orders, nowMillis);
  }

  /** Stops the PEs, and gives the last answer. */
  public Decision end(long nowMillis) {
    StandingAnswer present = settle(hear(nowMillis));
    List<Order> orders = dispatcher.rest();
    mustPublish = true;
    return isCatchingUp() ? silent(orders) : publish(present, orders, nowMillis);
  }

  /** Publishes the present answer without waiting for a first search. */
  Optional<Revision> publishNow(long nowMillis) {
    return publish(settle(hear(nowMillis)), List.of(), nowMillis).revision();
  }

  private static Decision silent(List<Order> orders) {
    return new Decision(Optional.empty(), Map.of(), orders);
  }

  private double moveCost() {
    double changed = history.problem().moveCost;
    return Double.isNaN(changed) ? plan.moveCost() : changed;
  }

  private StandingAnswer hear(long nowMillis) {
    StandingAnswer present = answer != null ? answer : open(nowMillis);
    for (Report report : reports) {
      Dispatcher.Heard heard = dispatcher.receive(report, history, nowMillis).orElse(null);
      if (heard != null) {
        failure = report.outcome() == Report.Outcome.FAILED ? report.message() : failure;
        proof = heard.proof().conflict().isEmpty() ? proof.and(heard.proof()) : heard.proof();
        if (!heard.state().isEmpty()) {
          offers.put(report.task(), heard);
        }
      }
    }
    reports.clear();
    return present;
  }

  private StandingAnswer settle(StandingAnswer present) {
    var moves = new Moves(present, moveCost());
    // An offer is judged against an answer that is mended, unless there has been none yet.
    if (last.revision() >= 0 || offers.isEmpty()) {
      moves.settle();
    }
    offers.values().forEach(offer -> moves.take(offer.labels(), offer.state()));
    if (!offers.isEmpty()) {
      moves.settle();
    }
    offers.clear();
    Score score = present.score();
    List<String> pins =
        present.problem.formulation.hasRows() ? List.of() : Violations.of(present).pins();
    if (!pins.isEmpty()) {
      proof = Proof.ofConflict(pins);
    } else if (Proofs.refutes(score, proof)) {
      proof = Proof.NONE;
    } else if (score.isFeasible()
        && score.cost() - proof.bound() <= Math.min(0.5, TIE * Math.abs(score.cost()))) {
      proof = Proof.ofBound(score.cost());
    }
    verdict = Proofs.verdict(score, proof, present.problem.sense());
    return present;
  }

  private StandingAnswer open(long nowMillis) {
    StandingProblem problem = history.problem();
    var present = new StandingAnswer(problem, new Table(problem, last.values(), last.anchors()));
    Score score = present.score();
    Status status = last.verdict().status();
    boolean asPublished =
        history.revision() == last.revision()
            && !present.table.differsFrom(present.values)
            && score.objective(problem.sense()) == last.objective()
            && score.isFeasible() == status.isFeasible();
    if (asPublished) {
      present.clearStirred();
      proof = last.verdict().proof(problem.sense());
    }
    if (!asPublished || !last.resting()) {
      dispatcher.wake(nowMillis);
    }
    mustPublish |= !asPublished && last.revision() >= 0;
    last =
        new Published(
            last.revision(), last.resting(), last.objective(), last.verdict(), Map.of(), Map.of());
    answer = present;
    return present;
  }

  private Decision publish(StandingAnswer present, List<Order> orders, long nowMillis) {
    boolean resting = dispatcher.isResting();
    boolean verdictIsNews =
        verdict.status() != last.verdict().status()
            || (!verdict.equals(last.verdict())
                && (resting || nowMillis - publishedAt >= BOUND_MILLIS));
    if (!mustPublish
        && !verdictIsNews
        && history.revision() == last.revision()
        && resting == last.resting()
        && !present.table.differsFrom(present.values)) {
      return silent(orders);
    }
    Score score = present.score();
    Sense sense = present.problem.sense();
    Violations violations = Violations.of(present);

    Table.Difference rows = present.table.publish(present.values, score.isFeasible());
    last =
        new Published(
            history.revision(), resting, score.objective(sense), verdict, Map.of(), Map.of());
    publishedAt = nowMillis;
    mustPublish = false;
    if (present.problem.hasShrunk()) {
      history.compact();
      answer = new StandingAnswer(history.problem(), present.table.copyFor(history.problem()));
      answer.clearStirred();
    }
    var revision =
        new Revision(
            last.revision(),
            last.objective(),
            score.isFeasible(),
            present.problem.variables(),
            rows.former().size(),
            resting,
            rows.values(),
            rows.former(),
            rows.removed(),
            violations.worst(),
            verdict.status(),
            verdict.bound(),
            verdict.gap(),
            verdict.conflict(),
            dispatcher.warnings());
    return new Decision(Optional.of(revision), rows.anchors(), orders);
  }

  /** Returns the whole answer after a decision. */
  public Result result(StopReason reason, String message, long elapsedMillis) {
    StandingAnswer present = Objects.requireNonNull(answer);
    StandingProblem problem = present.problem;
    int[] slots = problem.occupied().toArray();
    boolean bits = Arrays.stream(slots).allMatch(v -> problem.get(v).domain.hasTwoValues());
    Score score = present.score();
    Activity activity = dispatcher.activity();
    return new Result(
        plan.id(),
        problem.kind(),
        problem.sense(),
        problem.variables(),
        score.objective(problem.sense()),
        Arrays.stream(bits ? slots : new int[0])
            .mapToObj(v -> present.values[v] == problem.get(v).domain.upper() ? "1" : "0")
            .collect(Collectors.joining()),
        problem.isNumbered()
            ? List.of()
            : Arrays.stream(slots).mapToObj(v -> problem.get(v).label).toList(),
        List.of(),
        reason,
        message,
        Stream.concat(plan.warnings().stream(), dispatcher.warnings().stream()).toList(),
        plan.seed(),
        plan.pes(),
        Mapping.ENSEMBLE,
        activity.kernel(),
        0,
        0,
        dispatcher.rounds(),
        activity.work(),
        0,
        activity.updates(),
        elapsedMillis,
        0,
        0,
        problem.kind().hasValues()
            ? Arrays.stream(slots).mapToObj(v -> present.values[v]).toList()
            : List.of(),
        score.isFeasible(),
        Violations.of(present).worst(),
        history.revision(),
        0,
        verdict.status(),
        verdict.bound(),
        verdict.gap(),
        verdict.conflict(),
        null,
        null,
        null);
  }
}
