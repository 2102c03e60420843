package org.neurosa.engine.standing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.neurosa.InvalidInputException;
import org.neurosa.Sense;
import org.neurosa.Status;
import org.neurosa.engine.annealer.RandomStream;
import org.neurosa.engine.formulation.Region;
import org.neurosa.engine.mapping.Limits;
import org.neurosa.engine.mapping.Proofs.Verdict;
import org.neurosa.engine.network.Score;
import org.neurosa.engine.network.State;
import org.neurosa.engine.standing.Report.Outcome;
import org.neurosa.engine.strategy.Activity;
import org.neurosa.engine.strategy.Proof;

/**
 * Hands regions to a standing run's PEs, and says when the run may rest.
 *
 * <p>A region of one level more is four times as large, and is searched twice as long. While
 * changes flow, the levels follow the sequence 0 1 0 2 0 1 0 3, which gives each the same time: the
 * low ones search around the changes, and the high ones widely although they go stale. When the
 * changes pause, regions grow to the whole problem, and that is searched until a limit is met.
 *
 * <p>With a move cost, a task's bound includes the cost of moves. So the last PE also gets a
 * survey: the model without that cost, for a bound on the objective alone.
 */
final class Dispatcher {
  private static final long FEWEST_VISITS = 4096;
  static final int TOP_LEVEL = 5;

  /**
   * Cutting out a region holds up the answers to changes, so it stays this small while they flow.
   */
  private static final long MOST_VISITS_IN_FLOW = 1 << 15;

  /** While changes flow, the arbiter cuts out at most so many visits a millisecond. */
  private static final long VISITS_PER_MILLI_IN_FLOW = 200;

  /** A whole problem is cheaper to cut out, and far better to search. */
  private static final long MOST_WHOLE_VISITS_IN_FLOW = 1 << 17;

  private static final long MOST_VISITS = 1 << 20;

  /** Nothing is published before the first search, so no answer waits for its tasks. */
  private static final long MOST_FIRST_VISITS = 1 << 23;

  /** A PE's first rounds are very short, and together take as long as one of the later ones. */
  private static final int WARM_UP_ROUNDS = 8;

  private static final int FEWEST_ROUNDS = 4;

  /**
   * After so long without a change, every other PE drops a stale task for a wide one of the present
   * problem.
   */
  private static final long PAUSE_MILLIS = 250;

  private static final int LEVEL_IN_A_PAUSE = 2;

  private static final int LEVEL_OF_A_SURVEY = 3;

  /** How long a PE may be silent before its task counts as lost. It doubles each time in a row. */
  private static final long PATIENCE_MILLIS = 10_000;

  private static final int MOST_DOUBLINGS = 5;
  private static final long VISITS_PER_MILLI_OF_PATIENCE = 100;

  private final StandingPlan plan;
  private final int pieceBytes;

  /** Whether the run had published nothing at this start. */
  private final boolean unpublished;

  private final RandomStream random;
  private final PeTask[] seats;
  private boolean resting = true;

  /** When the limits began to count, or {@link Limits#NONE} until a woken run hears from a PE. */
  private long since = Limits.NONE;

  /** The last revisions at which a task ended with a proof, and at which a survey ended. */
  private long provenAt = -1;

  private long surveyedAt = -1;

  /** The size of the largest region that the search is not known to refuse. */
  private long searchable = Long.MAX_VALUE;

  private List<String> warnings = List.of();
  private long changedAt;
  private double sweeps;
  private long updates;
  private long rounds;
  private String kernel = Activity.NONE.kernel();

  /**
   * What a report says about the run: an offer for some labels, and what holds of this revision.
   */
  record Heard(List<String> labels, State state, Proof proof) {}

  /**
   * Takes a number that differs at each start, so that reports on earlier tasks match no new one.
   */
  Dispatcher(StandingPlan plan, boolean unpublished, long attempt, int pieceBytes) {
    this.unpublished = unpublished;
    this.plan = plan;
    this.pieceBytes = pieceBytes;
    random = RandomStream.of(plan.seed(), attempt);
    seats = new PeTask[plan.pes()];
    Arrays.setAll(seats, pe -> new PeTask());
  }

