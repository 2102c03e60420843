package org.neurosa.engine.strategy.chain.rows;

import java.util.Arrays;
import org.neurosa.engine.annealer.RandomStream;
import org.neurosa.engine.network.Costs;
import org.neurosa.engine.network.RowNetwork;
import org.neurosa.engine.strategy.chain.IndexSet;
import org.neurosa.engine.terms.Sparse;

/**
 * The potentials of a state's neurons and rows. A move is tried neuron by neuron, and then
 * committed or undone. Its energy is the cost, and each row's excess times the row's weight.
 */
final class RowState {
  /** The most neurons that one move changes. */
  static final int LONGEST_MOVE = 16;

  final int[] values;
  final double[] excess;
  final double[] weight;

  /** The hard rows that the committed state breaks. */
  final IndexSet broken;

  /** The entries visited since the owner last took this. */
  long visited;

  private final RowNetwork network;
  private final Wiring wiring;
  private final int[] first;
  private final int[] rowOf;
  private final double[] coefficient;
  private final double[] square;
  private final double[] unit;
  private final boolean hasProducts;
  private final boolean hasPairs;

  /** What one more unit of each neuron costs, given the committed values of the others. */
  private final double[] potential;

  private final double[] levels;

  /** Each row's positive excess in the committed state. */
  private final double[] counted;

  private double cost;
  private double violation;

  private final int[] moved = new int[LONGEST_MOVE];
  private final int[] steps = new int[LONGEST_MOVE];
  private int length;
  private double costChange;

  /** The product neurons that the move has changed, with their levels before. */
  private int[] products = new int[16];

  private double[] productLevels = new double[16];
  private int productCount;

  RowState(RowNetwork network, Wiring wiring, int[] values) {
    this.network = network;
    this.values = values;
    this.wiring = wiring;
    weight = network.soft.clone();
    first = wiring.columns.first;
    rowOf = wiring.columns.index;
    coefficient = wiring.columns.value;
    square = network.costs.square;
    unit = network.ranges.unit;
    hasProducts = network.costs.products.lines() > 0;
    hasPairs = network.costs.pairs.index.length > 0;
    excess = new double[weight.length];
    counted = new double[weight.length];
    broken = new IndexSet(weight.length);
    potential = new double[values.length];
    levels = new double[network.costs.linear.length];
  }

  void derive() {
    Costs costs = network.costs;
    System.arraycopy(network.levels(values), 0, levels, 0, levels.length);
    Arrays.setAll(potential, p -> costs.linear[p] + costs.pairs.dot(p, levels));
    cost = costs.of(levels);
    violation = 0;
    broken.clear();
    Arrays.fill(counted, 0);
    for (int r : wiring.rows) {
      excess[r] = network.rows.dot(r, levels) - network.bound[r];
      count(r);
    }
  }

  double cost() {
    return cost;
  }

  double violation() {
    return broken.size() == 0 ? 0 : Math.max(Double.MIN_NORMAL, violation);
  }

  int length() {
    return length;
  }

  int moved(int place) {
    return moved[place];
  }

  int stepAt(int place) {
    return steps[place];
  }

  boolean hasMoved(int neuron) {
    for (int i = 0; i < length; i++) {
      if (moved[i] == neuron) {
        return true;
      }
    }
    return false;
  }

  /**
   * Returns the longest step towards the bound of one of a neuron's rows that leaves it holding, or
   * the shortest that makes it hold.
   */
  long stepToTight(int neuron, RandomStream random) {
    int rows = first[neuron + 1] - first[neuron];
    if (rows == 0) {
      return 0;
    }
    int k = first[neuron] + random.nextInt(rows);
    double steps = Math.floor(-excess[rowOf[k]] / Math.abs(coefficient[k] * unit[neuron]));
    return Math.round(Math.signum(coefficient[k]) * Math.max(-0x1p32, Math.min(0x1p32, steps)));
  }

  /** Returns what a step would change of the energy, leaving out product neurons. */
  double peek(int neuron, int step) {
    double change = 0;
    double amount = step * unit[neuron];
    for (int k = first[neuron], end = first[neuron + 1]; k < end; k++) {
      int r = rowOf[k];
      double before = excess[r];
      double shift = amount * coefficient[k];
      change += weight[r] * (shift + Math.abs(before + shift) - Math.abs(before));
    }
    visited += first[neuron + 1] - first[neuron] + 2;
    return 0.5 * change + costOf(neuron, amount);
  }

  private double costOf(int neuron, double amount) {
    double slope = potential[neuron];
    if (square[neuron] != 0) {
      slope += square[neuron] * (2 * unit[neuron] * values[neuron] + amount);
    }
    for (int i = 0; hasPairs && i < length; i++) {
      slope += steps[i] * unit[moved[i]] * wiring.pair(neuron, moved[i]);
    }
    return amount * slope;
  }

