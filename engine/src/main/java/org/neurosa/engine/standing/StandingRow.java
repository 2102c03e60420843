package org.neurosa.engine.standing;

import java.util.LinkedHashSet;
import java.util.Set;
import java.util.stream.DoubleStream;
import org.neurosa.engine.formulation.Rows;
import org.neurosa.engine.terms.ExactSum;
import org.neurosa.engine.terms.Tolerance;

/** A row whose terms may go. A soft one is only a name for some products of the objective. */
final class StandingRow {
  final String name;
  final double lower;
  final double upper;
  final boolean soft;
  final Set<Product> products = new LinkedHashSet<>();

  /** What the answer that follows the problem adds up to, and how far that is from holding. */
  final ExactSum load = new ExactSum();

  double violation;

  private int fractions;
  private double scale = Double.NaN;

  StandingRow(String name, double lower, double upper, boolean soft) {
    this.name = name;
    this.lower = lower;
    this.upper = upper;
    this.soft = soft;
    fractions = Tolerance.isWhole(lower) && Tolerance.isWhole(upper) ? 0 : 1;
  }

  void add(double coefficient, int... factors) {
    products.add(new Product(coefficient, factors, this));
    fractions += Tolerance.isWhole(coefficient) ? 0 : 1;
  }

  void remove(Product product) {
    products.remove(product);
    fractions -= Tolerance.isWhole(product.coefficient) ? 0 : 1;
    scale = Math.abs(product.coefficient) == scale ? Double.NaN : scale;
  }

  /** Judges the load as {@link Rows} judges a row. */
  double violationOfLoad() {
    double amount =
        Math.max(
            Double.isFinite(lower) ? -load.minus(lower) : 0,
            Double.isFinite(upper) ? load.minus(upper) : 0);
    return amount <= 0
            || (fractions > 0 && amount <= Tolerance.of(false, scale(), Math.abs(load.value())))
        ? 0
        : amount;
  }

  private double scale() {
    if (Double.isNaN(scale)) {
      scale =
          DoubleStream.concat(
                  DoubleStream.of(lower, upper),
                  products.stream().mapToDouble(product -> product.coefficient))
              .filter(Double::isFinite)
              .map(Math::abs)
              .max()
              .orElse(0);
    }
    return scale;
  }
}
