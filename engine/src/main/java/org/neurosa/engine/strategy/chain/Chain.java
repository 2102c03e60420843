package org.neurosa.engine.strategy.chain;

import java.util.Optional;
import org.neurosa.engine.annealer.RandomStream;
import org.neurosa.engine.annealer.Temperatures;
import org.neurosa.engine.kernel.KernelChoice;
import org.neurosa.engine.network.ChainNetwork;
import org.neurosa.engine.network.Network;
import org.neurosa.engine.network.Score;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;
import org.neurosa.engine.storage.Stateful;

/**
 * One state that is changed move by move. An annealer follows the temperature; a walk ignores it.
 *
 * <p>It counts its work in units of about a nanosecond. All that follows from the saved fields is
 * derived afresh in each round, so a restored chain goes on bit for bit, and no sum drifts for
 * long.
 */
public abstract class Chain implements Stateful {
  protected final int[] values;
  protected final Incumbent incumbent;
  protected RandomStream random;

  /** The work that is left. A move is never cut short, so a debt is carried over. */
  protected long budget;

  protected long proposals;
  protected long spikes;

  private final ChainNetwork network;
  private int[] known;
  private Score knownScore = Score.WORST;

  /** What every chain is made with: its random numbers, and how many good states are wanted. */
  public record Setting(RandomStream random, int top, KernelChoice kernels) {}

  /** Makes a chain for a network, if it suits that. */
  public interface Factory {
    Optional<Chain> create(Network network, Setting setting);
  }

  /** How many moves were proposed, and how many were made. */
  public record Tally(long proposals, long spikes) {}

  protected Chain(ChainNetwork network, Setting setting) {
    this.network = network;
    values = new int[network.neurons()];
    known = values;
    incumbent = new Incumbent(values.length, setting.top());
    random = setting.random();
  }

  public final ChainNetwork network() {
    return network;
  }

  public final Incumbent incumbent() {
    return incumbent;
  }

  public boolean anneals() {
    return false;
  }

  /** Returns where its first anneals start and end. */
  public Temperatures temperatures() {
    return network.temperatures();
  }

  /** Returns whether it has shown that no state beats the best one known. */
  public boolean isDone() {
    return false;
  }

  /** Returns whether it has nothing to add once any state is feasible. */
  public boolean onlySeeksFeasibility() {
    return false;
  }

  /** Returns the work of a sweep, in which each neuron has about one chance to fire. */
  public long sweepCost() {
    return 40L * (values.length + 1);
  }

  /** Returns about what {@link #derive} costs. */
  public long derivingCost() {
    return 8 * network.size();
  }

  /**
   * Sets the saved fields for an epoch. A reheat starts from the {@linkplain #known known} best.
   */
  protected abstract void start(boolean reheat, long work);

  /** Derives all else from the saved fields. */
  protected abstract void derive();

  /** Makes moves until the budget is spent. */
  protected abstract void move(double temperature);

  protected void saveMore(StateWriter out) {}

  protected void loadMore(StateReader in) {}

  /** Returns the best state that anyone knows, which is only to be read. */
  protected final int[] known() {
    return known;
  }

  protected final Score knownScore() {
    return knownScore;
  }

  protected final void moveToKnown() {
    System.arraycopy(known, 0, values, 0, values.length);
  }

  public final void learn(int[] best, Score score) {
    known = best;
    knownScore = score;
  }

  /** Begins an epoch that will have so much work. */
  public final void startEpoch(boolean reheat, long work) {
    incumbent.forget();
    start(reheat, work);
    resume();
  }

  /** Begins a round. */
  public final void resume() {
    incumbent.movedAll();
    derive();
  }

  public final void run(double temperature, long work) {
    budget += work;
    incumbent.setTemperature(temperature);
    move(temperature);
  }

  /** Returns what was done since the last call. */
  public final Tally takeTally() {
    var tally = new Tally(proposals, spikes);
    proposals = 0;
    spikes = 0;
    return tally;
  }

  @Override
  public final void save(StateWriter out) {
    incumbent.save(out.putState(values).putLong(random.state()).putLong(budget));
    saveMore(out);
  }

  @Override
  public final void load(StateReader in) {
    System.arraycopy(in.getState(), 0, values, 0, values.length);
    random = new RandomStream(in.getLong());
    budget = in.getLong();
    incumbent.load(in);
    loadMore(in);
  }
}
