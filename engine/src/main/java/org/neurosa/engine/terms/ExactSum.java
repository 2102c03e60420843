package org.neurosa.engine.terms;

import java.util.Arrays;

/**
 * A sum with no rounding, so that taking a value away leaves no trace of it (Shewchuk's
 * expansions).
 */
public final class ExactSum {
  /** Parts that share no bit, the smallest first. */
  private double[] parts = new double[4];

  private int size;

  public void add(double value) {
    if (value == 0) {
      return;
    }
    double carry = value;
    int kept = 0;
    for (int i = 0; i < size; i++) {
      double sum = carry + parts[i];
      double taken = sum - carry;
      double error = (carry - (sum - taken)) + (parts[i] - taken);
      if (error != 0) {
        parts[kept++] = error;
      }
      carry = sum;
    }
    if (kept == parts.length) {
      parts = Arrays.copyOf(parts, 2 * kept);
    }
    parts[kept] = carry;
    size = carry == 0 ? kept : kept + 1;
  }

  public void add(ExactSum other) {
    for (int i = 0; i < other.size; i++) {
      add(other.parts[i]);
    }
  }

  /**
   * Exact for a whole {@code b}. A fraction of up to 2 is rounded, but alike when it is added and
   * taken away.
   */
  public void addProduct(double a, double b) {
    double product = a * b;
    add(product);
    if (Math.abs(b) > 2) {
      add(Math.fma(a, b, -product));
    }
  }

  /** Returns the sum to within its last bit. It is 0 only if the sum is. */
  public double value() {
    var sum = new Sum(0);
    for (int i = 0; i < size; i++) {
      sum.add(parts[i]);
    }
    return sum.value();
  }

  /** Returns the sum less a finite {@code bound}, rounded only afterwards. */
  public double minus(double bound) {
    add(-bound);
    double difference = value();
    add(bound);
    return difference;
  }

  public void clear() {
    size = 0;
  }
}
