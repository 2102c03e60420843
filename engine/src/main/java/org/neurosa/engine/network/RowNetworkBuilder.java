package org.neurosa.engine.network;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.neurosa.Polynomial;
import org.neurosa.SizeLimits;
import org.neurosa.engine.terms.Sparse;
import org.neurosa.engine.terms.Sum;
import org.neurosa.engine.terms.Terms;

/**
 * Turns terms and rows over a problem's variables into a {@link RowNetwork}. Every variable is
 * declared first. A factor of a product is a variable, or the complement {@code ~v} for {@code 1 −
 * v}.
 */
public final class RowNetworkBuilder {
  /** Neurons stay within this, so that the difference of two values is an int. */
  private static final double LARGEST = 1_000_000_000;

  private static final int MOST_DIGITS = 6;

  /** Each variable's number in the state in which all neurons are 0. */
  private final double[] base;

  /** A variable is {@code scale · neuron + shift}; a constant has the scale 0. */
  private final int[] neuronOf;

  private final double[] scale;
  private final double[] shift;
  private final int[] variables;
  private final int[] lower;
  private final int[] upper;
  private final double[] unit;
  private int neurons;
  private boolean complete = true;

  private final Sum offset = new Sum(0);
  private final Sparse.Builder linear = new Sparse.Builder(0);
  private final List<Product> costly = new ArrayList<>();
  private final Terms.Collector pairs = new Terms.Collector(SizeLimits::checkTerms);
  private final Map<List<Factor>, Integer> productNeurons = new LinkedHashMap<>();

  private final BitSet realProducts = new BitSet();
  private final Sparse.Builder rows = new Sparse.Builder(0);
  private final DoubleStream.Builder bounds = DoubleStream.builder();
  private final DoubleStream.Builder weights = DoubleStream.builder();
  private double rowConstant;
  private double rowSize;
  private boolean onlyClauses = true;

  private record Factor(int neuron, double scale, double shift) {}

  private record Product(double weight, List<Factor> factors) {}

  public RowNetworkBuilder(int count) {
    base = new double[count];
    unit = new double[count];
    neuronOf = new int[count];
    scale = new double[count];
    shift = new double[count];
    variables = new int[count];
    lower = new int[count];
    upper = new int[count];
  }

  /** Declares a variable that is not searched, with its value and its number in a state. */
  public void constant(int variable, double value, double number) {
    shift[variable] = value;
    base[variable] = number;
  }

  public void spin(int variable) {
    integer(variable, 0, 1);
    scale[variable] = 2;
    shift[variable] = -1;
  }

  /** Declares an integer. Of more values than an int can count, it searches those nearest to 0. */
  public void integer(int variable, double least, double most) {
    boolean shifted = most - least == 1 || least > LARGEST / 2 || most < -LARGEST / 2;
    declare(variable, !shifted ? 0 : most < -1 && most - least > 1 ? most : least, least, most, 1);
    complete &= upper[neurons - 1] - (double) lower[neurons - 1] == most - least;
  }

  /**
   * Declares a continuous variable with finite bounds, on the finest decimal grid that an int can
   * count.
   */
  public void continuous(int variable, double least, double most) {
    double origin = Math.rint(Math.max(least, Math.min(most, 0)));
    double reach = Math.max(most - origin, origin - least);
    double digits = Math.min(MOST_DIGITS, Math.floor(StrictMath.log10(LARGEST / reach)));
    // A step of 1 would make it count as an integer.
    double step = digits == 0 ? 2 : StrictMath.pow(10, -digits);
    complete = false;
    if (most - least < 4 * step) {
      constant(variable, least, least);
    } else {
      declare(variable, origin, least, most, step);
    }
  }

  private void declare(int variable, double origin, double least, double most, double step) {
    base[variable] = origin;
    scale[variable] = 1;
    shift[variable] = origin;
    neuronOf[variable] = neurons;
    variables[neurons] = variable;
    unit[neurons] = step;
    lower[neurons] = (int) Math.max(-LARGEST, Math.ceil((least - origin) / step - 1e-3));
    upper[neurons++] = (int) Math.min(LARGEST, Math.floor((most - origin) / step + 1e-3));
  }

  /** Adds a product to the objective. */
  public void cost(double weight, int... factors) {
    Product product = simplified(weight, factors);
    if (product.factors.size() > 1) {
      if (product.factors.size() == 2
          && product.factors.stream().allMatch(f -> f.shift == 0 && f.scale == 1)) {
        pairs.add(product.factors.get(0).neuron, product.factors.get(1).neuron, product.weight);
      } else {
        costly.add(product);
      }
    } else {
      offset.add(addTo(linear, product));
    }
  }

