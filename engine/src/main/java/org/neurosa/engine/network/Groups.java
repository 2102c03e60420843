package org.neurosa.engine.network;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.neurosa.engine.annealer.RandomStream;
import org.neurosa.engine.terms.Sparse;

/**
 * The rows that moves can keep true: disjoint groups of bits, of which a fixed number is ON. Groups
 * with one winner may be crossed by as many others, and then form a permutation. The arrays are
 * open for speed, and never change.
 */
public final class Groups {
  /** Each group's bits. Those of a permutation's groups are in the order of their columns. */
  public final Sparse members;

  /** How many of each group's bits are ON. */
  public final int[] winners;

  /** Each neuron's group, or −1. */
  public final int[] group;

  /** Each neuron's column in a permutation, or −1. One permutation's are numbered in a run. */
  public final int[] column;

  public final int columns;

  /** The rows that hold in every state that keeps the groups. */
  public final BitSet kept = new BitSet();

  private final RowNetwork network;

  Groups(RowNetwork network) {
    this.network = network;
    Sparse rows = network.rows;
    group = new int[network.neurons()];
    column = new int[network.neurons()];
    Arrays.fill(group, -1);
    Arrays.fill(column, -1);
    var servingOneRow = new BitSet();
    for (int p = 0; network.costs.products.lines() == 0 && p < group.length; p++) {
      servingOneRow.set(p, servesOneRow(p));
    }
    int[] candidates =
        IntStream.range(0, rows.lines())
            .filter(r -> isAtLeast(r) && (hasTwin(r) || noneWantsMore(r, servingOneRow)))
            .boxed()
            .sorted(Comparator.comparing(r -> network.bound[r] != -1))
            .mapToInt(r -> r)
            .toArray();
    var chosen = new ArrayList<Integer>();
    for (int r : candidates) {
      if (Arrays.stream(rows.indices(r)).allMatch(p -> group[p] < 0)) {
        Arrays.stream(rows.indices(r)).forEach(p -> group[p] = chosen.size());
        chosen.add(r);
        keep(r);
      }
    }
    winners = chosen.stream().mapToInt(r -> (int) -network.bound[r]).toArray();
    columns = cross(candidates, chosen);
    members =
        Sparse.of(
            chosen.size(),
            entries ->
                IntStream.range(0, group.length)
                    .filter(p -> group[p] >= 0)
                    .mapToLong(p -> (long) column[p] << Integer.SIZE | p)
                    .sorted()
                    .forEach(key -> entries.accept(group[(int) key], (int) key, 1)));
  }

  /** Returns whether a row asks for some, but not all, of its bits. */
  private boolean isAtLeast(int r) {
    Sparse rows = network.rows;
    boolean suits =
        network.bound[r] <= -1 && -network.bound[r] < rows.length(r) && network.bound[r] % 1 == 0;
    for (int k = rows.first[r]; suits && k < rows.first[r + 1]; k++) {
      suits = rows.value[k] == -1 && network.ranges.isBit(rows.index[k]);
    }
    return suits;
  }

  /** Returns whether the row before it makes it a hard equation. */
  private boolean hasTwin(int r) {
    Sparse rows = network.rows;
    boolean twin =
        r > 0
            && rows.length(r - 1) == rows.length(r)
            && network.bound[r - 1] == -network.bound[r]
            && network.soft[r] + network.soft[r - 1] == 0;
    for (int k = rows.first[r]; twin && k < rows.first[r + 1]; k++) {
      twin = rows.index[k - rows.length(r)] == rows.index[k] && rows.value[k - rows.length(r)] == 1;
    }
    return twin;
  }

  /** Returns whether only this row is served by its bits, as with a vertex's colours in clauses. */
  private boolean noneWantsMore(int r, BitSet servingOneRow) {
    // A soft row may be worth breaking, and only a walk, which ignores groups, would try that.
    return Arrays.stream(network.rows.indices(r)).allMatch(servingOneRow::get)
        && (network.soft[r] == 0 || network.isClause(r));
  }

  /** Returns whether raising a neuron helps just one row, and never lowers the cost. */
  private boolean servesOneRow(int p) {
    Sparse columns = network.columns();
    Sparse pairs = network.costs.pairs;
    int served = 0;
    boolean costs = network.costs.linear[p] >= 0;
    for (int k = columns.first[p]; costs && served < 2 && k < columns.first[p + 1]; k++) {
      served += columns.value[k] > 0 ? 0 : 1;
    }
    for (int k = pairs.first[p]; costs && k < pairs.first[p + 1]; k++) {
      costs = pairs.value[k] > 0 && network.ranges.isBit(pairs.index[k]);
    }
    return costs && served == 1;
  }

  private void keep(int r) {
    kept.set(hasTwin(r) ? r - 1 : r, r + 1);
  }

  /**
   * Finds sets of n groups of n bits that n other rows cross, and returns their number of columns.
   */
  private int cross(int[] candidates, List<Integer> chosen) {
    Sparse rows = network.rows;
    var crossing = new LinkedHashMap<List<Integer>, List<Integer>>();
    var taken = new BitSet();
    for (int r : candidates) {
      int[] bits = rows.indices(r);
      if (!kept.get(r)
          && network.bound[r] == -1
          && Arrays.stream(bits)
              .allMatch(
                  p ->
                      group[p] >= 0
                          && !taken.get(p)
                          && winners[group[p]] == 1
                          && rows.length(chosen.get(group[p])) == bits.length)) {
        List<Integer> crossed =
            Arrays.stream(bits).map(p -> group[p]).sorted().distinct().boxed().toList();
        if (crossed.size() == bits.length) {
          Arrays.stream(bits).forEach(taken::set);
          crossing.computeIfAbsent(crossed, unused -> new ArrayList<>()).add(r);
        }
      }
    }
    int count = 0;
    for (Map.Entry<List<Integer>, List<Integer>> block : crossing.entrySet()) {
      for (int r :
          block.getValue().size() == block.getKey().size()
              ? block.getValue()
              : List.<Integer>of()) {
        for (int p : rows.indices(r)) {
          column[p] = count;
        }
        keep(r);
        count++;
      }
    }
    return count;
  }

  /** Returns the bit of a permutation's group in one of its columns. */
  public int cell(int ofGroup, int inColumn) {
    int first = members.first[ofGroup];
    return members.index[first + inColumn - column[members.index[first]]];
  }

  /** Makes every group hold. Winners stay as far as they can, and the rest are drawn. */
  public void conform(int[] values, RandomStream random) {
    var taken = new BitSet();
    int[] missing = winners.clone();
    for (int wanted = 1; wanted >= 0; wanted--) {
      for (int g = 0; g < winners.length; g++) {
        int[] bits = members.indices(g);
        for (int left = bits.length; left > 0; left--) {
          int drawn = random.nextInt(left);
          int p = bits[drawn];
          bits[drawn] = bits[left - 1];
          if (values[p] == wanted) {
            values[p] = missing[g] > 0 && (column[p] < 0 || !taken.get(column[p])) ? 1 : 0;
            missing[g] -= values[p];
            if (values[p] == 1 && column[p] >= 0) {
              taken.set(column[p]);
            }
          }
        }
      }
    }
  }
}