  /** Returns the size of the largest region that a run may have searched at a revision. */
  static long mostVisits(long revision) {
    return 2 * (revision == 0 ? MOST_FIRST_VISITS : MOST_VISITS);
  }

  boolean isResting() {
    return resting;
  }

  /**
   * Returns whether every PE has had a short anneal of its first region. A {@code lasting} answer,
   * whose later gains will have to pay for their moves, waits about ten seconds for HiGHS too.
   */
  boolean hasFirstAnswers(boolean lasting) {
    return resting
        || Arrays.stream(seats)
            .allMatch(
                seat ->
                    seat.revision >= 0
                        && (seat.outcome != Outcome.GOES_ON
                            || seat.rounds
                                >= (isHuge(seat)
                                    ? seat.length
                                    : roundsOf(lasting ? TOP_LEVEL + 1 : 1))));
  }

  /** Each offer for such a region costs the arbiter seconds, so it takes only the last. */
  private static boolean isHuge(PeTask seat) {
    return seat.visits > 2 * MOST_VISITS;
  }

  /** Notes a change, from which the limits count anew. */
  void wake(long nowMillis) {
    since = resting || since == Limits.NONE ? Limits.NONE : nowMillis;
    resting = false;
    sweeps = 0;
    warnings = searchable == Long.MAX_VALUE ? List.of() : warnings;
    changedAt = nowMillis;
  }

  /** Notes a report, and returns nothing if its task is over. */
  Optional<Heard> receive(Report report, History history, long nowMillis) {
    PeTask seat = report.pe() < seats.length ? seats[report.pe()] : null;
    if (seat == null || seat.outcome != Outcome.GOES_ON || seat.task != report.task()) {
      return Optional.empty();
    }
    seat.rounds++;
    seat.heardAt = nowMillis;
    seat.silences = 0;
    conclude(seat, report);
    int variables = history.problem().variables();
    since = Math.min(since, nowMillis);
    sweeps +=
        (double) report.activity().work()
            * (seat.whole ? 1 : Math.min(1, seat.labels.size() / (1.0 + variables)))
            / seats.length;
    updates += report.activity().updates();
    rounds += report.pe() == 0 ? 1 : 0;
    kernel = report.activity().work() > 0 ? report.activity().kernel() : kernel;
    boolean present = seat.revision == history.revision();
    boolean feasible = report.status().isFeasible();
    // The search for a stale problem's least violation may have strayed far from the anchor.
    State state = present || feasible || !seat.whole ? report.offer().best() : State.NONE;
    Proof proof = report.offer().proof();
    boolean holds =
        present && seat.whole && (!seat.countsMoves || proof.claim() != Proof.Claim.NONE);
    return Optional.of(new Heard(seat.labels, state, holds ? proof : Proof.NONE));
  }

  private void conclude(PeTask seat, Report report) {
    seat.outcome = report.outcome();
    if (seat.surveys) {
      surveyedAt =
          seat.outcome != Outcome.GOES_ON || seat.rounds >= seat.length
              ? seat.revision
              : surveyedAt;
    } else if (seat.outcome == Outcome.DONE && seat.whole) {
      provenAt = report.status().isProven() ? seat.revision : provenAt;
    }
    if (seat.outcome == Outcome.TOO_LARGE && seat.visits > FEWEST_VISITS) {
      searchable = Math.min(searchable, seat.visits / 4);
      warnings =
          List.of("the problem is searched in parts, and gets no bound: " + report.message());
    } else if (seat.outcome == Outcome.TOO_LARGE || seat.outcome == Outcome.REFUSED) {
      seat.outcome = Outcome.REFUSED;
      warnings =
          List.of(
              "the PEs could not search "
                  + (seat.whole ? "" : "part of ")
                  + "the problem: "
                  + report.message());
    } else if (!report.offer().warnings().isEmpty()) {
      warnings = report.offer().warnings();
    }
  }