  /** Adds a product to the open row. */
  public void load(double weight, int... factors) {
    double size = Math.abs(weight);
    for (int factor : factors) {
      int v = Polynomial.variable(factor);
      size *=
          1
              + Math.abs(shift[v])
              + Math.abs(scale[v]) * Math.max(upper[neuronOf[v]], -(double) lower[neuronOf[v]]);
    }
    rowSize += size;
    if (factors.length == 1 && factors[0] >= 0 && scale[factors[0]] != 0) {
      rows.add(neuronOf[factors[0]], weight * scale[factors[0]]);
      rowConstant += weight * shift[factors[0]];
    } else {
      rowConstant += addTo(rows, simplified(weight, factors));
    }
  }

  private Product simplified(double weight, int... factors) {
    double rest = weight;
    var kept = new ArrayList<Factor>(factors.length);
    for (int factor : factors) {
      int v = factor < 0 ? ~factor : factor;
      double from = factor < 0 ? 1 - shift[v] : shift[v];
      if (scale[v] == 0) {
        rest *= from;
      } else {
        kept.add(new Factor(neuronOf[v], factor < 0 ? -scale[v] : scale[v], from));
      }
    }
    kept.sort(Comparator.comparingInt(Factor::neuron));
    for (int i = kept.size() - 1; i > 0; i--) {
      Factor a = kept.get(i - 1);
      Factor b = kept.get(i);
      if (a.neuron == b.neuron && isBit(a.neuron)) {
        // Any function of one bit is linear in it.
        double off = a.shift * b.shift;
        kept.set(i - 1, new Factor(a.neuron, (a.scale + a.shift) * (b.scale + b.shift) - off, off));
        kept.remove(i);
      }
    }
    return new Product(rest, rest == 0 ? List.of() : kept);
  }

  private boolean isBit(int neuron) {
    return neuron < neurons && upper[neuron] - lower[neuron] == 1 && unit[neuron] == 1;
  }

  /** Adds a product to a line, as a neuron of its own if need be. Returns its constant part. */
  private double addTo(Sparse.Builder line, Product product) {
    if (product.factors.isEmpty()) {
      return product.weight;
    } else if (product.factors.size() == 1) {
      Factor factor = product.factors.get(0);
      line.add(factor.neuron, product.weight * factor.scale);
      return product.weight * factor.shift;
    }
    int p =
        productNeurons.computeIfAbsent(product.factors, unused -> neurons + productNeurons.size());
    realProducts.set(p, product.factors.stream().anyMatch(f -> unit[f.neuron] != 1));
    line.add(p, product.weight);
    return 0;
  }

  /** Ends the open row: each unit by which its load passes the bound costs {@code weight}. */
  public void softRow(double bound, double weight) {
    Sparse line = rows.takeLine();
    double rest = bound - rowConstant;
    if (line.index.length == 0) {
      offset.add(weight * Math.max(0, -rest));
    }
    endRow(line, rest, weight);
  }

  /** Ends the open row. The tolerance applies unless its numbers are whole. */
  public void hardRow(double bound, double tolerance) {
    Sparse line = rows.takeLine();
    double rest = bound - rowConstant;
    long divisor = 0;
    for (int k = 0; k < line.value.length && divisor >= 0; k++) {
      double value = line.value[k];
      divisor =
          value != (long) value || !isWhole(line.index[k])
              ? -1
              : gcd(divisor, (long) Math.abs(value));
    }
    if (divisor > 0) {
      for (int k = 0; k < line.value.length; k++) {
        line.value[k] /= (double) divisor;
      }
      rest =
          Math.floor(
              (rest + (rest == Math.rint(rest) ? 0 : Math.min(tolerance, 0.25)))
                  / (double) divisor);
    } else {
      rest += tolerance;
    }
    // A bit that makes the row hold whatever the others do needs no larger coefficient than that.
    double excess = highest(line) - rest;
    for (int k = 0; excess > 0 && excess < 0x1p50 && k < line.value.length; k++) {
      if (isBit(line.index[k]) && Math.abs(line.value[k]) > excess && divisor > 0) {
        rest -= Math.max(0, line.value[k] - excess);
        line.value[k] = Math.copySign(excess, line.value[k]);
      }
    }
    endRow(line, rest, 0);
  }

  private boolean isWhole(int neuron) {
    return neuron < neurons ? unit[neuron] == 1 : !realProducts.get(neuron);
  }

