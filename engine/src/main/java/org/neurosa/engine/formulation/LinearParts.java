package org.neurosa.engine.formulation;

import java.util.Arrays;
import java.util.BitSet;
import org.neurosa.Polynomial;
import org.neurosa.Problem;
import org.neurosa.Row;
import org.neurosa.Sense;
import org.neurosa.engine.terms.Sparse;

/**
 * The linear part of a model's rows and objective, with equal variables merged and no negations.
 */
final class LinearParts {
  final Problem problem;
  final Sparse rows;
  final Sparse columns;

  /** Each row's constant, with that of its negations. */
  final double[] constant;

  /** Each variable's linear coefficient in the cost. */
  final double[] cost;

  /** The rows that have a product of variables. */
  final BitSet nonlinearRows = new BitSet();

  /** The variables that are in a product, in a row or in the objective. */
  final BitSet inProducts = new BitSet();

  LinearParts(Problem problem) {
    this.problem = problem;
    int count = problem.rows().size();
    constant = new double[count];
    var lines = new Sparse.Builder(problem.variables());
    for (int r = 0; r < count; r++) {
      Polynomial sum = problem.rows().get(r).sum();
      for (int t = 0; t < sum.terms(); t++) {
        if (sum.degree(t) > 1) {
          nonlinearRows.set(r);
          noteProduct(sum, t);
        } else if (sum.degree(t) == 1 && sum.factor(t, 0) >= 0) {
          lines.add(sum.factor(t, 0), sum.coefficient(t));
        } else {
          constant[r] += sum.coefficient(t);
          if (sum.degree(t) == 1) {
            lines.add(Polynomial.not(sum.factor(t, 0)), -sum.coefficient(t));
          }
        }
      }
      lines.endLine();
    }
    rows = lines.build();
    columns = rows.transposed(problem.variables());
    double sign = problem.sense() == Sense.MAX ? -1 : 1;
    cost = new double[problem.variables()];
    Arrays.setAll(cost, v -> sign * problem.linear(v));
    for (int t = 0; t < problem.terms(); t++) {
      inProducts.set(problem.first(t));
      inProducts.set(problem.second(t));
    }
    for (int t = 0; t < problem.products().terms(); t++) {
      noteProduct(problem.products(), t);
    }
  }

  private void noteProduct(Polynomial sum, int term) {
    for (int i = 0; i < sum.degree(term); i++) {
      inProducts.set(Polynomial.variable(sum.factor(term, i)));
    }
  }

  Row row(int r) {
    return problem.rows().get(r);
  }
}
