package org.neurosa.engine.exact;

import java.util.BitSet;
import java.util.stream.IntStream;
import org.neurosa.Polynomial;
import org.neurosa.Problem;
import org.neurosa.Row;
import org.neurosa.engine.annealer.RandomStream;
import org.neurosa.engine.formulation.Bounds;
import org.neurosa.engine.formulation.Models;
import org.neurosa.engine.formulation.Pins;
import org.neurosa.engine.terms.Sparse;

/**
 * Which variables of a model stand in which rows and terms. All that cuts regions from it shares
 * this. The arrays are open for speed.
 */
final class Incidence {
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

  /** Returns its variables, rows and entries. */
  long size() {
    return (long) problem.variables() + rows.lines() + rows.index.length + cost.nonzeros();
  }

  /**
   * Returns the value nearest to 0 that a variable may take. One that has another is said to be in
   * use.
   */
  double rest(int v) {
    return Math.max(bounds.lower[v], Math.min(bounds.upper[v], 0));
  }

  /** Draws one of a variable's rows, or returns −1 if it has none. */
  int anyRowOf(int v, RandomStream random) {
    return columns.length(v) == 0
        ? -1
        : columns.index[columns.first[v] + random.nextInt(columns.length(v))];
  }
}
