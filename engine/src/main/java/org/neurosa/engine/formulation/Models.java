package org.neurosa.engine.formulation;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.neurosa.Domain;
import org.neurosa.Polynomial;
import org.neurosa.Problem;
import org.neurosa.ProblemBuilder;
import org.neurosa.Row;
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

  /**
   * Returns the binary factors that every term of a row has, so that the row holds while one of
   * them is 0, as an indicator row does.
   */
  public static int[] switches(Problem problem, Row row) {
    Polynomial sum = row.sum();
    if (row.lower() > 0 || row.upper() < 0 || isLinear(sum)) {
      return new int[0];
    }
    return Arrays.stream(sum.factors(0))
        .distinct()
        .filter(f -> problem.domain(Polynomial.variable(f)).equals(Domain.BINARY))
        .filter(
            f ->
                IntStream.range(1, sum.terms())
                    .allMatch(t -> Arrays.stream(sum.factors(t)).anyMatch(g -> g == f)))
        .toArray();
  }

  /** Returns a sum with some factors taken out of its terms. */
  public static Polynomial without(Polynomial sum, int[] factors) {
    Polynomial.Builder rest = Polynomial.builder();
    forEachTerm(
        sum,
        1,
        (weight, product) ->
            rest.add(
                weight,
                Arrays.stream(product)
                    .filter(f -> Arrays.stream(factors).noneMatch(out -> out == f))
                    .toArray()));
    return rest.build();
  }

  public static boolean isLinear(Polynomial sum) {
    for (int t = 0; t < sum.terms(); t++) {
      if (sum.degree(t) > 1) {
        return false;
      }
    }
    return true;
  }

  public static boolean isLinear(Problem model) {
    return model.terms() == 0
        && isLinear(model.products())
        && model.rows().stream().allMatch(row -> isLinear(row.sum()));
  }
}
