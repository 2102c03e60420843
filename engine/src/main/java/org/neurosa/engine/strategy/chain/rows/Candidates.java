package org.neurosa.engine.strategy.chain.rows;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.neurosa.engine.network.RowNetwork;
import org.neurosa.engine.terms.Sparse;

/** The neurons from which moves are drawn: all of them, and those of each row and each group. */
record Candidates(int[] neurons, Sparse rows, Sparse members) {
  static Candidates all(RowNetwork network, Wiring wiring) {
    return new Candidates(
        IntStream.range(0, network.neurons()).toArray(), wiring.entries, network.groups().members);
  }

  /**
   * Keeps those whose reduced cost is within a width of zero, or pulls them away from where they
   * are.
   */
  Candidates within(double width, RowNetwork network, Wiring wiring, int[] values) {
    boolean[] near = new boolean[values.length];
    for (int p = 0; p < near.length; p++) {
      double reduced = wiring.reducedCosts[p];
      near[p] =
          Math.abs(reduced) <= width
              || values[p] != (reduced > 0 ? network.ranges.lower[p] : network.ranges.upper[p]);
    }
    for (int g = 0; g < members.lines(); g++) {
      boolean rival = false;
      for (int k = members.first[g]; k < members.first[g + 1]; k++) {
        rival |= near[members.index[k]] && values[members.index[k]] == 0;
      }
      for (int k = members.first[g]; k < members.first[g + 1]; k++) {
        near[members.index[k]] = values[members.index[k]] == 1 ? rival : near[members.index[k]];
      }
    }
    int[] kept = Arrays.stream(neurons).filter(p -> near[p]).toArray();
    return kept.length == 0 || kept.length == neurons.length
        ? this
        : new Candidates(
            kept, rows.filtered((r, p) -> near[p]), members.filtered((g, p) -> near[p]));
  }
}
