package org.neurosa;

/** What is known of a problem and its answer. */
public enum Status {
  /** The answer is feasible, and proven to be the best. */
  OPTIMAL,
  /** The answer is feasible. A better one may exist. */
  FEASIBLE,
  /** It is proven that no answer is feasible. */
  INFEASIBLE,
  /** The answer is feasible, and it is proven that there are better ones without end. */
  UNBOUNDED,
  /** There is no feasible answer so far, and no proof that there is none. */
  UNKNOWN;

  /** Returns whether the answer keeps every constraint. */
  public boolean isFeasible() {
    return this != INFEASIBLE && this != UNKNOWN;
  }

  /** Returns whether more search cannot change this status. */
  public boolean isProven() {
    return this != FEASIBLE && this != UNKNOWN;
  }

  /** Returns the status of an answer of which nothing is proven. */
  static Status unproven(boolean feasible) {
    return feasible ? FEASIBLE : UNKNOWN;
  }
}