  /** Returns the orders that are due: new tasks, or stops if the run may rest. */
  List<Order> dispatch(
      StandingAnswer answer, Verdict verdict, double moveCost, long revision, long nowMillis) {
    if (resting) {
      return List.of();
    }
    StandingProblem problem = answer.problem;
    boolean searched =
        provenAt == revision || Arrays.stream(seats).allMatch(seat -> hasFinished(seat, revision));
    boolean survey =
        moveCost > 0
            && problem.formulation.hasRows()
            && answer.isFeasible()
            && surveyedAt != revision
            && !verdict.status().isProven()
            && (searched || canSpareASurvey(revision, nowMillis));
    if ((searched && !survey) || isWithinLimits(answer, verdict, nowMillis)) {
      warnings = verdict.status().isProven() ? List.of() : warnings;
      return rest();
    }
    var orders = new ArrayList<Order>();
    boolean refused = false;
    for (int pe = 0; pe < seats.length; pe++) {
      PeTask seat = seats[pe];
      boolean working = seat.outcome == Outcome.GOES_ON;
      long patience =
          (PATIENCE_MILLIS + seat.visits / VISITS_PER_MILLI_OF_PATIENCE)
              << Math.min(seat.silences, MOST_DOUBLINGS);
      boolean silent = working && nowMillis - seat.heardAt > patience;
      int owed = widensInPause(pe, nowMillis) ? roundsOf(0) : seat.owed;
      boolean over =
          working
              ? seat.rounds >= (seat.revision == revision ? seat.length : owed)
              : !hasFinished(seat, revision);
      boolean surveys = survey && pe == seats.length - 1;
      boolean due =
          surveys
              ? !seat.surveys || seat.revision != revision
              : !searched && over && (seat.revision == revision || nowMillis >= seat.nextAt);
      if (silent || due) {
        seat.silences += silent ? 1 : 0;
        seat.heardAt = nowMillis;
        sizeTask(pe, Neighbourhood.visits(problem, problem.size()), surveys, revision, nowMillis);
        orders.addAll(assign(pe, answer, surveys ? 0 : moveCost));
        refused |= seat.outcome != Outcome.GOES_ON;
      }
    }
    // No report will come for a region that could not be cut, so the next step is due now.
    if (refused) {
      orders.addAll(dispatch(answer, verdict, moveCost, revision, nowMillis));
    }
    return orders;
  }

  /**
   * With several PEs, a survey starts when the changes pause; a lone one first searches a while.
   */
  private boolean canSpareASurvey(long revision, long nowMillis) {
    PeTask first = seats[0];
    return first.whole
        && first.revision == revision
        && (seats.length > 1
            ? widensInPause(0, nowMillis)
            : first.surveys
                || first.outcome != Outcome.GOES_ON
                || first.rounds >= roundsOf(LEVEL_IN_A_PAUSE));
  }

  /** Returns whether a limit or a proof lets the run rest. A conflict is waited for. */
  private boolean isWithinLimits(StandingAnswer answer, Verdict verdict, long nowMillis) {
    Score score = answer.score();
    Sense sense = answer.problem.sense();
    Limits limits = plan.limits();
    Double gap = verdict.gap();
    return answer.problem.variables() == 0
        || (since != Limits.NONE && nowMillis - since >= limits.millis())
        || sweeps >= (double) limits.work()
        || (score.isFeasible() && limits.isOnTarget(sense, score.objective(sense)))
        || (gap != null && (gap <= 0 || gap <= limits.gap()))
        || verdict.status() == Status.UNBOUNDED
        || (!answer.problem.formulation.hasRows() && verdict.status() == Status.INFEASIBLE);
  }

  private boolean widensInPause(int pe, long nowMillis) {
    return pe % 2 == 0 && nowMillis - changedAt >= PAUSE_MILLIS;
  }

