package org.neurosa.engine.formulation;

import java.util.Arrays;
import org.neurosa.engine.terms.Sparse;

/** Finds cliques greedily. */
final class Cliques {
  /** Bounds the entries visited in the search for a large one. */
  private static final long BUDGET = 5_000_000;

  private Cliques() {}

  /** Returns the size of the largest clique that grows from a vertex of high degree. */
  static int greedySize(Sparse graph) {
    int largest = Math.min(1, graph.lines());
    long spent = 0;
    for (int v : graph.linesByLength()) {
      if (spent > BUDGET || graph.length(v) < largest) {
        break;
      }
      int size = 1;
      int[] common = graph.indices(v);
      for (; common.length > 0; size++) {
        spent += 8L * common.length;
        int next = common[0];
        for (int u : common) {
          next = graph.length(u) > graph.length(next) ? u : next;
        }
        int joined = next;
        common = Arrays.stream(common).filter(u -> graph.find(joined, u) >= 0).toArray();
      }
      largest = Math.max(largest, size);
    }
    return largest;
  }
}
