package org.neurosa;

import java.util.Arrays;

/**
 * An immutable sum of terms, each a coefficient times some factors. A factor is the number of a
 * variable, or {@link #not} of a binary one. Equal products may stand more than once.
 */
public final class Polynomial {
  public static final Polynomial ZERO = builder().build();

  private final double[] coefficients;
  private final int[] first;
  private final int[] factors;

  private Polynomial(double[] coefficients, int[] first, int[] factors) {
    this.coefficients = coefficients;
    this.first = first;
    this.factors = factors;
  }

  public static Builder builder() {
    return new Builder();
  }

  /** Returns the sum of some factors. */
  public static Polynomial sum(int... factors) {
    Builder sum = builder();
    for (int factor : factors) {
      sum.add(1, factor);
    }
    return sum.build();
  }

  /** Returns the factor {@code 1 − x} of a binary variable, or undoes that. It is negative. */
  public static int not(int factor) {
    return ~factor;
  }

  /** Returns the variable of a factor. */
  public static int variable(int factor) {
    return factor < 0 ? ~factor : factor;
  }

  public int terms() {
    return coefficients.length;
  }

  public double coefficient(int term) {
    return coefficients[term];
  }

  /** Returns the number of a term's factors, which is 0 for a constant. */
  public int degree(int term) {
    return first[term + 1] - first[term];
  }

  public int factor(int term, int position) {
    return factors[first[term] + position];
  }

  public int[] factors(int term) {
    return Arrays.copyOfRange(factors, first[term], first[term + 1]);
  }

  /** Returns the number of factors in all terms. */
  public int nonzeros() {
    return factors.length;
  }

  /** Returns {@code factor · (this − constant)}. */
  Polynomial times(int factor, double constant) {
    Builder product = builder();
    for (int t = 0; t < terms(); t++) {
      int[] longer = new int[degree(t) + 1];
      longer[0] = factor;
      System.arraycopy(factors, first[t], longer, 1, degree(t));
      product.add(coefficients[t], longer);
    }
    return (constant == 0 ? product : product.add(-constant, factor)).build();
  }

  /** Collects terms. */
  public static final class Builder {
    private double[] coefficients = new double[4];
    private int[] first = new int[5];
    private int[] factors = new int[4];
    private int terms;

    private Builder() {}

    /** Adds a product, or with no factors a constant. */
    public Builder add(double coefficient, int... product) {
      if (terms == coefficients.length) {
        coefficients = Arrays.copyOf(coefficients, 2 * terms);
        first = Arrays.copyOf(first, 2 * terms + 1);
      }
      int end = first[terms] + product.length;
      if (end > factors.length) {
        SizeLimits.checkModel(0, end);
        factors = Arrays.copyOf(factors, Math.max(end, 2 * factors.length));
      }
      System.arraycopy(product, 0, factors, first[terms], product.length);
      coefficients[terms++] = ProblemBuilder.checked(coefficient);
      first[terms] = end;
      return this;
    }

    /** Adds a product whose coefficient may have more digits than a double, as two terms. */
    public Builder addExact(long coefficient, int... product) {
      long low = coefficient > 1L << 53 || coefficient < -(1L << 53) ? coefficient & 0xffff : 0;
      add((double) (coefficient - low), product);
      return low == 0 ? this : add((double) low, product);
    }

    public Polynomial build() {
      return new Polynomial(
          Arrays.copyOf(coefficients, terms),
          Arrays.copyOf(first, terms + 1),
          Arrays.copyOf(factors, first[terms]));
    }
  }
}
