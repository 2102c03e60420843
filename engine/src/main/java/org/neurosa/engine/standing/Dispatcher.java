package org.neurosa.engine.standing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.neurosa.InvalidInputException;
import org.neurosa.StopReason;
import org.neurosa.engine.annealer.RandomStream;
import org.neurosa.engine.mapping.Burst;
import org.neurosa.engine.mapping.Grant;
import org.neurosa.engine.mapping.Limits;
import org.neurosa.engine.network.Score;
import org.neurosa.engine.strategy.Activity;

/**
 * Hands regions to a standing run's PEs, and says when the run may rest.
 *
 * <p>A region of one level more is four times as large, and is searched twice as long. While
 * changes flow, the levels follow the ruler sequence 0 1 0 2 0 1 0 3, which gives each the same
 * time: the low ones reheat around the changes, and the high ones anneal widely although they go
 * stale. When the changes pause, regions grow to the whole problem, and that is searched until a
 * limit is met.
 */
final class Dispatcher {
  private static final long FEWEST_VISITS = 4096;
  private static final int TOP_LEVEL = 5;

  /**
   * Cutting out a region holds up the answers to changes, so it stays this small while they flow.
   */
  private static final long MOST_VISITS_IN_FLOW = 1 << 15;

  /**
   * And so many visits are cut out in a millisecond, for all PEs together. That leaves the arbiter
   * mostly free.
   */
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

  /** How long a PE may be silent before its task counts as lost. It doubles each time in a row. */
  private static final long PATIENCE_MILLIS = 10_000;

  private static final int MOST_DOUBLINGS = 5;
  private static final long VISITS_PER_MILLI_OF_PATIENCE = 100;

  private final StandingPlan plan;
  private final int pieceBytes;

  /** Whether the run had published nothing at this start. */
  private final boolean unpublished;

  private final RandomStream random;
  private final Seat[] seats;
  private boolean resting = true;

  /** When the limits began to count, or {@link Limits#NONE} until a woken run hears from a PE. */
  private long since = Limits.NONE;

  private long changedAt;
  private double sweeps;
  private long updates;
  private long rounds;
  private String kernel = Activity.NONE.kernel();

  /** What one PE was last given. */
  private static final class Seat {
    long number;
    long revision = -1;
    List<String> labels = List.of();
    boolean whole;
    int level = TOP_LEVEL;

    /** The rounds that it may go on for although the problem has changed. */
    int owed;

    /** The rounds after which it is over although the problem has not. */
    int length;

    long visits;
    long nextAt = Long.MIN_VALUE;

    int rounds;
    @Nullable StopReason end = StopReason.CANCELLED;
    long heardAt;
    int silences;
    int tasksInFlow;
  }

  /**
   * Takes a number that differs at each start, so that bursts for earlier tasks match no new one.
   */
  Dispatcher(StandingPlan plan, boolean unpublished, long attempt, int pieceBytes) {
    this.unpublished = unpublished;
    this.plan = plan;
    this.pieceBytes = pieceBytes;
    random = RandomStream.of(plan.seed(), attempt);
    seats = new Seat[plan.pes()];
    Arrays.setAll(seats, pe -> new Seat());
  }

  /** Returns the size of the largest region that a run may have searched at a revision. */
  static long mostVisits(long revision) {
    return 2 * (revision == 0 ? MOST_FIRST_VISITS : MOST_VISITS);
  }

  boolean isResting() {
    return resting;
  }

  /** Returns whether every PE has had a short anneal of its first region. */
  boolean hasFirstAnswers() {
    return resting
        || Arrays.stream(seats)
            .allMatch(
                seat ->
                    seat.revision >= 0
                        && (seat.end != null
                            || seat.rounds >= (isHuge(seat) ? seat.length : roundsOf(1))));
  }

  /** Each offer for such a region costs the arbiter seconds, so it takes only the last. */
  private static boolean isHuge(Seat seat) {
    return seat.visits > 2 * MOST_VISITS;
  }

  /** Notes a change, from which the limits count anew. */
  void wake(long nowMillis) {
    since = resting || since == Limits.NONE ? Limits.NONE : nowMillis;
    resting = false;
    sweeps = 0;
    changedAt = nowMillis;
  }

  /**
   * Notes a burst, and returns the labels that its offer is about, or nothing if its task is over.
   */
  Optional<List<String>> receive(Burst burst, int variables, long nowMillis) {
    if (burst.pe() >= seats.length || seats[burst.pe()].number != burst.round()) {
      return Optional.empty();
    }
    Seat seat = seats[burst.pe()];
    seat.rounds++;
    seat.end = burst.end();
    seat.heardAt = nowMillis;
    seat.silences = 0;
    since = Math.min(since, nowMillis);
    sweeps +=
        (double) burst.activity().work()
            * (seat.whole ? 1 : Math.min(1, seat.labels.size() / (1.0 + variables)))
            / seats.length;
    updates += burst.activity().updates();
    rounds += burst.pe() == 0 ? 1 : 0;
    kernel = burst.activity().work() > 0 ? burst.activity().kernel() : kernel;
    return Optional.of(seat.labels);
  }

