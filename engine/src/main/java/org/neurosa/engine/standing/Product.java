package org.neurosa.engine.standing;

import org.jspecify.annotations.Nullable;

/** A term of a row, or of the objective. Its factors are those of a {@link Polynomial}. */
final class Product {
  final double coefficient;
  final int[] factors;

  /**
   * The row or soft clause that it belongs to, or null for a product of the first problem's
   * objective.
   */
  final @Nullable StandingRow row;

  Product(double coefficient, int[] factors, @Nullable StandingRow row) {
    this.coefficient = coefficient;
    this.factors = factors;
    this.row = row;
  }

  /** Returns the row to whose load it adds, or null if it adds to the objective. */
  @Nullable StandingRow constraint() {
    return row == null || row.soft ? null : row;
  }

  /** Returns the product of its factors, without the coefficient. */
  double of(int[] values) {
    double product = 1;
    for (int factor : factors) {
      product *= factor < 0 ? 1 - values[~factor] : values[factor];
    }
    return product;
  }
}