  private static long gcd(long a, long b) {
    return b == 0 || a == 1 ? a : gcd(b, a % b);
  }

  private double highest(Sparse line) {
    double highest = 0;
    for (int k = 0; k < line.value.length; k++) {
      int p = line.index[k];
      highest +=
          p >= neurons
              ? Double.POSITIVE_INFINITY
              : line.value[k] * unit[p] * (line.value[k] > 0 ? upper[p] : lower[p]);
    }
    return highest;
  }

  private void endRow(Sparse line, double bound, double weight) {
    rowConstant = 0;
    // Past this, doubles no longer hold every whole number, so the network may differ from the
    // model.
    complete &= rowSize < 0x1p53;
    rowSize = 0;
    double excess = highest(line) - bound;
    if (line.index.length > 0 && excess > 0) {
      for (int k = 0; k < line.index.length; k++) {
        rows.add(line.index[k], line.value[k]);
        onlyClauses &= excess == 1 && Math.abs(line.value[k]) == 1 && isBit(line.index[k]);
      }
      rows.endLine();
      bounds.add(bound);
      weights.add(weight);
    }
  }

  /** Returns whether a product costs something only if some literals are all true. */
  private boolean isClause(Product product) {
    return product.weight > 0
        && product.factors.stream()
            .allMatch(
                f -> isBit(f.neuron) && Math.abs(f.scale) == 1 && f.shift == (f.scale < 0 ? 1 : 0));
  }

  private void addClause(Product product) {
    for (Factor factor : product.factors) {
      rows.add(factor.neuron, factor.scale);
      rowConstant += factor.shift;
    }
    softRow(product.factors.size() - 1, product.weight);
  }

  public RowNetwork build() {
    Terms plain = pairs.merged(neurons);
    // Pairs join the clauses only where that leaves nothing but clauses, which walks can search.
    boolean clausal =
        onlyClauses
            && costly.stream().allMatch(this::isClause)
            && IntStream.range(0, plain.size())
                .allMatch(
                    t ->
                        plain.weight()[t] >= 0
                            && isBit(plain.first()[t])
                            && isBit(plain.second()[t]));
    var synapses = new Terms.Collector(SizeLimits::checkTerms);
    plain.forEach(
        (p, q, weight) -> {
          if (!clausal) {
            synapses.add(p, q, weight);
          } else if (weight > 0) {
            addClause(new Product(weight, List.of(new Factor(p, 1, 0), new Factor(q, 1, 0))));
          }
        });
    for (Product product : costly) {
      if (product.factors.size() == 2 && !clausal) {
        Factor a = product.factors.get(0);
        Factor b = product.factors.get(1);
        synapses.add(a.neuron, b.neuron, product.weight * a.scale * b.scale);
        linear.add(a.neuron, product.weight * a.scale * b.shift);
        linear.add(b.neuron, product.weight * b.scale * a.shift);
        offset.add(product.weight * a.shift * b.shift);
      } else if (isClause(product)) {
        addClause(product);
      } else {
        offset.add(addTo(linear, product));
      }
    }
    var ranges =
        new Ranges(
            Arrays.copyOf(lower, neurons),
            Arrays.copyOf(upper, neurons),
            Arrays.copyOf(variables, neurons),
            State.of(base),
            Arrays.copyOf(unit, neurons),
            complete);
    return RowNetwork.of(
        ranges,
        costs(synapses.merged(neurons)),
        rows.build(),
        bounds.build().toArray(),
        weights.build().toArray());
  }

  private Costs costs(Terms synapses) {
    Sparse line = linear.takeLine();
    double[] cost = new double[neurons + productNeurons.size()];
    for (int k = 0; k < line.index.length; k++) {
      cost[line.index[k]] = line.value[k];
    }
    double[] square = new double[neurons];
    synapses.forEach((p, q, weight) -> square[p] += p == q ? weight : 0);
    Sparse between =
        Sparse.symmetric(
            neurons,
            visitor ->
                synapses.forEach(
                    (p, q, weight) -> {
                      if (p != q && weight != 0) {
                        visitor.accept(p, q, weight);
                      }
                    }));
    Sparse products =
        Sparse.of(
            productNeurons.size(),
            visitor ->
                productNeurons.forEach(
                    (factors, p) ->
                        factors.forEach(f -> visitor.accept(p - neurons, f.neuron, f.scale))));
    double[] shifts =
        productNeurons.keySet().stream().flatMap(List::stream).mapToDouble(Factor::shift).toArray();
    return new Costs(offset.value(), cost, square, between, products, shifts);
  }
}