  /** Returns the grants that are due: new tasks, or orders to stop if the run may rest. */
  List<Grant> dispatch(
      StandingProblem problem, StandingAnswer answer, long revision, long nowMillis) {
    if (resting) {
      return List.of();
    }
    Score score = answer.score();
    Limits limits = plan.limits();
    if (problem.variables() == 0
        || (since != Limits.NONE && nowMillis - since >= limits.millis())
        || sweeps >= (double) limits.work()
        || (score.isFeasible()
            && limits.isOnTarget(problem.sense(), score.objective(problem.sense())))
        || Arrays.stream(seats).allMatch(seat -> isConvinced(seat, revision))) {
      return rest(revision);
    }
    var grants = new ArrayList<Grant>();
    for (int pe = 0; pe < seats.length; pe++) {
      Seat seat = seats[pe];
      long patience =
          (PATIENCE_MILLIS + seat.visits / VISITS_PER_MILLI_OF_PATIENCE)
              << Math.min(seat.silences, MOST_DOUBLINGS);
      boolean silent = seat.end == null && nowMillis - seat.heardAt > patience;
      int owed = heedsPause(pe, nowMillis) ? roundsOf(0) : seat.owed;
      boolean over =
          seat.end == null
              ? seat.rounds >= (seat.revision == revision ? seat.length : owed)
              : !isConvinced(seat, revision);
      if (silent || (over && (seat.revision == revision || nowMillis >= seat.nextAt))) {
        seat.silences += silent ? 1 : 0;
        seat.heardAt = nowMillis;
        grants.addAll(
            assign(pe, answer, Region.visits(problem.kind(), problem.size()), revision, nowMillis));
      }
    }
    return grants;
  }

  private boolean heedsPause(int pe, long nowMillis) {
    return pe % 2 == 0 && nowMillis - changedAt >= PAUSE_MILLIS;
  }

  private static boolean isConvinced(Seat seat, long revision) {
    return seat.whole
        && seat.revision == revision
        && (seat.end == StopReason.STALL || seat.end == StopReason.TARGET);
  }

  private static int roundsOf(int level) {
    return WARM_UP_ROUNDS + (FEWEST_ROUNDS << level);
  }

  private List<Grant> assign(
      int pe, StandingAnswer answer, long allVisits, long revision, long nowMillis) {
    Seat seat = seats[pe];
    boolean first = unpublished && seat.revision < 0 && revision == 0;
    boolean quiet = seat.revision == revision || first;
    seat.level =
        Math.min(
            TOP_LEVEL,
            quiet ? seat.level + 2 : Integer.numberOfTrailingZeros(++seat.tasksInFlow + pe));
    seat.level = Math.max(seat.level, heedsPause(pe, nowMillis) ? LEVEL_IN_A_PAUSE : 0);
    seat.owed = roundsOf(quiet ? 0 : seat.level);
    long wanted =
        first
            ? MOST_FIRST_VISITS
            : Math.min(
                FEWEST_VISITS << (2 * seat.level), quiet ? MOST_VISITS : MOST_WHOLE_VISITS_IN_FLOW);
    seat.whole = allVisits <= 2 * wanted;
    seat.visits = seat.whole ? allVisits : quiet ? wanted : Math.min(wanted, MOST_VISITS_IN_FLOW);
    seat.length =
        isHuge(seat)
            ? roundsOf(TOP_LEVEL - 1)
            : seat.whole ? Integer.MAX_VALUE : roundsOf(seat.level);
    seat.nextAt =
        quiet || seat.whole
            ? nowMillis
            : nowMillis + seat.visits * seats.length / VISITS_PER_MILLI_IN_FLOW;
    seat.revision = revision;
    Region region;
    try {
      region = Region.of(answer, seat.visits, plan.moveCost(), random);
    } catch (InvalidInputException pastALimitOfTheSearch) {
      // The arbiter's own moves go on, and a later change may bring the problem back within it.
      seat.number = 0;
      seat.whole = true;
      seat.end = StopReason.STALL;
      return List.of(Task.stop(plan.token(), pe, revision));
    }
    seat.number = random.nextLong() | Long.MIN_VALUE;
    seat.labels = region.labels();

    seat.rounds = 0;
    seat.end = null;
    double stall = plan.limits().stallByDefault() ? Double.NaN : plan.limits().stall();
    return new Task(
            region.problem(), region.start(), region.labels().size(), random.nextLong(), stall)
        .toGrants(plan.token(), pe, seat.number, revision, pieceBytes);
  }

  /** Stops the PEs. Those of an earlier attempt may still be at work, so all of them are told. */
  List<Grant> rest(long revision) {
    resting = true;
    for (Seat seat : seats) {
      seat.number = 0;
      seat.labels = List.of();
      seat.end = StopReason.CANCELLED;
      seat.tasksInFlow = 0;
      seat.nextAt = Long.MIN_VALUE;
    }
    return IntStream.range(0, seats.length)
        .mapToObj(pe -> Task.stop(plan.token(), pe, revision))
        .toList();
  }

  long rounds() {
    return rounds;
  }

  /** Returns the work since the latest change, and the updates since this start. */
  Activity activity() {
    return new Activity((long) sweeps, updates, 0, 0, kernel);
  }
}
