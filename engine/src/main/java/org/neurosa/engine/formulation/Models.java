package org.neurosa.engine.formulation;

import org.neurosa.Polynomial;
import org.neurosa.Problem;
import org.neurosa.ProblemBuilder;
import org.neurosa.Sense;

/** Reads a model's objective term by term, whichever of its three parts a term stands in. */
public final class Models {
  private Models() {}

  /** Receives a weight and its {@linkplain Polynomial factors}. */
  public interface TermVisitor {
    void accept(double weight, int... product);
  }

  /** Lists the terms of the cost, which is the objective, negated where that is maximised. */
  public static void forEachCost(Problem problem, TermVisitor visitor) {
    double sign = problem.sense() == Sense.MAX ? -1 : 1;
    visitor.accept(sign * problem.offset());
    for (int v = 0; v < problem.variables(); v++) {
      if (problem.linear(v) != 0) {
        visitor.accept(sign * problem.linear(v), v);
      }
    }
    for (int t = 0; t < problem.terms(); t++) {
      visitor.accept(sign * problem.weight(t), problem.first(t), problem.second(t));
    }
    forEachTerm(problem.products(), sign, visitor);
  }

  public static void forEachTerm(Polynomial sum, double factor, TermVisitor visitor) {
    for (int t = 0; t < sum.terms(); t++) {
      visitor.accept(factor * sum.coefficient(t), sum.factors(t));
    }
  }

  /**
   * Copies a model's domains, cost and rows into a builder that has its variables, and minimises.
   */
  public static void copy(Problem problem, ProblemBuilder builder) {
    for (int v = 0; v < problem.variables(); v++) {
      builder.domain(v, problem.domain(v));
    }
    forEachCost(problem, builder::product);
    problem.rows().forEach(builder::row);
  }
}
