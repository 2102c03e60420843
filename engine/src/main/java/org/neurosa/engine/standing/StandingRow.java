package org.neurosa.engine.standing;

import java.util.LinkedHashSet;
import java.util.Set;
import org.neurosa.engine.terms.ExactSum;
import org.neurosa.engine.terms.Tolerance;

/** A row whose terms and bounds may change, with the running sums of the answer that follows it. */
final class StandingRow {
  /** What it means to miss the bounds. */
  enum Kind {
    HARD,
    /** Costs the weight for each unit by which it is missed. */
    SOFT,
    /** Its terms are literals, and it adds the weight to the objective while none is true. */
    SOFT_CLAUSE
  }

  /** Empty for a soft clause of the first problem. */
  final String name;

  final Set<Product> products = new LinkedHashSet<>();
  Kind kind;
  double lower;
  double upper;
  double weight;

  final ExactSum load = new ExactSum();

  /** The sum of the terms' absolute values. */
  final ExactSum size = new ExactSum();

  /** By how much the answer misses the bounds, or 0 if the row holds. */
  double excess;

  /** The excess under which the row stands among the broken ones, and its place among equals. */
  double listedExcess;

  long serial;

  /**
   * The size of its largest coefficient, and how many terms have it; none if it is yet to be found.
   */
  private double largest;

  private int timesLargest;

  /** The last trial that reached the row, and whether it was broken before that trial. */
  long trial = -1;

  boolean wasBroken;

  /** How many terms may have a value that is not whole. */
  int fractions;

  StandingRow(String name, Kind kind, double lower, double upper, double weight) {
    this.name = name;
    this.kind = kind;
    this.lower = lower;
    this.upper = upper;
    this.weight = weight;
  }

  static StandingRow softClause(String name, double weight) {
    return new StandingRow(name, Kind.SOFT_CLAUSE, 1, Double.POSITIVE_INFINITY, weight);
  }

  boolean isBroken() {
    return kind == Kind.HARD && excess > 0;
  }

  boolean isEquation() {
    return kind == Kind.HARD && lower == upper;
  }

  /** Returns whether it is {@code literal · (sum − bound)}, as an indicator row is held. */
  boolean isIndicator() {
    Product first = products.isEmpty() ? null : products.iterator().next();
    return first != null
        && first.factors.length > 1
        && (lower == 0 || upper == 0)
        && products.stream()
            .allMatch(term -> term.factors.length > 0 && term.factors[0] == first.factors[0]);
  }

  double excessOfLoad() {
    double amount =
        Math.max(
            Double.isFinite(lower) ? -load.minus(lower) : 0,
            Double.isFinite(upper) ? load.minus(upper) : 0);
    if (amount <= 0) {
      return 0;
    }
    boolean whole = fractions == 0 && Tolerance.isWhole(lower) && Tolerance.isWhole(upper);
    boolean within =
        amount <= Tolerance.of(whole, 0, size.value())
            || (amount <= Tolerance.ABSOLUTE
                && amount <= Tolerance.of(whole, largestNumber(), size.value()));
    return within ? 0 : amount;
  }

  private double largestNumber() {
    if (timesLargest == 0) {
      largest = 0;
      products.forEach(this::count);
    }
    return Math.max(
        largest,
        Math.max(
            Double.isFinite(lower) ? Math.abs(lower) : 0,
            Double.isFinite(upper) ? Math.abs(upper) : 0));
  }

  private void count(Product term) {
    double own = Math.abs(term.coefficient);
    timesLargest = own > largest ? 1 : own == largest ? timesLargest + 1 : timesLargest;
    largest = Math.max(largest, own);
  }

  void add(Product term) {
    products.add(term);
    if (timesLargest > 0) {
      count(term);
    }
  }

  void remove(Product term) {
    products.remove(term);
    fractions -= term.whole ? 0 : 1;
    timesLargest -= timesLargest > 0 && Math.abs(term.coefficient) == largest ? 1 : 0;
  }
}
