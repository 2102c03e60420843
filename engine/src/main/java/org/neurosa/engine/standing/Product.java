package org.neurosa.engine.standing;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.neurosa.Polynomial;
import org.neurosa.engine.formulation.Rows;

/** A term of a row, or of the objective. Its factors are those of a {@link Polynomial}. */
final class Product {
  final double coefficient;
  final int[] factors;

  /** Null for a product of the first problem's objective. */
  final @Nullable StandingRow row;

  /** Whether its coefficient and its variables are all whole. */
  boolean whole = true;

  Product(double coefficient, int[] factors, @Nullable StandingRow row) {
    this.coefficient = coefficient;
    this.factors = factors;
    this.row = row;
  }

  /** Returns the product of its factors, without the coefficient. */
  double of(double[] values) {
    return Rows.product(factors, values);
  }

  IntStream variables() {
    return Arrays.stream(factors).map(Polynomial::variable);
  }

  int[] renumbered(int[] numbers) {
    return Arrays.stream(factors)
        .map(factor -> factor < 0 ? ~numbers[~factor] : numbers[factor])
        .toArray();
  }
}