  private static boolean hasFinished(PeTask seat, long revision) {
    return seat.revision == revision
        && !seat.surveys
        && ((seat.whole && seat.outcome == Outcome.DONE) || seat.outcome == Outcome.REFUSED);
  }

  private static int roundsOf(int level) {
    return WARM_UP_ROUNDS + (FEWEST_ROUNDS << level);
  }

  /** Chooses the size and the length of a PE's next task. */
  private void sizeTask(int pe, long allVisits, boolean surveys, long revision, long nowMillis) {
    PeTask seat = seats[pe];
    boolean first = unpublished && seat.revision < 0 && revision == 0;
    boolean quiet = seat.revision == revision || first;
    seat.level =
        Math.min(
            TOP_LEVEL,
            quiet ? seat.level + 2 : Integer.numberOfTrailingZeros(++seat.tasksInFlow + pe));
    seat.level = Math.max(seat.level, widensInPause(pe, nowMillis) ? LEVEL_IN_A_PAUSE : 0);
    seat.owed = roundsOf(quiet ? 0 : seat.level);
    long wanted =
        first
            ? MOST_FIRST_VISITS
            : Math.min(
                FEWEST_VISITS << (2 * seat.level), quiet ? MOST_VISITS : MOST_WHOLE_VISITS_IN_FLOW);
    wanted = Math.min(wanted, searchable);
    seat.surveys = surveys;
    seat.whole = surveys || allVisits <= 2 * wanted;
    seat.visits = seat.whole ? allVisits : quiet ? wanted : Math.min(wanted, MOST_VISITS_IN_FLOW);
    seat.length =
        isHuge(seat)
            ? roundsOf(TOP_LEVEL - 1)
            : seat.whole ? Integer.MAX_VALUE : roundsOf(seat.level);
    seat.length = surveys ? roundsOf(LEVEL_OF_A_SURVEY) : seat.length;
    seat.nextAt =
        quiet || seat.whole
            ? nowMillis
            : nowMillis + seat.visits * seats.length / VISITS_PER_MILLI_IN_FLOW;
    seat.revision = revision;
  }

  private List<Order> assign(int pe, StandingAnswer answer, double moveCost) {
    PeTask seat = seats[pe];
    seat.task = random.nextLong();
    seat.countsMoves = moveCost > 0;
    seat.rounds = 0;
    seat.outcome = Outcome.GOES_ON;
    Region region;
    try {
      region =
          seat.whole
              ? Regions.whole(answer, moveCost)
              : Regions.part(
                  answer, new Neighbourhood(answer).choose(seat.visits, random), moveCost);
    } catch (InvalidInputException refusal) {
      conclude(seat, Report.refused(plan.token(), pe, seat.task, refusal));
      since = Math.min(since, seat.heardAt);
      return List.of(new Order.Stop(plan.token(), pe));
    }
    seat.labels =
        Arrays.stream(region.variables()).mapToObj(v -> answer.problem.get(v).label).toList();
    double stall = plan.limits().stallByDefault() ? Double.NaN : plan.limits().stall();
    return new Task(region, moveCost, random.nextLong(), stall, plan.exact())
        .toPieces(plan.token(), pe, seat.task, pieceBytes);
  }

  /** Stops the PEs. Those of an earlier attempt may still be at work, so all of them are told. */
  List<Order> rest() {
    resting = true;
    var stops = new ArrayList<Order>();
    for (PeTask seat : seats) {
      seat.labels = List.of();
      seat.outcome = Outcome.SPENT;
      seat.tasksInFlow = 0;
      seat.nextAt = Long.MIN_VALUE;
      stops.add(new Order.Stop(plan.token(), stops.size()));
    }
    return stops;
  }

  /** Returns what has kept the PEs from searching the whole problem. */
  List<String> warnings() {
    return warnings;
  }

  long rounds() {
    return rounds;
  }

  /** Returns the work since the latest change, and the updates since this start. */
  Activity activity() {
    return new Activity((long) sweeps, updates, 0, 0, kernel);
  }
}
