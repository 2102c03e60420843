package org.neurosa.engine.network;

import java.util.Arrays;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;
import org.neurosa.engine.terms.Sparse;
import org.neurosa.engine.terms.Sum;

/**
 * The objective of a {@link RowNetwork}, apart from its soft rows. The arrays are open for speed,
 * and never change.
 */
public final class Costs {
  public final double offset;

  /** One for each neuron, and then one for each product neuron. */
  public final double[] linear;

  public final double[] square;

  /** Has each pair both ways, in sorted lines. */
  public final Sparse pairs;

  /** A product neuron multiplies its entries, each of which is {@code value · neuron + shift}. */
  public final Sparse products;

  private final double[] shifts;

  Costs(
      double offset,
      double[] linear,
      double[] square,
      Sparse pairs,
      Sparse products,
      double[] shifts) {
    this.offset = offset;
    this.linear = linear;
    this.square = square;
    this.pairs = pairs;
    this.products = products;
    this.shifts = shifts;
  }

  public boolean isLinear() {
    return pairs.index.length == 0
        && products.lines() == 0
        && Arrays.stream(square).allMatch(c -> c == 0);
  }

  /** Returns the level of a product neuron, counted from 0, given those of the neurons. */
  public double product(int product, double[] levels) {
    double level = 1;
    for (int k = products.first[product]; k < products.first[product + 1]; k++) {
      level *= products.value[k] * levels[products.index[k]] + shifts[k];
    }
    return level;
  }

  /** Returns the neurons' levels, followed by those of the product neurons. */
  double[] levels(int[] values, Ranges ranges) {
    double[] levels = new double[linear.length];
    for (int p = 0; p < levels.length; p++) {
      levels[p] =
          p < values.length ? values[p] * ranges.unit[p] : product(p - values.length, levels);
    }
    return levels;
  }

  public double of(double[] levels) {
    var cost = new Sum(offset);
    for (int p = 0; p < levels.length; p++) {
      if (levels[p] != 0) {
        cost.add(
            levels[p]
                * (linear[p]
                    + (p < square.length ? square[p] * levels[p] + pairs.dot(p, levels) / 2 : 0)));
      }
    }
    return cost.value();
  }

  Costs withLinear(double otherOffset, double[] otherLinear) {
    return new Costs(otherOffset, otherLinear, square, pairs, products, shifts);
  }

  void write(StateWriter out) {
    out.putDouble(offset).putDoubles(linear).putDoubles(square);
    Stored.write(out, pairs);
    Stored.write(out, products);
    out.putDoubles(shifts);
  }

  static Costs read(StateReader in) {
    return new Costs(
        in.getDouble(),
        in.getDoubles(),
        in.getDoubles(),
        Stored.sparse(in),
        Stored.sparse(in),
        in.getDoubles());
  }
}
