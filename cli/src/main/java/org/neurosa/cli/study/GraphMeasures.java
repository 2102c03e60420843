package org.neurosa.cli.study;

import java.util.HashMap;
import org.neurosa.Problem;
import org.neurosa.engine.ising.IsingModel;
import org.neurosa.engine.terms.Terms;

/**
 * The paper's measures of a graph's complexity.
 *
 * @param fanOut edges per node
 * @param entropy of the distribution of degrees, in bits
 * @param transitivity the share of paths of two edges that a third edge closes
 */
record GraphMeasures(int nodes, double fanOut, double entropy, double transitivity) {
  static GraphMeasures of(Problem problem) {
    int nodes = problem.variables();
    Terms.Source edges =
        pairs -> {
          for (int t = 0; t < problem.terms(); t++) {
            pairs.accept(
                problem.first(t), problem.second(t), problem.first(t) == problem.second(t) ? 0 : 1);
          }
        };
    IsingModel graph = IsingModel.of(edges, new double[nodes], 0);
    var degrees = new HashMap<Integer, Integer>();
    int[] neighbourOf = new int[nodes];
    double paths = 0;
    double closed = 0;
    for (int u = 0; u < nodes; u++) {
      degrees.merge(graph.degree(u), 1, Integer::sum);
      paths += graph.degree(u) * (graph.degree(u) - 1.0);
      for (int k = graph.first[u]; k < graph.first[u + 1]; k++) {
        neighbourOf[graph.target[k]] = u + 1;
      }
      for (int k = graph.first[u]; k < graph.first[u + 1]; k++) {
        int v = graph.target[k];
        for (int j = graph.first[v]; j < graph.first[v + 1]; j++) {
          closed += neighbourOf[graph.target[j]] == u + 1 ? 1 : 0;
        }
      }
    }
    double entropy = 0;
    for (int count : degrees.values()) {
      entropy +=
          (double) count / nodes * StrictMath.log((double) nodes / count) / StrictMath.log(2);
    }
    return new GraphMeasures(
        nodes, graph.target.length / 2.0 / nodes, entropy, closed / Math.max(1, paths));
  }
}
