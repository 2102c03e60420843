package org.neurosa.engine.run;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.neurosa.Snapshot;
import org.neurosa.engine.model.Spins;
import org.neurosa.engine.state.StateReader;
import org.neurosa.engine.state.StateWriter;

/** The state that the accepted spikes add up to, and who fired them. */
public final class CommittedState {
  private static final int RECENT = 32;

  private byte[] spins;
  private final SolutionPool pool;
  private long[] spikes;
  private long[] gains;
  private int[] recent;

  /** The neurons that differ from what the grants so far have said. */
  private final BitSet unpublished = new BitSet();

  private boolean gainClaimed;

  CommittedState(Plan plan) {
    spins = plan.start().clone();
    pool = new SolutionPool(plan.encoding(), plan.top());
    spikes = new long[plan.pes()];
    gains = new long[plan.pes()];
    recent = new int[plan.pes() * RECENT];
    for (int p = 0; p < spins.length; p++) {
      unpublished.set(p, spins[p] > 0);
    }
  }

  /** Returns the state itself, which only {@link #fire} may change. */
  public byte[] spins() {
    return spins;
  }

  /** Accepts a spike, which flips its neuron. */
  public void fire(int neuron, int pe) {
    Spins.flip(spins, neuron);
    unpublished.flip(neuron);
    recent[pe * RECENT + (int) (spikes[pe]++ % RECENT)] = neuron;
  }

  /** Accepts the spikes that lead to {@code next}. */
  public void adopt(byte[] next, int pe) {
    adopt(next, neuron -> pe);
  }

  /** Accepts the spikes that lead to {@code next}, and returns the PEs that fired them. */
  BitSet adopt(byte[] next, IntUnaryOperator peOf) {
    var contributors = new BitSet();
    int[] differing = new int[spins.length];
    int count = 0;
    for (int p = 0; p < spins.length; p++) {
      if (spins[p] != next[p]) {
        differing[count++] = p;
      }
    }
    // Any order will do. In this one the last spikes, which snapshots show, span the network.
    int stride = count / RECENT + 1;
    for (int first = 0; first < stride; first++) {
      for (int i = first; i < count; i += stride) {
        int pe = peOf.applyAsInt(differing[i]);
        fire(differing[i], pe);
        contributors.set(pe);
      }
    }
    return contributors;
  }

  /**
   * Credits a PE with a state better than any before. When the round ends, the arbiter recomputes
   * the objective, and keeps the state as the run's best if it is feasible and indeed better.
   */
  public void claimGain(int pe) {
    gains[pe]++;
    gainClaimed = true;
  }

  /** Returns the best distinct solutions seen. */
  public SolutionPool pool() {
    return pool;
  }

  boolean takeClaim() {
    boolean claimed = gainClaimed;
    gainClaimed = false;
    return claimed;
  }

  /** Returns the neurons that have taken the value {@code spin} since the last call for it. */
  int[] publish(int spin) {
    int[] neurons = new int[unpublished.cardinality()];
    int count = 0;
    for (int p = unpublished.nextSetBit(0); p >= 0; p = unpublished.nextSetBit(p + 1)) {
      if (spins[p] == spin) {
        neurons[count++] = p;
        unpublished.clear(p);
      }
    }
    return Arrays.copyOf(neurons, count);
  }

  List<Snapshot.Contribution> contributions() {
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

  long acceptedSpikes() {
    return Arrays.stream(spikes).sum();
  }

  /** Saves the state between rounds, when every spike has been published. */
  void save(StateWriter out) {
    pool.save(out.putSpins(spins).putLongs(spikes).putLongs(gains).putInts(recent));
  }

  void load(StateReader in) {
    unpublished.clear();
    spins = in.getSpins();
    spikes = in.getLongs();
    gains = in.getLongs();
    recent = in.getInts();
    pool.load(in);
  }
}
