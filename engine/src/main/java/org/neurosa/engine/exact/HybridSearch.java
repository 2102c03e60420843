package org.neurosa.engine.exact;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.neurosa.engine.exact.Shares.Way;
import org.neurosa.engine.formulation.ModelEncoding;
import org.neurosa.engine.network.RowNetwork;
import org.neurosa.engine.network.Score;
import org.neurosa.engine.network.State;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;
import org.neurosa.engine.storage.Stateful;
import org.neurosa.engine.strategy.Activity;
import org.neurosa.engine.strategy.Offer;
import org.neurosa.engine.strategy.Portfolio;
import org.neurosa.engine.strategy.Proof;
import org.neurosa.engine.strategy.Rounds;
import org.neurosa.engine.strategy.Strategy;
import org.neurosa.engine.terms.Tolerance;

/**
 * Shares a PE's core among the annealer's portfolio, regions, and on the first PE the tree. HiGHS
 * works in a helper process, on the core that the PE leaves while it waits.
 *
 * <p>Under a time limit, a job goes on from round to round, and a round only collects its news.
 * Otherwise a round is one whole job, and time is counted and not measured, so that a seed repeats
 * the run.
 */
public final class HybridSearch implements Stateful {
  /**
   * How long a round that has to be one whole job waits before it lets its driver do other work.
   */
  private static final long PATIENCE_NANOS = 10_000_000;

  /**
   * Without a clock, a job cannot be cut short in its presolve. So the annealer first gets this
   * much for each entry of the model.
   */
  private static final double WORK_BEFORE_A_JOB = 50_000;

  /** By then the tree has proven a small model, and no second helper has to start. */
  private static final double ANNEALED_BEFORE_REGIONS = 3e8;

  /**
   * A small model is proven in this time, and so in the first round, before the rounds of other PEs
   * have grown.
   */
  private static final long SHORTEST_LISTENING_NANOS = 15_000_000;

  private static final long LONGEST_LISTENING_NANOS = 200_000_000;

  private static final double ANNEALED_BEFORE_MORE_TREES = 2e9;
  private static final long LARGEST_FOR_MORE_TREES = 100_000;

  /** A state that the arbiter has not taken up after so many rounds is offered again. */
  private static final int ROUNDS_TO_ARRIVE = 16;

  private final Portfolio portfolio;
  private final Knowledge knowledge;
  private final Shares shares;
  private final RelaxationSearch relaxation;
  private final boolean relaxes;

  private final RegionSearch regions;
  private final Tree tree;
  private final ConflictSearch conflict;
  private final boolean first;

  private final long size;
  private final double roughBound;

  private State committed = State.NONE;
  private long annealerKnows = -1;
  private long offered;
  private long offeredAt;
  private double annealed;
  private int streak;

  /** The way that had the last round, or that has the round in progress. */
  private Way way = Way.ANNEALING;

  private boolean waiting;
  private long lastRoundEnded;
  private long listening;

  public HybridSearch(
      Portfolio portfolio,
      ModelEncoding model,
      RowNetwork network,
      Strategy.Setting setting,
      boolean timed) {
    this.portfolio = portfolio;
    knowledge = new Knowledge(model, timed);
    long seed = setting.random().nextLong();
    first = setting.pe() == 0;
    regions = new RegionSearch(knowledge, seed, network::reducedCostsOfVariables);
    tree = new Tree(knowledge, ~seed);
    conflict = new ConflictSearch(knowledge, seed + 1);
    shares = new Shares(model.searchesReals(), setting.pe(), setting.pes());
    relaxation = new RelaxationSearch(knowledge, seed + 2, regions::guide);
    relaxes = !first || setting.pes() == 1;
    size = network.size();
    roughBound = network.boundByPrices();
    knowledge.proveBound(roughBound);
  }