  /** Adds a step to the move, and returns what it changes of the energy. */
  double step(int neuron, int step) {
    double amount = step * unit[neuron];
    double change = costOf(neuron, amount);
    costChange += change;
    moved[length] = neuron;
    steps[length++] = step;
    values[neuron] += step;
    change += shift(neuron, amount);
    return hasProducts ? change + updateProducts(neuron) : change;
  }

  private double shift(int neuron, double step) {
    double change = 0;
    for (int k = first[neuron], end = first[neuron + 1]; k < end; k++) {
      int r = rowOf[k];
      double before = excess[r];
      double shift = step * coefficient[k];
      excess[r] = before + shift;
      change += weight[r] * (shift + Math.abs(before + shift) - Math.abs(before));
    }
    visited += 2L * (first[neuron + 1] - first[neuron]) + 4;
    return 0.5 * change;
  }

  private double updateProducts(int neuron) {
    levels[neuron] = values[neuron] * unit[neuron];
    Sparse of = wiring.productsOf;
    double change = 0;
    for (int k = of.first[neuron]; k < of.first[neuron + 1]; k++) {
      int p = values.length + of.index[k];
      double level = network.costs.product(of.index[k], levels);
      visited += 2L * network.costs.products.length(of.index[k]);
      if (level != levels[p]) {
        if (productCount == products.length) {
          products = Arrays.copyOf(products, 2 * productCount);
          productLevels = Arrays.copyOf(productLevels, 2 * productCount);
        }
        products[productCount] = p;
        productLevels[productCount++] = levels[p];
        double paid = (level - levels[p]) * network.costs.linear[p];
        costChange += paid;
        change += paid + shift(p, level - levels[p]);
        levels[p] = level;
      }
    }
    return change;
  }

  /** Returns the row whose penalty the move has raised most, or −1 if it has raised none. */
  int worstRow() {
    int worst = -1;
    double most = 0;
    for (int i = 0; i < length + productCount; i++) {
      int p = i < length ? moved[i] : products[i - length];
      for (int k = first[p], end = first[p + 1]; k < end; k++) {
        int r = rowOf[k];
        double rise = weight[r] * (excess[r] - counted[r]);
        if (rise > most) {
          most = rise;
          worst = r;
        }
      }
      visited += first[p + 1] - first[p];
    }
    return worst;
  }

  /**
   * Returns a hard row that a rising neuron of the move has overloaded, or −1. Few steps can mend
   * such a row.
   */
  int overloadedRow() {
    for (int i = length - 1; i >= 0; i--) {
      for (int k = first[moved[i]], end = first[moved[i] + 1]; steps[i] > 0 && k < end; k++) {
        if (coefficient[k] > 0
            && excess[rowOf[k]] > counted[rowOf[k]]
            && network.soft[rowOf[k]] == 0) {
          return rowOf[k];
        }
      }
    }
    return -1;
  }

  void undo() {
    while (productCount > 0) {
      int p = products[--productCount];
      unshift(p, levels[p] - productLevels[productCount]);
      levels[p] = productLevels[productCount];
    }
    while (length > 0) {
      int p = moved[--length];
      values[p] -= steps[length];
      levels[p] = values[p] * unit[p];
      unshift(p, steps[length] * unit[p]);
    }
    costChange = 0;
  }

  private void unshift(int neuron, double step) {
    for (int k = first[neuron], end = first[neuron + 1]; k < end; k++) {
      excess[rowOf[k]] -= step * coefficient[k];
    }
  }

  void commit() {
    Sparse pairs = network.costs.pairs;
    for (int i = 0; i < length + productCount; i++) {
      int p = i < length ? moved[i] : products[i - length];
      for (int k = first[p], end = first[p + 1]; k < end; k++) {
        count(rowOf[k]);
      }
      visited += 2L * (first[p + 1] - first[p]) + 8;
      if (hasPairs && i < length) {
        double step = steps[i] * unit[p];
        for (int k = pairs.first[p], end = pairs.first[p + 1]; k < end; k++) {
          potential[pairs.index[k]] += step * pairs.value[k];
        }
        visited += pairs.length(p) / 2;
      }
    }
    cost += costChange;
    costChange = 0;
    length = 0;
    productCount = 0;
  }

  private void count(int r) {
    double now = excess[r] > 0 ? excess[r] : 0;
    if (now != counted[r]) {
      if (network.soft[r] > 0) {
        cost += network.soft[r] * (now - counted[r]);
      } else {
        violation += now - counted[r];
        broken.set(r, now > 0);
      }
      counted[r] = now;
    }
  }
}
