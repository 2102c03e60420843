package org.neurosa.engine.mapping;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.neurosa.Snapshot;
import org.neurosa.engine.network.State;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;
import org.neurosa.engine.storage.Stateful;

/** The state that the accepted spikes add up to, and who fired them. */
public final class CommittedState implements Stateful {
  private static final int RECENT = 32;

  private final int variables;
  private int[] values;
  private double[] reals;
  private final SolutionPool pool;
  private final Proofs proofs;
  private long[] spikes;
  private long accepted;
  private long[] gains;
  private int[] recent;

  /** What the grants so far have said, starting from all 0. */
  private int[] published;

  /** The variables that may differ from that. */
  private final BitSet unpublished = new BitSet();

  private boolean gainClaimed;

  public CommittedState(Plan plan) {
    values = plan.start().wholes().clone();
    reals = plan.start().reals();
    proofs = new Proofs(plan.encoding());
    variables = plan.problem().variables();
    published = new int[values.length];
    pool = new SolutionPool(plan.encoding(), plan.top());
    spikes = new long[plan.pes()];
    gains = new long[plan.pes()];
    recent = new int[plan.pes() * RECENT];
    unpublished.set(0, variables);
  }

  /** Notes that no grant has gone out yet, so that the PEs take every variable to be 0. */
  public void startUnpublished() {
    Arrays.fill(published, 0);
    unpublished.set(0, variables);
  }

  /** Returns a copy of the state. */
  public State state() {
    return new State(values.clone(), reals);
  }

  /** Returns the whole numbers themselves, which only {@link #fire} may change. */
  public int[] values() {
    return values;
  }

  /** Accepts a spike, which gives a variable another value. */
  public void fire(int variable, int value, int pe) {

    values[variable] = value;
    // Users know only their own variables, and not the selectors that follow them in a state.
    if (variable < variables) {
      unpublished.set(variable);
      accepted++;
      recent[pe * RECENT + (int) (spikes[pe]++ % RECENT)] = variable;
    }
  }

  /** Accepts the spikes that lead to {@code next}. */
  public void adopt(State next, int pe) {
    adopt(next, variable -> pe);
  }

  /** Accepts the spikes that lead to {@code next}, and returns the PEs that fired them. */
  BitSet adopt(State state, IntUnaryOperator peOf) {
    var contributors = new BitSet();
    int[] next = state.wholes();
    if (!Arrays.equals(reals, state.reals())) {
      reals = state.reals();
      contributors.set(peOf.applyAsInt(0));
    }
    int[] differing = new int[values.length];
    int count = 0;
    for (int v = 0; v < values.length; v++) {
      if (values[v] != next[v]) {
        differing[count++] = v;
      }
    }
    // Any order will do. In this one the last spikes, which snapshots show, span the network.
    int stride = count / RECENT + 1;
    for (int first = 0; first < stride; first++) {
      for (int i = first; i < count; i += stride) {
        int pe = peOf.applyAsInt(differing[i]);
        fire(differing[i], next[differing[i]], pe);
        contributors.set(pe);
      }
    }
    return contributors;
  }

  /** Moves to a state that the next grants will carry whole, for PEs that start afresh. */
  public void restartFrom(State state) {
    values = state.wholes().clone();
    reals = state.reals();
    // No value is its own complement, so every variable counts as changed.
    Arrays.setAll(published, v -> ~values[v]);
    unpublished.set(0, variables);
  }

  /**
   * Credits a PE with a state better than any before. When the round ends, the arbiter scores the
   * state, and keeps it as the run's best if it is indeed better.
   */
  public void claimGain(int pe) {
    gains[pe]++;
    gainClaimed = true;
  }

  /** Returns the best distinct solutions seen. */
  public SolutionPool pool() {
    return pool;
  }

  public Proofs proofs() {
    return proofs;
  }

  /** Returns whether a gain was claimed since the last call. */
  public boolean takeClaim() {
    boolean claimed = gainClaimed;
    gainClaimed = false;
    return claimed;
  }

  /** Returns the variables that have changed since the last call, in ascending order. */
  public int[] takeChanged() {
    int[] changed = new int[unpublished.cardinality()];
    int count = 0;
    for (int v = unpublished.nextSetBit(0); v >= 0; v = unpublished.nextSetBit(v + 1)) {
      if (published[v] != values[v]) {
        published[v] = values[v];
        changed[count++] = v;
      }
    }
    unpublished.clear();
    return Arrays.copyOf(changed, count);
  }

  public List<Snapshot.Contribution> contributions() {
    var all = new ArrayList<Snapshot.Contribution>();
    for (int pe = 0; pe < spikes.length; pe++) {
      var neurons = new ArrayList<Integer>();
      for (long i = Math.max(0, spikes[pe] - RECENT); i < spikes[pe]; i++) {
        neurons.add(recent[pe * RECENT + (int) (i % RECENT)]);
      }
      all.add(new Snapshot.Contribution(spikes[pe], gains[pe], neurons));
    }
    return all;
  }

  public long acceptedSpikes() {
    return accepted;
  }

  /** Saves the state between rounds, when every spike has been published. */
  @Override
  public void save(StateWriter out) {
    pool.save(new State(values, reals).write(out).putLongs(spikes).putLongs(gains).putInts(recent));
    proofs.save(out);
  }

  @Override
  public void load(StateReader in) {
    unpublished.clear();
    State state = State.read(in);
    values = state.wholes();
    reals = state.reals();
    published = values.clone();
    spikes = in.getLongs();
    accepted = Arrays.stream(spikes).sum();
    gains = in.getLongs();
    recent = in.getInts();
    pool.load(in);
    if (in.version() > 2) {
      proofs.load(in);
    }
  }
}
