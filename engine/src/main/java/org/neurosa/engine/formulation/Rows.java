package org.neurosa.engine.formulation;

import static org.neurosa.engine.terms.Tolerance.isWhole;

import java.math.BigDecimal;
import org.neurosa.OrderedSet;
import org.neurosa.Polynomial;
import org.neurosa.Problem;
import org.neurosa.Row;
import org.neurosa.engine.terms.Sum;
import org.neurosa.engine.terms.Tolerance;

/** Evaluates the rows of a model as they were read. */
public final class Rows {

  private static final double EXACT_IN_DOUBLES = 0x1p53;

  private Rows() {}

  /** Returns the product of a term's factors, without its coefficient. */
  public static double product(Polynomial sum, int term, double[] values) {
    double product = 1;
    for (int i = 0; i < sum.degree(term); i++) {
      product *= factor(sum.factor(term, i), values);
    }
    return product;
  }

  /** Returns the product of some {@linkplain Polynomial factors}. */
  public static double product(int[] factors, double[] values) {
    double product = 1;
    for (int factor : factors) {
      product *= factor(factor, values);
    }
    return product;
  }

  static double factor(int factor, double[] values) {
    return factor < 0 ? 1 - values[~factor] : values[factor];
  }

  public static double load(Row row, double[] values) {
    var load = new Sum(0);
    for (int t = 0; t < row.sum().terms(); t++) {
      load.add(row.sum().coefficient(t) * product(row.sum(), t, values));
    }
    return load.value();
  }

  /** Returns by how much a row may miss its bounds where the sizes of its terms add up to this. */
  public static double tolerance(Problem problem, Row row, double size) {
    Polynomial sum = row.sum();
    boolean whole = isWhole(row.lower()) && isWhole(row.upper());
    for (int t = 0; whole && t < sum.terms(); t++) {
      whole = isWhole(sum.coefficient(t));
      for (int i = 0; i < sum.degree(t); i++) {
        whole &= problem.domain(Polynomial.variable(sum.factor(t, i))).isWhole();
      }
    }
    return Tolerance.of(whole, largest(row), size);
  }

  /** Returns how far a row is from holding, or 0 if it holds. */
  public static double violation(Problem problem, Row row, double[] values) {
    Polynomial sum = row.sum();
    var load = new Sum(0);
    double size = 0;
    for (int t = 0; t < sum.terms(); t++) {
      double term = sum.coefficient(t) * product(sum, t, values);
      load.add(term);
      size += Math.abs(term);
    }
    double amount =
        size >= EXACT_IN_DOUBLES
            ? exactViolation(row, values)
            : Math.max(row.lower() - load.value(), load.value() - row.upper());
    return amount <= 0 || amount <= tolerance(problem, row, size) ? 0 : amount;
  }

  /** Returns the sum of the sizes of a set's values, apart from those that may differ from 0. */
  static double violation(OrderedSet set, double[] values) {
    double total = 0;
    double allowed = 0;
    double previous = 0;
    for (int v : set.variables()) {
      double size = Tolerance.isWithin(values[v], 0, 0) ? 0 : Math.abs(values[v]);
      total += size;
      allowed = Math.max(allowed, set.type() == 1 ? size : previous + size);
      previous = size;
    }
    return total - allowed;
  }

  private static double exactViolation(Row row, double[] values) {
    Polynomial sum = row.sum();
    BigDecimal load = BigDecimal.ZERO;
    for (int t = 0; t < sum.terms(); t++) {
      var term = new BigDecimal(sum.coefficient(t));
      for (int i = 0; i < sum.degree(t); i++) {
        term = term.multiply(new BigDecimal(factor(sum.factor(t, i), values)));
      }
      load = load.add(term);
    }
    double below =
        Double.isFinite(row.lower()) ? new BigDecimal(row.lower()).subtract(load).doubleValue() : 0;
    double above =
        Double.isFinite(row.upper()) ? load.subtract(new BigDecimal(row.upper())).doubleValue() : 0;
    return Math.max(0, Math.max(below, above));
  }

  /** Returns the size of a row's largest number. */
  private static double largest(Row row) {
    double scale = Double.isFinite(row.lower()) ? Math.abs(row.lower()) : 0;
    scale = Math.max(scale, Double.isFinite(row.upper()) ? Math.abs(row.upper()) : 0);
    for (int t = 0; t < row.sum().terms(); t++) {
      scale = Math.max(scale, Math.abs(row.sum().coefficient(t)));
    }
    return scale;
  }
}
