package org.neurosa.engine.strategy;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.neurosa.engine.annealer.Epochs;
import org.neurosa.engine.annealer.Temperatures;
import org.neurosa.engine.network.ChainNetwork;
import org.neurosa.engine.network.Score;
import org.neurosa.engine.network.State;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;
import org.neurosa.engine.strategy.chain.Chain;
import org.neurosa.engine.strategy.chain.Incumbent;

/**
 * Runs a chain epoch after epoch, and keeps its best state.
 *
 * <p>An anneal ends a little below the temperature at which recent ones found their best. The
 * trials of each cycle show whether it should start hot, or only a little above that.
 */
final class ChainSearch implements Strategy {
  private static final double END_BELOW_FREEZING = 1.5;
  private static final double START_ABOVE_FREEZING = 2.5;

  /**
   * A walk has no anneals to repeat, so this many sweeps a neuron without a gain count as one
   * repeat of its best score.
   */
  private static final int IDLE_SWEEPS = 200;

  private static final int WORK_PER_REBUILD = 16;
  private static final long LONG_ROUND = 200_000_000;

  private final Chain chain;
  private final ChainNetwork network;
  private final Temperatures ends;
  private final Epochs epochs;
  private int[] best = new int[0];
  private Score score = Score.WORST;
  private int streak;
  private long idleSweeps;

  /** About where anneals find their best. */
  private double freezing;

  /** The last epoch's score, and a number that rises and falls as the epochs' scores do. */
  private Score reached = Score.WORST;

  private int level;
  private boolean gained;
  private final List<Score> ended = new ArrayList<>();

  private ChainSearch(Chain chain, Setting setting) {
    this.chain = chain;
    network = chain.network();
    ends = chain.temperatures();
    epochs = new Epochs(ends, network.neurons(), chain.sweepCost(), setting.pe(), setting.pes());
    freezing = END_BELOW_FREEZING * ends.cold();
  }

  static Factory of(Chain.Factory chains) {
    return (network, setting) ->
        chains
            .create(network, new Chain.Setting(setting.random(), setting.top(), setting.kernels()))
            .map(chain -> new ChainSearch(chain, setting));
  }

  @Override
  public Outcome work(long round, @Nullable State committed) {
    // Before the first spikes, the committed state is all 0, which the arbiter may not have scored.
    gained = score.equals(Score.WORST);
    ended.clear();
    if (committed != null) {
      offer(network.project(committed));
    }
    chain.learn(best, score);
    long sweepCost = chain.sweepCost();
    // Each round first rebuilds the chain's sums, so it must do several times that work in moves.
    long least =
        Math.min(
            WORK_PER_REBUILD * chain.derivingCost(), Math.max(LONG_ROUND, chain.derivingCost()));
    long sweeps = Math.max(Rounds.sweeps(round, sweepCost), least / sweepCost);
    boolean epochEnded = false;
    double temperature = 0;
    for (long left = sweeps; left > 0; ) {
      Epochs.Stretch stretch = epochs.stretch(left);
      if (stretch.starts()) {
        chain.startEpoch(
            epochs.isReheat() && best.length > 0, epochs.current().sweeps() * sweepCost);
      } else if (left == sweeps) {
        chain.resume();
      }
      temperature = stretch.temperature();
      chain.run(temperature, stretch.sweeps() * sweepCost);
      left -= stretch.sweeps();
      idleSweeps += stretch.sweeps();
      if (epochs.advance(stretch.sweeps())) {
        endEpoch();
        epochEnded = true;
      }
    }
    collect();
    Chain.Tally tally = chain.takeTally();
    double firingRate = Math.min(1, (double) tally.spikes() / Math.max(1, tally.proposals()));
    List<State> pooled =
        epochEnded
            ? chain.incumbent().top().states().stream()
                .map(values -> network.expand(values.wholes()))
                .toList()
            : List.of();
    long convinced = chain.anneals() ? streak : idleSweeps / IDLE_SWEEPS / (1 + network.neurons());
    int counted = (int) Math.min(Short.MAX_VALUE, score.isFeasible() ? convinced : convinced / 3);
    State news = gained || chain.isDone() ? network.expand(best) : State.NONE;
    return new Outcome(
        new Activity(
            sweeps, tally.proposals(), chain.anneals() ? temperature : 0, firingRate, "plain"),
        score,
        Offer.ofAnneal(epochEnded, counted, news, pooled, ended)
            .with(counted, chain.isDone() ? Proof.of(Proof.Claim.OPTIMAL) : Proof.NONE));
  }

  @Override
  public boolean isDone(Score known) {
    return chain.onlySeeksFeasibility() && known.isFeasible();
  }

  private void collect() {
    Incumbent incumbent = chain.incumbent();
    // The chain's own reckoning may have drifted, so what comes near is scored afresh.
    Score near = incumbent.score();
    if (incumbent.takeImproved()
        && (!near.isFeasible()
            || !score.beats(Score.feasible(near.cost() - 1e-9 * Math.abs(near.cost()))))) {
      gained |= offer(incumbent.values());
    }
  }

  private boolean offer(int[] values) {
    Score offered = network.score(values);
    boolean better = offered.beats(score);
    if (better) {
      best = values.clone();
      score = offered;
      streak = 0;
      idleSweeps = 0;
      chain.learn(best, score);
    }
    return better;
  }

  private void endEpoch() {
    Score before = score;
    collect();
    Incumbent incumbent = chain.incumbent();
    Score now =
        incumbent.score().equals(Score.WORST) ? Score.WORST : network.score(incumbent.values());
    if (!epochs.isReheat()) {
      if (chain.anneals()) {
        ended.add(now);
      }
      streak = now.beats(before) || before.beats(now) ? 0 : streak + 1;
      if (now.isFeasible() && !epochs.isFirst()) {
        double cold = epochs.current().ends().cold();
        double found =
            incumbent.frozenAt() > cold ? incumbent.frozenAt() : cold / END_BELOW_FREEZING;
        freezing =
            Math.max(ends.cold() * 0x1p-20, Math.min(ends.hot(), Math.sqrt(freezing * found)));
      }
    }
    level += reached.beats(now) ? 1 : now.beats(reached) ? -1 : 0;
    reached = now;
    double cold = freezing / END_BELOW_FREEZING;
    epochs.next(
        level,
        new Temperatures(Math.max(ends.hot(), 2 * START_ABOVE_FREEZING * freezing), cold),
        new Temperatures(START_ABOVE_FREEZING * freezing, cold));
  }

  @Override
  public void save(StateWriter out) {
    score.write(out.putState(best).putInt(streak).putLong(idleSweeps));
    reached.write(out.putDouble(freezing).putInt(level));
    epochs.save(out);
    chain.save(out);
  }

  @Override
  public void load(StateReader in) {
    best = in.getState();
    streak = in.getInt();
    idleSweeps = in.getLong();
    score = Score.read(in);
    freezing = in.getDouble();
    level = in.getInt();
    reached = Score.read(in);
    epochs.load(in);
    chain.load(in);
  }
}
