package org.neurosa.engine.strategy.chain.rows;

import java.util.BitSet;
import java.util.stream.IntStream;
import org.neurosa.engine.network.RowNetwork;
import org.neurosa.engine.terms.Sparse;

/** What an annealer reads of a network. All PEs share it. */
final class Wiring {
  /** A table of pairs is kept up to this many neurons, which takes 8 MB. */
  private static final int MOST_TABLED = 1024;

  /** The rows that a move can break, and each neuron's entries in them. */
  final int[] rows;

  final Sparse columns;

  /** Those rows' entries, with the factors of each product neuron in its place. */
  final Sparse entries;

  final Sparse productsOf;
  final double[] reducedCosts;
  private final Sparse pairs;
  private final double[] table;
  private final int neurons;

  Wiring(RowNetwork network) {
    this(network, network.groups().kept);
  }

  /** Leaves out the rows that are kept true in another way. */
  Wiring(RowNetwork network, BitSet kept) {
    neurons = network.neurons();
    rows = IntStream.range(0, network.bound.length).filter(r -> !kept.get(r)).toArray();
    columns =
        kept.isEmpty() ? network.columns() : network.columns().filtered((p, r) -> !kept.get(r));
    Sparse products = network.costs.products;
    productsOf = products.transposed(neurons);
    entries = products.lines() == 0 ? network.rows : factorsInPlace(network.rows, products);
    reducedCosts = network.reducedCosts();
    pairs = network.costs.pairs;
    table = new double[tableSize(neurons, pairs.index.length / 2)];
    for (int p = 0; table.length > 0 && p < neurons; p++) {
      for (int k = pairs.first[p]; k < pairs.first[p + 1]; k++) {
        table[p * neurons + pairs.index[k]] = pairs.value[k];
      }
    }
  }

  /** Where fewer than one pair in 32 is coupled, a search of the synapses is short enough. */
  static int tableSize(long neurons, long pairs) {
    return neurons <= MOST_TABLED && 64 * pairs >= neurons * neurons
        ? (int) (neurons * neurons)
        : 0;
  }

  /** The sign of such an entry is right for bits, and a guess otherwise. */
  private Sparse factorsInPlace(Sparse all, Sparse products) {
    var lines = new Sparse.Builder(neurons);
    for (int r = 0; r < all.lines(); r++) {
      for (int k = all.first[r]; k < all.first[r + 1]; k++) {
        int product = all.index[k] - neurons;
        if (product < 0) {
          lines.add(all.index[k], all.value[k]);
        } else {
          for (int j = products.first[product]; j < products.first[product + 1]; j++) {
            lines.add(products.index[j], all.value[k] * products.value[j]);
          }
        }
      }
      lines.endLine();
    }
    return lines.build();
  }

  double pair(int p, int q) {
    if (table.length > 0) {
      return table[p * neurons + q];
    }
    int place = pairs.find(p, q);
    return place < 0 ? 0 : pairs.value[place];
  }
}