  /**
   * Works for a round, or returns nothing if HiGHS is not done with it yet. The call is then to be
   * repeated.
   */
  public Optional<Strategy.Outcome> work(long round, State told) {
    if (!waiting && !told.equals(committed)) {
      committed = told;
      knowledge.offer(told);
    }
    List<Way> able = able(round);
    boolean goesOn = waiting || (way == Way.REGIONS && regions.isBusy());
    Way before = way;
    Way due =
        waiting
            ? way
            : able.contains(Way.REGIONS) && regions.isMending() ? Way.REGIONS : shares.next(able);
    way = goesOn ? way : due;
    if (knowledge.timed && way != Way.ANNEALING && !search().start()) {
      way = Way.ANNEALING;
    }
    if (!first && !helpsTheTree()) {
      tree.close();
    } else if (way != Way.TREE) {
      tree.pause();
    }
    if (way != Way.RELAXATION) {
      relaxation.pause();
    }
    Score score = knowledge.score();
    double bound = knowledge.proof().bound();
    ExactSearch search = search();
    double counted = search.counted();
    long began =
        way == before && way != Way.ANNEALING && lastRoundEnded != 0
            ? lastRoundEnded
            : System.nanoTime();
    Optional<Strategy.Outcome> outcome =
        way == Way.ANNEALING ? Optional.of(anneal(round)) : Optional.empty();
    if (outcome.isEmpty()) {
      listen(way == due);
    }
    if (waiting) {
      return Optional.empty();
    }
    lastRoundEnded = System.nanoTime();
    double nanos =
        knowledge.timed
            ? (double) (lastRoundEnded - began)
            : way == Way.ANNEALING ? workOf(round) : search.counted() - counted;
    annealed += way == Way.ANNEALING ? nanos : 0;
    account(score, bound, nanos / 1e9, able);
    if (knowledge.timed && !regions.isBusy()) {
      // The core would be idle until the next grant comes.
      (tree.isBusy() ? tree : relaxation).resume();
    }

    // Under a time limit, the time of HiGHS counts as the sweeps that would have taken as long.
    var listened =
        new Activity(knowledge.timed ? (long) nanos / (40 + 12 * size) + 1 : 0, 0, 0, 0, "plain");
    return Optional.of(
        new Strategy.Outcome(
            outcome.map(Strategy.Outcome::activity).orElse(listened),
            knowledge.score(),
            withNews(
                outcome.map(Strategy.Outcome::offer).orElse(Offer.of(State.NONE, Proof.NONE)),
                round)));
  }

  private double workOf(long round) {
    return (double) Math.max(Rounds.cost(round), 128 * size);
  }

  private ExactSearch search() {
    return switch (way) {
      case REGIONS -> regions;
      case RELAXATION -> relaxation;
      case ANNEALING, TREE -> conflict.mayWork() ? conflict : tree;
    };
  }

  private List<Way> able(long round) {
    var able = new ArrayList<Way>();
    boolean ripe = round > 0 && (knowledge.timed || annealed >= WORK_BEFORE_A_JOB * (double) size);
    boolean explains = first && conflict.mayWork();
    if (ripe && (explains || ((first || helpsTheTree()) && tree.mayWork()))) {
      able.add(Way.TREE);
    }
    if (!explains || !ripe) {
      able.add(Way.ANNEALING);
    }
    if (ripe && annealed >= ANNEALED_BEFORE_REGIONS && regions.mayWork()) {
      able.add(Way.REGIONS);
    }
    if (ripe && annealed >= ANNEALED_BEFORE_REGIONS && relaxes && relaxation.mayWork()) {
      able.add(Way.RELAXATION);
    }
    return able;
  }

  /**
   * How soon a tree finds its first state is much a matter of luck, so on a small model the other
   * PEs try trees of their own.
   */
  private boolean helpsTheTree() {
    return knowledge.timed
        && size <= LARGEST_FOR_MORE_TREES
        && annealed >= ANNEALED_BEFORE_MORE_TREES
        && !knowledge.score().isFeasible();
  }

  private Strategy.Outcome anneal(long round) {
    boolean behind = annealerKnows < knowledge.version();
    Strategy.Outcome outcome =
        portfolio.work(round, knowledge.best().isEmpty() ? committed : knowledge.best(), behind);
    Offer offer = outcome.offer();

    annealerKnows = knowledge.version();
    Score scored = offer.best().isEmpty() ? Score.WORST : knowledge.offer(offer.best());
    // An optimum of the network is the model's only if the two agree on it.
    boolean agrees =
        scored.isFeasible()
            && Math.abs(scored.cost() - outcome.score().cost())
                <= Tolerance.ABSOLUTE * Math.max(1, Math.abs(scored.cost()));
    if (offer.proof().claim() != Proof.Claim.OPTIMAL || agrees) {
      knowledge.prove(offer.proof().withPending(false));
    }
    streak = offer.streak();

    return outcome;
  }

