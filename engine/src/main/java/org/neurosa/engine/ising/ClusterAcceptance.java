package org.neurosa.engine.ising;

import java.util.Arrays;

/**
 * Merges two states. The neurons on which they differ form connected clusters whose changes of
 * energy add up independently, so flipping each cluster that does no harm gives a state at least as
 * good as both.
 */
public final class ClusterAcceptance {
  /** A weak synapse is one below this share of the strongest at a typical neuron. */
  private static final double[] STRONG_SHARES = {0.3, 0.1, 0.03};

  private static final int PREFETCHED = 32;

  /** Whether the last pass met a {@linkplain BreadthFirst#isTangled tangle}. */
  private boolean tangled;

  private final IsingModel model;
  private final int[] bounds;
  private final boolean symmetric;
  private final double[] strongLevels;
  private final int[] cluster;

  /** 1 for a differing neuron that no cluster has taken yet. */
  private final byte[] differs;

  /** Only keeps the JIT from dropping the reads of {@link #prefetch}. */
  private double touched;

  @SuppressWarnings("ArrayRecordComponent")
  private record StrongLevels(double[] levels) {}

  public ClusterAcceptance(IsingModel model) {
    this(model, new int[] {0, model.neurons()});
  }

  /** Lets only some neurons flip: those in the ranges that {@code bounds} lists. */
  public ClusterAcceptance(IsingModel model, int[] bounds) {
    this.model = model;
    this.bounds = bounds;
    symmetric = model.isSymmetric();
    strongLevels = model.derived(StrongLevels.class, ClusterAcceptance::strongLevels).levels();
    cluster = new int[model.neurons() + 1];
    differs = new byte[model.neurons()];
  }

  /**
   * In a dense network all differences join into one cluster. If a few couplings dominate, clusters
   * over those alone are still nearly independent. Returns the strengths from which they do.
   */
  private static StrongLevels strongLevels(IsingModel model) {
    double typical = 0;
    for (int p = 0; p < model.neurons(); p++) {
      double strongest = 0;
      for (int k = model.first[p]; k < model.first[p + 1]; k++) {
        double size = Math.abs(model.coupling[k]);
        strongest = size > strongest ? size : strongest;
      }
      typical += strongest / model.neurons();
    }
    double[] levels = new double[STRONG_SHARES.length];
    int count = 0;
    for (double share : STRONG_SHARES) {
      long strong = 0;
      for (double coupling : model.coupling) {
        strong += Math.abs(coupling) >= share * typical ? 1 : 0;
      }
      if (strong <= 8L * model.neurons() && 2 * strong <= model.coupling.length) {
        levels[count++] = share * typical;
      } else {
        // A lower level only has more.
        break;
      }
    }
    return new StrongLevels(Arrays.copyOf(levels, count));
  }

  /** Takes into {@code state} every harmless cluster of {@code offer}; returns the change of H. */
  public double merge(byte[] state, byte[] offer) {
    int differing = 0;
    for (int p = 0; p < state.length; p++) {
      differing += (state[p] ^ offer[p]) >>> 31;
    }
    // Without fields the mirror image is as good an offer. The nearer of the two goes first.
    int side = symmetric && 2 * differing > state.length ? -1 : 1;
    int nearer = Math.min(differing, symmetric ? state.length - differing : differing);
    if (nearer == 0) {
      return 0;
    }
    boolean bothSides = symmetric && 8L * nearer > state.length;
    double change = 0;
    for (double level : strongLevels) {
      change += accept(state, offer, side, level);
      change += bothSides ? accept(state, offer, -side, level) : 0;
    }
    change += accept(state, offer, side, 0);
    return change + (bothSides && !tangled ? accept(state, offer, -side, 0) : 0);
  }

  /** Takes {@code state} back to {@code original} wherever that costs nothing. */
  public void restoreTies(byte[] state, byte[] original) {
    accept(state, original, 1, 0);
  }

  private double accept(byte[] state, byte[] offer, int side, double level) {
    for (int range = 0; range < bounds.length; range += 2) {
      for (int p = bounds[range], end = bounds[range + 1]; p < end; p++) {
        differs[p] = (byte) ((state[p] ^ offer[p] ^ side) >>> 31);
      }
    }
    tangled = false;
    double total = 0;
    for (int root = 0; root < state.length; root++) {
      total += differs[root] == 0 ? 0 : flipCluster(state, root, level);
    }
    return total;
  }

  /** Flips a cluster neuron by neuron, which gives its exact change, and undoes it if it harms. */
  private double flipCluster(byte[] state, int root, double level) {
    int size = 0;
    cluster[size++] = root;
    differs[root] = 0;
    double change = 0;
    for (int head = 0; head < size; head++) {
      if (head % PREFETCHED == 0) {
        size = level == 0 && !tangled && BreadthFirst.isTangled(head, size) ? takeRest(size) : size;
        prefetch(head, Math.min(size, head + PREFETCHED));
      }
      int p = cluster[head];
      double field = model.field[p];
      for (int k = model.first[p], end = model.first[p + 1]; k < end; k++) {
        int q = model.target[k];
        field += model.coupling[k] * state[q];
        // Without branches: whether a neighbour differs is as good as random.
        int joins = level == 0 || Math.abs(model.coupling[k]) >= level ? differs[q] : 0;
        cluster[size] = q;
        size += joins;
        differs[q] ^= (byte) joins;
      }
      change -= 2 * state[p] * field;
      Spins.flip(state, p);
    }
    for (int i = 0; change > 0 && i < size; i++) {
      Spins.flip(state, cluster[i]);
    }
    return Math.min(0, change);
  }

  /** Such a cluster would take nearly all the rest, which is far faster to visit in order. */
  private int takeRest(int from) {
    tangled = true;
    int size = from;
    for (int p = 0; p < differs.length; p++) {
      cluster[size] = p;
      size += differs[p];
      differs[p] = 0;
    }
    return size;
  }

  /**
   * Reads some neurons' synapses in one go, so that in a large network the cache misses overlap.
   */
  private void prefetch(int from, int to) {
    double sum = touched;
    for (int i = from; i < to; i++) {
      int p = cluster[i];
      int last = model.first[p + 1] - 1;
      if (last >= model.first[p]) {
        sum += model.field[p] + model.target[last] + model.coupling[last];
        sum += model.coupling[model.first[p]];
      }
    }
    touched = sum;
  }
}
