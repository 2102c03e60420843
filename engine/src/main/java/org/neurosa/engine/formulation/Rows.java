package org.neurosa.engine.formulation;

import java.math.BigDecimal;
import org.neurosa.Polynomial;
import org.neurosa.Row;
import org.neurosa.engine.terms.Sum;

/** Evaluates the rows of a model as they were read. */
public final class Rows {
  /** A row whose numbers are not all whole holds within this share of its largest number. */
  public static final double TOLERANCE = 1e-6;

  private static final double EXACT_IN_DOUBLES = 0x1p53;

  private Rows() {}

  /** Returns the product of a term's factors, without its coefficient. */
  static double product(Polynomial sum, int term, double[] values) {
    double product = 1;
    for (int i = 0; i < sum.degree(term); i++) {
      product *= factor(sum.factor(term, i), values);
    }
    return product;
  }

  private static double factor(int factor, double[] values) {
    return factor < 0 ? 1 - values[~factor] : values[factor];
  }

  static int[] factors(Polynomial sum, int term) {
    int[] factors = new int[sum.degree(term)];
    for (int i = 0; i < factors.length; i++) {
      factors[i] = sum.factor(term, i);
    }
    return factors;
  }

  static double load(Row row, double[] values) {
    var load = new Sum(0);
    for (int t = 0; t < row.sum().terms(); t++) {
      load.add(row.sum().coefficient(t) * product(row.sum(), t, values));
    }
    return load.value();
  }

  /** Returns by how much whole values may miss a row's bounds. */
  static double tolerance(Row row) {
    boolean whole = isWhole(row.lower()) && isWhole(row.upper());
    for (int t = 0; whole && t < row.sum().terms(); t++) {
      whole = isWhole(row.sum().coefficient(t));
    }
    return whole ? 0 : TOLERANCE * scale(row);
  }

  /** Returns how far a row is from holding, or 0 if it holds. */
  static double violation(Row row, double[] values) {
    Polynomial sum = row.sum();
    var load = new Sum(0);
    double size = 0;
    boolean whole = isWhole(row.lower()) && isWhole(row.upper());
    for (int t = 0; t < sum.terms(); t++) {
      double product = product(sum, t, values);
      load.add(sum.coefficient(t) * product);
      size += Math.abs(sum.coefficient(t) * product);
      whole &= isWhole(sum.coefficient(t)) && isWhole(product);
    }
    if (whole && size >= EXACT_IN_DOUBLES) {
      return exactViolation(row, values);
    }
    double amount = Math.max(row.lower() - load.value(), load.value() - row.upper());
    return amount <= 0 || (!whole && amount <= TOLERANCE * scale(row)) ? 0 : amount;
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
  static double scale(Row row) {
    double scale = Double.isFinite(row.lower()) ? Math.abs(row.lower()) : 0;
    scale = Math.max(scale, Double.isFinite(row.upper()) ? Math.abs(row.upper()) : 0);
    for (int t = 0; t < row.sum().terms(); t++) {
      scale = Math.max(scale, Math.abs(row.sum().coefficient(t)));
    }
    return scale;
  }

  /** Counts an infinite bound as whole. */
  public static boolean isWhole(double value) {
    return value == Math.rint(value);
  }
}
