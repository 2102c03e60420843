package org.neurosa.engine.strategy;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToLongFunction;
import org.neurosa.SizeLimits;
import org.neurosa.engine.network.Extent;
import org.neurosa.engine.network.Network;
import org.neurosa.engine.network.Score;
import org.neurosa.engine.network.State;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;
import org.neurosa.engine.storage.Stateful;
import org.neurosa.engine.strategy.chain.clique.NeighbourhoodWalk;
import org.neurosa.engine.strategy.chain.partition.ColouringCrossover;
import org.neurosa.engine.strategy.chain.partition.CutAnnealer;
import org.neurosa.engine.strategy.chain.partition.EvictionWalk;
import org.neurosa.engine.strategy.chain.permutation.ExchangeAnnealer;
import org.neurosa.engine.strategy.chain.permutation.ExchangeTabu;
import org.neurosa.engine.strategy.chain.rows.Backtracking;
import org.neurosa.engine.strategy.chain.rows.BudgetWalk;
import org.neurosa.engine.strategy.chain.rows.ClauseWalk;
import org.neurosa.engine.strategy.chain.rows.CoverDive;
import org.neurosa.engine.strategy.chain.rows.FollowerAnnealer;
import org.neurosa.engine.strategy.chain.rows.RowAnnealer;
import org.neurosa.engine.strategy.chain.rows.SwapWalk;
import org.neurosa.engine.strategy.chain.rows.WeightingWalk;

/**
 * Shares a PE's rounds among the strategies that suit its networks, by what each has gained for its
 * work. It counts work, and never time.
 *
 * <p>Strategies that search afresh gain too seldom to be told apart by their gains. So they race:
 * one leads if no other had come further on its own when the two had done the same work.
 */
public final class Portfolio implements Stateful {
  private static final List<Listed> STRATEGIES =
      List.of(
          new Listed(LongAnnealing::suiting),
          new Listed(LongAnnealing::afterMessages),
          new Listed(Reheating::suiting),
          new Listed(LaneAnnealing::suiting),
          new Listed(Recombination::suiting, Recombination::extraBytes),
          new Listed(Evolution::suiting, Evolution::extraBytes),
          new Listed(ChainSearch.of(ClauseWalk::suiting)),
          new Listed(ChainSearch.of(BudgetWalk::suiting)),
          new Listed(ChainSearch.of(CoverDive::suiting)),
          new Listed(ChainSearch.of(WeightingWalk::suiting)),
          new Listed(ChainSearch.of(RowAnnealer::suiting), RowAnnealer::extraBytes),
          new Listed(ChainSearch.of(FollowerAnnealer::suiting)),
          new Listed(ChainSearch.of(ExchangeAnnealer::suiting)),
          new Listed(ChainSearch.of(ExchangeTabu::suiting)),
          new Listed(ChainSearch.of(EvictionWalk::suiting)),
          new Listed(ChainSearch.of(ColouringCrossover::suiting), ColouringCrossover::extraBytes),
          new Listed(ChainSearch.of(CutAnnealer::suiting), CutAnnealer::extraBytes),
          new Listed(ChainSearch.of(SwapWalk::suiting)),
          new Listed(ChainSearch.of(NeighbourhoodWalk::suiting)),
          new Listed(ChainSearch.of(Backtracking::suiting)));

  /** Each gain leaves this share of all earlier credit, since late gains are the hard ones. */
  private static final double MEMORY = 0.75;

  /** What a strategy is owed with no gain at all, beside a credit of at most 1 for all of them. */
  private static final double BASE_SHARE = 0.08;

  /** The leader of a race is owed 1. The others are owed this, and more in the first rounds. */
  private static final double LEAST_IN_A_RACE = 0.04;

  private static final double RACE_ROUNDS = 6;
  private static final double CREDIT_IN_A_RACE = 0.25;

  /** What is owed to a strategy that is on its way to a proof. */
  private static final double OWED_FIRST = 2;

  private final List<Member> members = new ArrayList<>();
  private Score best = Score.WORST;
  private long work;

  /** A run names the vector kernel if any of its strategies has one. */
  private String kernel = "plain";

  /** A strategy, with a bound on what it holds beyond what any has for its neurons and synapses. */
  private record Listed(Strategy.Factory factory, ToLongFunction<Extent> extraBytes) {
    Listed(Strategy.Factory factory) {
      this(factory, extent -> 0);
    }
  }

  private static final class Member {
    final Strategy strategy;
    final TrackRecord record = new TrackRecord();

    /** Its recent gains for each round that it took to make them. */
    double credit;

    /** Its rounds so far, each divided by the share that it had then. The lowest goes next. */
    double spent;

    /** The rounds since it could start. */
    long age;

    boolean behindCommitted = true;
    int streak;
    Score score = Score.WORST;

    Member(Strategy strategy) {
      this.strategy = strategy;
    }
  }

