package org.neurosa.engine.model;

import java.util.Arrays;

/**
 * Merges two states. The neurons on which they differ form connected clusters whose changes of
 * energy add up independently, so flipping each cluster that does no harm gives a state at least as
 * good as both.
 */
public final class ClusterAcceptance {
  /** A weak synapse is one below this share of the strongest at a typical neuron. */
  private static final double[] STRONG_SHARES = {0.3, 0.1, 0.03};

  private final IsingModel model;
  private final boolean symmetric;
  private final double[] strongLevels;
  private final int[] cluster;

  /** 1 for a differing neuron that no cluster has yet, 2 for one in the current cluster. */
  private final byte[] mark;

  public ClusterAcceptance(IsingModel model) {
    this.model = model;
    symmetric = model.isSymmetric();
    strongLevels = strongLevels(model);
    cluster = new int[model.neurons()];
    mark = new byte[model.neurons()];
  }

  /**
   * In a dense network all differences join into one cluster. If a few couplings dominate, clusters
   * over those alone are still nearly independent. Returns the strengths from which they do.
   */
  private static double[] strongLevels(IsingModel model) {
    double typical = 0;
    for (int p = 0; p < model.neurons(); p++) {
      double strongest = 0;
      for (int k = model.first[p]; k < model.first[p + 1]; k++) {
        strongest = Math.max(strongest, Math.abs(model.coupling[k]));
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
      }
    }
    return Arrays.copyOf(levels, count);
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
    return change + (bothSides ? accept(state, offer, -side, 0) : 0);
  }

  private double accept(byte[] state, byte[] offer, int side, double level) {
    for (int p = 0; p < state.length; p++) {
      mark[p] = (byte) ((state[p] ^ offer[p] ^ side) >>> 31);
    }
    double total = 0;
    for (int root = 0; root < state.length; root++) {
      if (mark[root] == 1) {
        int size = grow(root, level);
        double change = change(state, size);
        for (int i = 0; i < size; i++) {
          mark[cluster[i]] = 0;
          if (change <= 0) {
            Spins.flip(state, cluster[i]);
          }
        }
        total += Math.min(0, change);
      }
    }
    return total;
  }

  private int grow(int root, double level) {
    int size = 0;
    cluster[size++] = root;
    mark[root] = 2;
    for (int head = 0; head < size; head++) {
      for (int k = model.first[cluster[head]]; k < model.first[cluster[head] + 1]; k++) {
        int q = model.target[k];
        if (mark[q] == 1 && Math.abs(model.coupling[k]) >= level) {
          mark[q] = 2;
          cluster[size++] = q;
        }
      }
    }
    return size;
  }

  /** Returns the exact change of energy that flipping the current cluster would make. */
  private double change(byte[] state, int size) {
    double sum = 0;
    for (int i = 0; i < size; i++) {
      int p = cluster[i];
      double outside = model.field[p];
      for (int k = model.first[p]; k < model.first[p + 1]; k++) {
        int q = model.target[k];
        outside += model.coupling[k] * (state[q] & ((mark[q] >> 1) - 1));
      }
      sum -= 2 * state[p] * outside;
    }
    return sum;
  }
}
