package org.neurosa.engine.standing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.neurosa.Change;
import org.neurosa.Mapping;
import org.neurosa.Options;
import org.neurosa.Problem;
import org.neurosa.Result;
import org.neurosa.Revision;
import org.neurosa.Status;
import org.neurosa.StopReason;
import org.neurosa.engine.formulation.Formulation;
import org.neurosa.engine.formulation.Pins;
import org.neurosa.engine.mapping.Burst;
import org.neurosa.engine.mapping.Grant;
import org.neurosa.engine.network.Score;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.strategy.Activity;

/**
 * The arbiter of a standing run. It numbers the changes, answers each by itself, and takes what
 * pays of the PEs' offers. The driver tells it what arrives, and then calls {@link #decide}, at
 * once or after a few more changes; and now and then while the run does not rest.
 */
public final class StandingArbiter {
  private final StandingPlan plan;
  private final History history;
  private final Dispatcher dispatcher;
  private final List<Burst> bursts = new ArrayList<>();

  /** The latest offer for each task, until it is taken. */
  private final Map<Long, Offer> offers = new LinkedHashMap<>();

  /** What an earlier attempt published, until the history has caught up with it. */
  private Published recalled;

  private Map<String, Integer> start;
  private @Nullable StandingAnswer answer;
  private long publishedRevision;
  private boolean publishedResting;
  private String failure = "";

  private record Offer(List<String> labels, byte[] state) {}

  /** The last answer that users may have seen. */
  public record Published(long revision, boolean resting, Map<String, Integer> values) {
    public static final Published NOTHING = new Published(-1, false, Map.of());
  }

  /**
   * What the driver has to do.
   *
   * @param revision to publish, if there is news
   * @param grants to send, in this order
   */
  public record Decision(Optional<Revision> revision, List<Grant> grants) {}

  /**
   * Starts a run, or takes it up again.
   *
   * @param start values to begin with, by label
   * @param attempt differs at each start
   * @param pieceBytes the most of a task that a grant may carry
   */
  public StandingArbiter(
      StandingPlan plan,
      History history,
      Map<String, Integer> start,
      Published published,
      long attempt,
      int pieceBytes) {
    this.plan = plan;
    this.history = history;
    this.start = start;
    recalled = published;
    publishedRevision = published.revision();
    publishedResting = published.resting();
    dispatcher = new Dispatcher(plan, published.revision() < 0, attempt, pieceBytes);
  }

  /** Returns the warm start in some options, by the labels of a problem. */
  public static Map<String, Integer> startOf(Problem problem, Options options) {
    var start = new HashMap<String, Integer>();
    double[] values =
        options.initial().map(initial -> Pins.values(problem, initial)).orElse(new double[0]);
    for (int v = 0; v < values.length; v++) {
      if (problem.domain(v).contains(values[v])) {
        start.put(problem.label(v), (int) values[v]);
      }
    }
    return start;
  }

  /** Returns the warm start for as long as a restart would need it. */
  public Map<String, Integer> start() {
    return publishedRevision < 0 ? start : Map.of();
  }

  /**
   * Applies a change, or returns false for a retry.
   *
   * @param mostBytes what the run may grow to
   * @throws InvalidInputException if the change is rejected
   */
  public boolean change(Change change, long mostBytes, long nowMillis) {
    // A change whose revision is published must be applied again, also by a job with less memory.
    boolean applied = history.apply(change, isCatchingUp() ? Long.MAX_VALUE : mostBytes);
    if (applied && answer != null) {
      dispatcher.wake(nowMillis);
    }
    return applied;
  }

  public void receive(Burst burst) {
    bursts.add(burst);
  }

  /** Returns whether it is replaying changes whose answers are published already. */
  public boolean isCatchingUp() {
    return history.revision() < publishedRevision;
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
    return publishedRevision;
  }

