package org.neurosa.engine.network;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.neurosa.engine.annealer.Temperatures;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;
import org.neurosa.engine.terms.Sparse;
import org.neurosa.engine.terms.Sum;

/**
 * Bits, integers and reals under rows. Each row says {@code load ≤ bound}, so an equation is two of
 * them, one after the other. The arrays are open for speed, and never change.
 */
public final class RowNetwork implements ChainNetwork {
  static final String NAME = "rows";

  public final Ranges ranges;
  public final Costs costs;
  public final Sparse rows;
  public final double[] bound;

  /** What each unit of a soft row's excess costs. It is 0 for a hard row. */
  public final double[] soft;

  /** What a unit of each row is worth in the linear relaxation; empty if that says nothing. */
  public final double[] prices;

  private final Temperatures temperatures;
  private final Map<Class<?>, Object> derived = new HashMap<>();

  RowNetwork(
      Ranges ranges,
      Costs costs,
      Sparse rows,
      double[] bound,
      double[] soft,
      double[] prices,
      Temperatures temperatures) {
    this.ranges = ranges;
    this.costs = costs;
    this.rows = rows;
    this.bound = bound;
    this.soft = soft;
    this.prices = prices;
    this.temperatures = temperatures;
  }

  /** Makes a network, and finds its prices and temperatures. */
  static RowNetwork of(Ranges ranges, Costs costs, Sparse rows, double[] bound, double[] soft) {
    var none = new Temperatures(1, 1);
    var bare = new RowNetwork(ranges, costs, rows, bound, soft, new double[0], none);
    RowNetwork priced = bare.with(Prices.of(bare), none);
    return priced.with(priced.prices, RowTemperatures.of(priced));
  }

  /** Hands on the columns and groups, which depend on neither prices nor temperatures. */
  private synchronized RowNetwork with(double[] newPrices, Temperatures ends) {
    var next = new RowNetwork(ranges, costs, rows, bound, soft, newPrices, ends);
    next.derived.putAll(derived);
    next.derived.keySet().retainAll(List.of(Sparse.class, Groups.class));
    return next;
  }

  /** Keeps what follows from the network alone, so that its PEs and strategies share it. */
  public synchronized <T> T derived(Class<T> type, Function<RowNetwork, T> derive) {
    Object value = derived.get(type);
    if (value == null) {
      value = derive.apply(this);
      derived.put(type, value);
    }
    return type.cast(value);
  }

  public Sparse columns() {
    return derived(Sparse.class, network -> rows.transposed(costs.linear.length));
  }

  public Groups groups() {
    return derived(Groups.class, Groups::new);
  }

  /** Returns whether it has only bits, linear costs and linear rows. */
  public boolean isPseudoBoolean() {
    return costs.isLinear() && IntStream.range(0, neurons()).allMatch(ranges::isBit);
  }

  /**
   * Returns whether a row of bits is broken by 1 when all its literals are false, and else holds.
   */
  public boolean isClause(int row) {
    double most = 0;
    for (int k = rows.first[row]; k < rows.first[row + 1]; k++) {
      if (Math.abs(rows.value[k]) != 1) {
        return false;
      }
      most += Math.max(0, rows.value[k]);
    }
    return most == bound[row] + 1;
  }

  /** Returns a pseudo-Boolean network with each cost as a soft clause of one literal. */
  public RowNetwork withCostsAsRows() {
    return derived(RowNetwork.class, RowNetwork::costsAsRows);
  }

