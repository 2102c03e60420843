package org.neurosa.engine.strategy.chain.clique;

import java.util.Arrays;
import java.util.BitSet;
import org.neurosa.engine.annealer.RandomStream;
import org.neurosa.engine.network.CliqueNetwork;
import org.neurosa.engine.terms.Sparse;

/** A vertex's later neighbours, as a small graph that lists the pairs with no edge. */
final class Neighbourhood {
  final int[] vertices;
  final double[] weights;
  final BitSet[] strangers;

  /** The work since it was made. */
  long work;

  /** {@code place} is all −1, and is left so. */
  Neighbourhood(CliqueNetwork network, int vertex, int[] place) {
    Sparse later = network.later;
    vertices = later.indices(vertex);
    weights = Arrays.stream(vertices).mapToDouble(v -> network.weights[v]).toArray();
    strangers = new BitSet[vertices.length];
    for (int i = 0; i < vertices.length; i++) {
      place[vertices[i]] = i;
      strangers[i] = new BitSet(vertices.length);
      strangers[i].set(0, vertices.length);
      strangers[i].clear(i);
    }
    for (int i = 0; i < vertices.length; i++) {
      for (int k = later.first[vertices[i]]; k < later.first[vertices[i] + 1]; k++) {
        int j = place[later.index[k]];
        if (j >= 0) {
          strangers[i].clear(j);
          strangers[j].clear(i);
        }
      }
      work += 60 + 4L * later.length(vertices[i]);
    }
    Arrays.stream(vertices).forEach(v -> place[v] = -1);
  }

  /** Bounds the weight of a clique, which has at most one vertex of each colour. */
  double bound() {
    var left = new BitSet();
    left.set(0, vertices.length);
    double bound = 0;
    while (!left.isEmpty()) {
      var open = (BitSet) left.clone();
      double heaviest = 0;
      for (int i = open.length() - 1; i >= 0; i = open.length() - 1) {
        heaviest = Math.max(heaviest, weights[i]);
        left.clear(i);
        open.and(strangers[i]);
      }
      bound += heaviest;
    }
    work += 20L * vertices.length;
    return bound;
  }

  /**
   * Returns the heaviest clique that a tabu search passes. Each step puts in the vertex that gains
   * most, and takes out those that it does not know.
   */
  BitSet search(int steps, RandomStream random) {
    var clique = new BitSet();
    var best = new BitSet();
    double[] gain = weights.clone();
    int[] barredUntil = new int[vertices.length];
    double weight = 0;
    double most = 0;
    for (int step = 1; step <= steps && vertices.length > 0; step++) {
      int from = random.nextInt(vertices.length);
      int chosen = -1;
      for (int turn = 0; turn < vertices.length; turn++) {
        int i = from + turn - (from + turn < vertices.length ? 0 : vertices.length);
        // Now and then any vertex will do, which leads away from the clique's present core.
        if (barredUntil[i] < step && (chosen < 0 || (gain[i] > gain[chosen] && step % 128 != 1))) {
          chosen = i;
        }
      }
      if (chosen >= 0) {
        weight += gain[chosen];
        var leaving = (BitSet) clique.clone();
        leaving.and(strangers[chosen]);
        for (int i = leaving.nextSetBit(0); i >= 0; i = leaving.nextSetBit(i + 1)) {
          barredUntil[i] = step + 2 + random.nextInt(8);
          flip(i, clique, gain);
        }
        barredUntil[chosen] = Integer.MAX_VALUE;
        flip(chosen, clique, gain);
      }
      if (weight > most) {
        most = weight;
        best = (BitSet) clique.clone();
      }
      work += 60 + 6L * vertices.length;
    }
    return best;
  }

  private void flip(int i, BitSet clique, double[] gain) {
    clique.flip(i);
    double change = clique.get(i) ? -weights[i] : weights[i];
    for (int j = strangers[i].nextSetBit(0); j >= 0; j = strangers[i].nextSetBit(j + 1)) {
      gain[j] += change;
    }
  }
}