  public Decision decide(long nowMillis) {
    if (isCatchingUp()) {
      bursts.clear();
      return new Decision(Optional.empty(), List.of());
    }
    StandingAnswer live = hear(nowMillis);
    // Until something is published, moves are free. So the first answer waits for a short anneal.
    boolean waits =
        publishedRevision < 0 && history.revision() == 0 && !dispatcher.hasFirstAnswers();
    if (!waits) {
      settle(live);
    }
    List<Grant> grants =
        dispatcher.dispatch(history.problem(), live, history.revision(), nowMillis);
    return new Decision(
        !waits ? publish(live) : dispatcher.isResting() ? publishNow(nowMillis) : Optional.empty(),
        grants);
  }

  /** Stops the PEs, and publishes what is left to. */
  public Decision end(long nowMillis) {
    StandingAnswer live = settle(hear(nowMillis));
    List<Grant> grants = dispatcher.rest(history.revision());
    return new Decision(isCatchingUp() ? Optional.empty() : publish(live), grants);
  }

  /** Publishes the present answer without waiting for a first anneal. */
  Optional<Revision> publishNow(long nowMillis) {
    return publish(settle(hear(nowMillis)));
  }

  private StandingAnswer hear(long nowMillis) {
    StandingAnswer live = answer != null ? answer : open(nowMillis);
    for (Burst burst : bursts) {
      dispatcher
          .receive(burst, history.problem().variables(), nowMillis)
          .ifPresent(
              labels -> {
                if (burst.end() == StopReason.FAILED) {
                  failure = burst.message();
                } else if (burst.offer().length > 0) {
                  offers.put(burst.round(), new Offer(labels, burst.offer()));
                }
              });
    }
    bursts.clear();
    return live;
  }

  private StandingAnswer settle(StandingAnswer live) {
    var moves = new Moves(live, plan.moveCost());
    // An offer is judged against an answer that is mended, unless there has been none yet.
    if (publishedRevision >= 0 || offers.isEmpty()) {
      moves.settle();
    }
    for (Offer offer : offers.values()) {
      moves.take(offer.labels(), new StateReader(offer.state()).getState());
    }
    if (!offers.isEmpty()) {
      moves.settle();
    }
    offers.clear();
    return live;
  }

  private StandingAnswer open(long nowMillis) {
    var live = new StandingAnswer(history.problem(), recalled.values(), start);
    boolean asPublished = history.revision() == publishedRevision && !live.hasNews();
    if (asPublished) {
      live.trust();
    }
    if (!asPublished || !recalled.resting()) {
      dispatcher.wake(nowMillis);
    }
    recalled = Published.NOTHING;
    answer = live;
    return live;
  }

  private Optional<Revision> publish(StandingAnswer live) {
    boolean resting = dispatcher.isResting();
    if (history.revision() == publishedRevision && resting == publishedResting && !live.hasNews()) {
      return Optional.empty();
    }
    publishedRevision = history.revision();
    publishedResting = resting;
    start = Map.of();
    Revision revision = live.publish(publishedRevision, resting);
    if (history.problem().hasShrunk()) {
      Map<String, Integer> table = live.table();
      history.compact();
      answer = new StandingAnswer(history.problem(), table, start);
      answer.trust();
    }
    return Optional.of(revision);
  }

  /** Returns the answer after a decision, scored anew on the whole problem. */
  public Result result(StopReason reason, String message, long elapsedMillis) {
    Problem problem = StandingProblems.fixed(history.problem());
    double[] values = Objects.requireNonNull(answer).values();
    Formulation formulation = Formulation.of(problem.kind());
    Score score = formulation.score(problem, values);
    Activity activity = dispatcher.activity();
    return new Result(
        plan.id(),
        problem.kind(),
        problem.sense(),
        problem.variables(),
        score.objective(problem.sense()),
        formulation.assignment(problem, values),
        problem.labels(),
        List.of(),
        reason,
        message,
        plan.warnings(),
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
        problem.kind().hasValues() ? Arrays.stream(values).boxed().toList() : List.of(),
        score.isFeasible(),
        score.isFeasible() ? List.of() : problem.violations(values),
        history.revision(),
        0,
        Status.UNKNOWN,
        null,
        null,
        List.of(),
        null);
  }
}