  /**
   * With {@code proves}, it also tries every state of a tiny network. One PE of a run is enough for
   * that.
   */
  public Portfolio(List<Network> networks, Strategy.Setting setting, boolean proves) {
    this(STRATEGIES.stream().map(Listed::factory).toList(), networks, setting);
    if (proves) {
      Exhaustion.suiting(networks.get(0), setting).map(Member::new).ifPresent(members::add);
    }
  }

  Portfolio(List<Strategy.Factory> factories, List<Network> networks, Strategy.Setting setting) {
    for (Network network : networks) {
      for (Strategy.Factory factory : factories) {
        long stream = setting.stream() + (long) members.size() * SizeLimits.PES;
        var own =
            new Strategy.Setting(
                setting.seed(),
                stream,
                setting.pe(),
                setting.pes(),
                setting.top(),
                setting.kernels());
        factory.create(network, own).map(Member::new).ifPresent(members::add);
      }
    }
  }

  /** Bounds what only some strategies hold. */
  public static long extraBytes(Extent extent) {
    return STRATEGIES.stream().mapToLong(listed -> listed.extraBytes.applyAsLong(extent)).sum();
  }

  /** Gives a round to the strategy that is furthest behind its share. */
  public Strategy.Outcome work(long round, State committed, boolean committedChanged) {
    members.forEach(member -> member.behindCommitted |= committedChanged);
    List<Member> started = members.stream().filter(this::mayWork).toList();
    Member next = Collections.min(started, Comparator.comparingDouble(member -> member.spent));
    // One that has yet to start is owed nothing for the wait.
    members.forEach(member -> member.spent = Math.max(member.spent, next.spent));
    work += Rounds.cost(round);
    Strategy.Outcome outcome = next.strategy.work(round, next.behindCommitted ? committed : null);
    next.behindCommitted = false;
    next.strategy.unaided().ifPresent(reached -> next.record.add(Rounds.cost(round), reached));
    double share = share(next, started);
    next.spent += 1 / share;
    started.forEach(member -> member.age++);
    if (outcome.score().beats(best)) {
      best = outcome.score();

      if (!outcome.offer().best().isEmpty()) {
        // A gain in few rounds counts for more than one in many.
        double weight = Math.min(1, (1 - MEMORY) / (share * started.size()));
        members.forEach(member -> member.credit *= 1 - weight);
        next.credit += weight;
      }
    }
    next.streak = outcome.offer().streak();
    next.score = outcome.score();
    // Any strategy that keeps coming back to the best score speaks for all.
    int streak =
        members.stream()
            .filter(member -> !best.beats(member.score))
            .mapToInt(member -> member.streak)
            .max()
            .orElse(0);
    Offer offer = outcome.offer();
    Activity activity = outcome.activity();
    kernel = activity.kernel().equals("plain") ? kernel : activity.kernel();
    return new Strategy.Outcome(
        new Activity(
            activity.work(),
            activity.updates(),
            activity.temperature(),
            activity.firingRate(),
            kernel),
        outcome.score(),
        offer.with(
            streak,
            offer
                .proof()
                .withPending(
                    members.stream().anyMatch(member -> member.strategy.isOnItsWayToAProof()))));
  }

  private boolean mayWork(Member member) {
    return member.strategy.startsAfter() <= work && !member.strategy.isDone(best);
  }

  private double share(Member of, List<Member> started) {
    List<Member> racers =
        started.stream().filter(member -> member.strategy.unaided().isPresent()).toList();

    double total = 0;
    double own = 0;
    for (Member member : started) {
      double owed = member.strategy.isOnItsWayToAProof() ? OWED_FIRST : BASE_SHARE + member.credit;
      if (racers.size() > 1 && racers.contains(member)) {
        boolean leads = racers.stream().noneMatch(other -> other.record.beats(member.record));
        owed =
            CREDIT_IN_A_RACE * member.credit
                + (leads
                    ? 1
                    : Math.max(LEAST_IN_A_RACE, RACE_ROUNDS / (RACE_ROUNDS + (double) member.age)));
      }
      total += owed;
      own = member == of ? owed : own;
    }
    return own / total;
  }

  @Override
  public void save(StateWriter out) {
    best.write(out.putString(kernel).putLong(work));
    for (Member member : members) {
      out.putDouble(member.credit).putDouble(member.spent).putBoolean(member.behindCommitted);
      member.score.write(out.putLong(member.age).putInt(member.streak));
      member.record.save(out);
      member.strategy.save(out);
    }
  }

  @Override
  public void load(StateReader in) {
    kernel = in.getString();
    work = in.getLong();

    best = Score.read(in);
    for (Member member : members) {
      member.credit = in.getDouble();
      member.spent = in.getDouble();
      member.behindCommitted = in.getBoolean();
      member.age = in.getLong();
      member.streak = in.getInt();
      member.score = Score.read(in);
      member.record.load(in);
      member.strategy.load(in);
    }
  }
}
