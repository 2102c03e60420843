package org.neurosa.engine.standing;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.neurosa.Polynomial;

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
    double product = 1;
    for (int factor : factors) {
      product *= factor < 0 ? 1 - values[~factor] : values[factor];
    }
    return product;
  }

  IntStream variables() {
    return Arrays.stream(factors).map(Polynomial::variable);
  }

  int[] renumbered(IntUnaryOperator numberOf) {
    int[] numbered = new int[factors.length];
    for (int i = 0; i < factors.length; i++) {
      numbered[i] =
          factors[i] < 0 ? ~numberOf.applyAsInt(~factors[i]) : numberOf.applyAsInt(factors[i]);
    }
    return numbered;
  }
}