  /** Lets a job work for a round. With {@code startsMore}, others follow it in that time. */
  private void listen(boolean startsMore) {
    ExactSearch search = search();
    long now = System.nanoTime();
    // A round in which it only listens should be about as long as the other PEs' rounds, so that
    // nobody waits.
    long idle = lastRoundEnded == 0 ? 0 : now - lastRoundEnded;
    listening =
        Math.max(
            SHORTEST_LISTENING_NANOS,
            Math.min(LONGEST_LISTENING_NANOS, 3 * (listening + idle) / 4));
    long deadline = now + (knowledge.timed ? listening : PATIENCE_NANOS);
    try {
      if (knowledge.timed) {
        while (search.await(deadline)
            && startsMore
            && search.mayWork()
            && System.nanoTime() < deadline
            && search.start()) {
          // Many short jobs fit into a round.
          search.resume();
        }
      } else if (search.start()) {
        waiting = !search.await(deadline);
      } else {
        waiting = search.mayWork();
        TimeUnit.NANOSECONDS.sleep(PATIENCE_NANOS);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      waiting = !knowledge.timed;
    }
  }

  private void account(Score before, double bound, double seconds, List<Way> able) {
    Score after = knowledge.score();
    if (after.beats(before) && !before.equals(Score.WORST)) {
      double share =
          after.violation() < before.violation()
              ? 1 - after.violation() / before.violation()
              : (before.cost() - after.cost())
                  / Math.max(Math.abs(before.cost()), Math.abs(after.cost()));
      // The first gains are large and easy, and would outweigh all later ones.
      if (share > 1e-9) {
        shares.gained(way, Math.min(share, 0.02));
      }
    }
    double gap = before.cost() - bound;
    boolean hasGap = before.isFeasible() && Double.isFinite(gap) && gap > 0;
    if (way == Way.TREE && hasGap) {
      shares.closed(Math.min(1, (knowledge.proof().bound() - bound) / gap));
    }
    if (way == Way.RELAXATION && relaxation.isSolved()) {
      shares.relaxationIsSolved();
    }
    shares.charge(way, seconds, able, after, bound > roughBound);
  }

  private Offer withNews(Offer own, long round) {
    Proof proof = knowledge.proof();
    boolean isNew = offered < knowledge.version() || (round >= offeredAt + ROUNDS_TO_ARRIVE);
    boolean sends =
        proof.claim() == Proof.Claim.OPTIMAL || (isNew && !knowledge.best().equals(committed));
    if (sends) {
      offered = knowledge.version();
      offeredAt = round;
    }
    boolean infeasible = proof.claim() == Proof.Claim.INFEASIBLE;
    boolean pending =
        own.proof().pending() || (first && (infeasible ? conflict.mayWork() : tree.mayWork()));
    return new Offer(
        own.epochEnded(),
        streak,
        sends ? knowledge.best() : State.NONE,
        own.pooled(),
        own.reached(),
        new Proof(proof.claim(), proof.bound(), infeasible ? conflict.names() : List.of(), pending),
        knowledge.warnings());
  }

  /** Gives up the jobs in progress. */
  public void close() {
    Stream.of(regions, relaxation, tree, conflict).forEach(ExactSearch::close);
  }

  @Override
  public void save(StateWriter out) {
    committed
        .write(out)
        .putLong(annealerKnows)
        .putLong(offered)
        .putLong(offeredAt)
        .putDouble(annealed)
        .putInt(streak)
        .putInt(way.ordinal())
        .putBoolean(waiting);
    Stream.of(knowledge, shares, regions, relaxation, tree, conflict)
        .forEach(part -> part.save(out));
  }

  @Override
  public void load(StateReader in) {
    committed = State.read(in);
    annealerKnows = in.getLong();
    offered = in.getLong();
    offeredAt = in.getLong();
    annealed = in.getDouble();
    streak = in.getInt();

    way = Way.values()[in.getInt()];
    waiting = in.getBoolean();
    Stream.of(knowledge, shares, regions, relaxation, tree, conflict)
        .forEach(part -> part.load(in));
  }
}
