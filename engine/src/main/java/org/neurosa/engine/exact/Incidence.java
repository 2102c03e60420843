package org.neurosa.engine.exact;

import java.util.BitSet;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.neurosa.Domain;
import org.neurosa.Polynomial;
import org.neurosa.Problem;
import org.neurosa.ProblemBuilder;
import org.neurosa.ProblemKind;
import org.neurosa.Row;
import org.neurosa.engine.annealer.RandomStream;
import org.neurosa.engine.formulation.Bounds;
import org.neurosa.engine.formulation.Models;
import org.neurosa.engine.formulation.Pins;
import org.neurosa.engine.formulation.Region;
import org.neurosa.engine.formulation.RegionCutter;
import org.neurosa.engine.formulation.Rows;
import org.neurosa.engine.terms.Sparse;

/**
 * Which variables of a model stand in which rows and terms. All that cuts regions from it shares
 * this. The arrays are open for speed.
 */
final class Incidence {
  /**
   * In a product, a variable with no bound may move by this many times its size, and at least by
   * this much.
   */
  private static final double REACH = 10_000;

  /** A unit by which a row is broken costs this many times the dearest term. */
  private static final double PENALTY = 100;

  final Problem problem;
  final Bounds bounds;

  /**
   * The linear terms of each row. The factors of a product stand in it with the coefficient NaN.
   */
  final Sparse rows;

  final Sparse columns;

  /** The terms of the cost, and those that each variable is a factor of. */
  final Polynomial cost;

  final Sparse costTerms;

  /** The variables that are not pinned. */
  final int[] integers;

  final int[] reals;
  final BitSet whole = new BitSet();
  final boolean isLinear;

  Incidence(Problem problem, Pins pins) {
    this.problem = problem;
    bounds = new Bounds(problem, pins);
    var lines = new Sparse.Builder(problem.variables());
    for (Row row : problem.rows()) {
      Polynomial sum = row.sum();
      for (int t = 0; t < sum.terms(); t++) {
        for (int i = 0; i < sum.degree(t); i++) {
          int factor = sum.factor(t, i);
          lines.add(
              Polynomial.variable(factor),
              sum.degree(t) > 1 || factor < 0 ? Double.NaN : sum.coefficient(t));
        }
      }
      lines.endLine();
    }
    rows = lines.build();
    columns = rows.transposed(problem.variables());
    Polynomial.Builder terms = Polynomial.builder();
    Models.forEachCost(problem, terms::add);
    cost = terms.build();
    costTerms =
        Sparse.of(
            problem.variables(),
            entries -> {
              for (int t = 0; t < cost.terms(); t++) {
                for (int i = 0; i < cost.degree(t); i++) {
                  entries.accept(Polynomial.variable(cost.factor(t, i)), t, cost.coefficient(t));
                }
              }
            });
    IntStream.range(0, problem.variables())
        .filter(v -> problem.domain(v).isWhole())
        .forEach(whole::set);
    integers = whole.stream().filter(v -> !bounds.isFixed(v)).toArray();
    reals =
        IntStream.range(0, problem.variables())
            .filter(v -> !whole.get(v) && !bounds.isFixed(v))
            .toArray();
    isLinear = Models.isLinear(problem);
  }

  /**
   * Cuts out some variables. The region minimises.
   *
   * @param lenient whether the rows that these values break may stay broken, at a price
   */
  Region cut(double[] values, BitSet wanted, boolean lenient) {
    int[] free = wanted.stream().filter(v -> !bounds.isFixed(v)).toArray();
    ProblemBuilder builder = Problem.builder(ProblemKind.MODEL);
    var cutter = new RegionCutter(builder, new Near(this, values), free);
    double[] dearest = {0};
    Models.TermVisitor addCost =
        (weight, factors) -> {
          dearest[0] = Math.max(dearest[0], Math.abs(weight));
          builder.product(weight, factors);
        };
    touched(costTerms, free)
        .forEach(t -> cutter.restrict(cost.coefficient(t), cost.factors(t), addCost));
    double price = PENALTY * (dearest[0] > 0 ? dearest[0] : 1);
    for (int r : touched(columns, free).toArray()) {
      Row row = problem.rows().get(r);
      boolean soft = lenient && Rows.violation(problem, row, values) > 0;
      boolean above = soft && Rows.load(row, values) > row.upper();
      cutter.addRow(
          row.name(),
          terms -> Models.forEachTerm(row.sum(), 1, terms),
          row.lower(),
          row.upper(),
          soft && !above ? price : RegionCutter.HARD,
          above ? price : RegionCutter.HARD);
    }
    return cutter.build();
  }

  private static IntStream touched(Sparse matrix, int[] lines) {
    var marks = new BitSet();
    for (int line : lines) {
      for (int k = matrix.first[line]; k < matrix.first[line + 1]; k++) {
        marks.set(matrix.index[k]);
      }
    }
    return marks.stream();
  }

  /** The model near a state. Its weights are all among the terms of the cost. */
  private record Near(Incidence model, double[] values) implements RegionCutter.Source {
    @Override
    public Domain domain(int v) {
      Domain domain = model.problem.domain(v);
      double reach = REACH * (1 + Math.abs(values[v]));
      return model.isLinear || Double.isFinite(domain.upper() - domain.lower())
          ? domain
          : new Domain(
              domain.type(),
              Math.max(domain.lower(), values[v] - reach),
              Math.min(domain.upper(), values[v] + reach));
    }

    @Override
    public OptionalDouble linear(int v) {
      return OptionalDouble.empty();
    }
  }

  /** Returns its variables, rows and entries. */
  long size() {
    return (long) problem.variables() + rows.lines() + rows.index.length + cost.nonzeros();
  }

  /**
   * Returns the value nearest to 0 that a variable may take. One that has another is said to be in
   * use.
   */
  double rest(int v) {
    return bounds.nearestZero(v);
  }

  /** Draws one of a variable's rows, or returns −1 if it has none. */
  int anyRowOf(int v, RandomStream random) {
    return columns.length(v) == 0
        ? -1
        : columns.index[columns.first[v] + random.nextInt(columns.length(v))];
  }
}
