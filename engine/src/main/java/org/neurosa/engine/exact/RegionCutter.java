package org.neurosa.engine.exact;

import java.util.BitSet;
import java.util.stream.DoubleStream;
import org.neurosa.Domain;
import org.neurosa.Polynomial;
import org.neurosa.Problem;
import org.neurosa.ProblemBuilder;
import org.neurosa.ProblemKind;
import org.neurosa.Row;
import org.neurosa.engine.formulation.Models;
import org.neurosa.engine.formulation.Region;
import org.neurosa.engine.formulation.Rows;
import org.neurosa.engine.terms.Sparse;
import org.neurosa.engine.terms.Sum;

/**
 * Cuts a {@link Region} from a model. The held variables become constants, and rows that cannot
 * break are left out.
 */
final class RegionCutter {
  /**
   * In a product, a variable with no bound may move by this many times its size, and at least by
   * this much.
   */
  private static final double REACH = 10_000;

  /** A unit by which a row is broken costs this many times the dearest term. */
  private static final double PENALTY = 100;

  private final Incidence model;
  private final double[] values;
  private final int[] free;

  /** Each variable's number in the region, plus 1; or 0 if it is held. */
  private final int[] places;

  private final ProblemBuilder builder;
  private final DoubleStream.Builder start = DoubleStream.builder();
  private int count;
  private double dearest;

  private RegionCutter(Incidence model, double[] values, BitSet wanted) {
    this.model = model;
    this.values = values;
    free = wanted.stream().filter(v -> !model.bounds.isFixed(v)).toArray();
    places = new int[values.length];
    builder = Problem.builder(ProblemKind.MODEL).variables(free.length);
    for (int v : free) {
      Domain domain = model.problem.domain(v);
      double reach = REACH * (1 + Math.abs(values[v]));
      builder.domain(
          count,
          model.isLinear || Double.isFinite(domain.upper() - domain.lower())
              ? domain
              : new Domain(
                  domain.type(),
                  Math.max(domain.lower(), values[v] - reach),
                  Math.min(domain.upper(), values[v] + reach)));
      start.add(values[v]);
      places[v] = ++count;
    }
  }

  /**
   * Cuts out some variables. The region minimises.
   *
   * @param lenient whether the rows that these values break may stay broken, at a price. Such a row
   *     gets a variable of its own, after the free ones
   */
  static Region cut(Incidence model, double[] values, BitSet free, boolean lenient) {
    var cutter = new RegionCutter(model, values, free);
    var terms = new BitSet();
    var rows = new BitSet();
    for (int v : cutter.free) {
      mark(model.costTerms, v, terms);
      mark(model.columns, v, rows);
    }
    terms.stream().forEach(t -> cutter.restrict(model.cost, t, cutter::addCost));
    rows.stream().forEach(r -> cutter.addRow(model.problem.rows().get(r), lenient));
    return new Region(cutter.builder.build(), cutter.free, cutter.start.build().toArray());
  }

  private static void mark(Sparse matrix, int line, BitSet marks) {
    for (int k = matrix.first[line]; k < matrix.first[line + 1]; k++) {
      marks.set(matrix.index[k]);
    }
  }

  private void addCost(double weight, int... factors) {
    dearest = Math.max(dearest, Math.abs(weight));
    builder.product(weight, factors);
  }

  /** Passes on what is left of a term when its held factors have their values, unless that is 0. */
  private void restrict(Polynomial sum, int term, Models.TermVisitor visitor) {
    double weight = sum.coefficient(term);
    int kept = 0;
    for (int i = 0; i < sum.degree(term); i++) {
      int factor = sum.factor(term, i);
      int v = Polynomial.variable(factor);
      weight *= places[v] > 0 ? 1 : factor < 0 ? 1 - values[v] : values[v];
      kept += places[v] > 0 ? 1 : 0;
    }
    if (weight != 0) {
      int[] factors = new int[kept];
      for (int i = 0, next = 0; next < kept; i++) {
        int factor = sum.factor(term, i);
        int place = places[Polynomial.variable(factor)] - 1;
        if (place >= 0) {
          factors[next++] = factor < 0 ? Polynomial.not(place) : place;
        }
      }
      visitor.accept(weight, factors);
    }
  }

  private void addRow(Row row, boolean lenient) {
    Polynomial.Builder sum = Polynomial.builder();
    var held = new Sum(0);
    double[] range = new double[2];
    Models.TermVisitor visitor =
        (weight, factors) -> {
          if (factors.length == 0) {
            held.add(weight);
          } else {
            sum.add(weight, factors);
            boolean plain = factors.length == 1 && factors[0] >= 0;
            double low =
                plain ? weight * model.bounds.lower[free[factors[0]]] : Double.NEGATIVE_INFINITY;
            double high =
                plain ? weight * model.bounds.upper[free[factors[0]]] : Double.POSITIVE_INFINITY;
            range[0] += Math.min(low, high);
            range[1] += Math.max(low, high);
          }
        };
    for (int t = 0; t < row.sum().terms(); t++) {
      restrict(row.sum(), t, visitor);
    }
    double lower = row.lower() - held.value();
    double upper = row.upper() - held.value();
    if (range[0] >= lower && range[1] <= upper) {
      return;
    }
    double excess = lenient ? Rows.violation(model.problem, row, values) : 0;
    if (excess > 0) {
      builder
          .variables(count + 1)
          .domain(count, Domain.continuous(0, Double.POSITIVE_INFINITY))
          .linear(count, PENALTY * (dearest > 0 ? dearest : 1));
      sum.add(Rows.load(row, values) > row.upper() ? -1 : 1, count++);
      start.add(excess);
    }
    builder.row(new Row(row.name(), sum.build(), lower, upper));
  }
}