  private RowNetwork costsAsRows() {
    int[] costly = IntStream.range(0, neurons()).filter(p -> costs.linear[p] != 0).toArray();
    int count = rows.lines();
    int entries = rows.index.length;
    var all =
        new Sparse(
            Arrays.copyOf(rows.first, count + costly.length + 1),
            Arrays.copyOf(rows.index, entries + costly.length),
            Arrays.copyOf(rows.value, entries + costly.length));
    double[] bounds = Arrays.copyOf(bound, all.lines());
    double[] weights = Arrays.copyOf(soft, all.lines());
    var offset = new Sum(costs.offset);
    for (int i = 0; i < costly.length; i++) {
      double cost = costs.linear[costly[i]];
      all.first[count + i + 1] = entries + i + 1;
      all.index[entries + i] = costly[i];
      all.value[entries + i] = Math.signum(cost);
      bounds[count + i] = cost > 0 ? 0 : -1;
      weights[count + i] = Math.abs(cost);
      offset.add(Math.min(0, cost));
    }
    Costs none = costs.withLinear(offset.value(), new double[neurons()]);
    return new RowNetwork(ranges, none, all, bounds, weights, new double[0], temperatures);
  }

  /** Returns each neuron's cost together with the price of what it puts on its rows. */
  public double[] reducedCosts() {
    Sparse columns = columns();
    double[] reduced = new double[neurons()];
    Arrays.setAll(
        reduced, p -> costs.linear[p] + (prices.length == 0 ? 0 : columns.dot(p, prices)));
    return reduced;
  }

  /**
   * Returns Lagrange's bound on the cost, which holds for any prices; or −∞ if there are none, or
   * the ranges may lack the optimum.
   */
  public double boundByPrices() {
    if (prices.length == 0 || !ranges.isComplete) {
      return Double.NEGATIVE_INFINITY;
    }
    double[] reduced = reducedCosts();
    double[] terms =
        DoubleStream.concat(
                IntStream.range(0, prices.length).mapToDouble(r -> -prices[r] * bound[r]),
                IntStream.range(0, reduced.length)
                    .mapToDouble(
                        p -> reduced[p] * (reduced[p] > 0 ? ranges.lower[p] : ranges.upper[p])))
            .toArray();
    // The margin covers rounding, and is so wide that this bound alone never proves an optimum.
    return costs.offset
        + Arrays.stream(terms).sum()
        - 1e-7 * (1 + Arrays.stream(terms).map(Math::abs).sum());
  }

  public double[] reducedCostsOfVariables() {
    return ranges.byVariable(reducedCosts());
  }

  /** Returns the mean size of a row's coefficients. */
  public double meanCoefficient(int row) {
    double sum = 0;
    for (int k = rows.first[row]; k < rows.first[row + 1]; k++) {
      sum += Math.abs(rows.value[k]);
    }
    return sum / rows.length(row);
  }

  /** Returns each neuron's level in its variable's units, and then those of the product neurons. */
  public double[] levels(int[] values) {
    return costs.levels(values, ranges);
  }

  @Override
  public int neurons() {
    return ranges.count();
  }

  @Override
  public long size() {
    return (long) neurons()
        + rows.lines()
        + rows.index.length
        + costs.pairs.index.length
        + costs.products.index.length;
  }

  @Override
  public int[] project(State state) {
    return ranges.project(state);
  }

  @Override
  public State expand(int[] values) {
    return ranges.expand(values);
  }

  @Override
  public Score score(int[] values) {
    double[] levels = levels(values);
    var cost = new Sum(costs.of(levels));
    double violation = 0;
    for (int r = 0; r < bound.length; r++) {
      double excess = rows.dot(r, levels) - bound[r];
      if (excess > 0 && soft[r] > 0) {
        cost.add(soft[r] * excess);
      } else if (excess > 0) {
        violation += excess;
      }
    }
    return new Score(violation, cost.value());
  }

  @Override
  public Temperatures temperatures() {
    return temperatures;
  }

  @Override
  public void write(StateWriter out) {
    ranges.write(out.putString(NAME));
    costs.write(out);
    Stored.write(out, rows);
    temperatures.write(out.putDoubles(bound).putDoubles(soft).putDoubles(prices));
  }

  static RowNetwork read(StateReader in) {
    return new RowNetwork(
        Ranges.read(in),
        Costs.read(in),
        Stored.sparse(in),
        in.getDoubles(),
        in.getDoubles(),
        in.getDoubles(),
        Temperatures.read(in));
  }
}
