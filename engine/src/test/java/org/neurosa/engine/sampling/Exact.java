package org.neurosa.engine.sampling;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleSupplier;
import org.neurosa.Domain;
import org.neurosa.Problem;
import org.neurosa.ProblemKind;
import org.neurosa.Sense;
import org.neurosa.Solution;

/** A problem's Boltzmann distribution, by brute force over its public objective. */
record Exact(Problem problem, Map<List<Double>, Double> chances, double logZ) {
  static Exact of(Problem problem, double beta) {
    var weights = new HashMap<List<Double>, Double>();
    list(problem, problem.sense() == Sense.MAX ? beta : -beta, new ArrayList<>(), weights);
    double z = weights.values().stream().mapToDouble(weight -> weight).sum();
    weights.replaceAll((state, weight) -> weight / z);
    return new Exact(problem, weights, Math.log(z));
  }

  private static void list(
      Problem problem, double factor, List<Double> start, Map<List<Double>, Double> weights) {
    if (start.size() == problem.variables()) {
      double objective = problem.objective(start.stream().mapToDouble(value -> value).toArray());
      weights.put(start, Math.exp(factor * objective));
      return;
    }
    Domain domain = problem.domain(start.size());
    for (double value = domain.lower(); value <= domain.upper(); value++) {
      if (domain.contains(value)) {
        var longer = new ArrayList<>(start);
        longer.add(value);
        list(problem, factor, longer, weights);
      }
    }
  }

  /**
   * Returns the reads' total variation distance, over what independent reads would have on average.
   */
  double excessDistance(List<Solution> reads) {
    var seen = new HashMap<List<Double>, Double>();
    for (Solution read : reads) {
      List<Double> values =
          read.values().isEmpty()
              ? Arrays.stream(problem.values(read.assignment())).boxed().toList()
              : read.values();
      seen.merge(values, 1.0 / reads.size(), Double::sum);
    }
    double distance = 0;
    double usual = 0;
    for (var state : chances.entrySet()) {
      double p = state.getValue();
      distance += Math.abs(p - seen.getOrDefault(state.getKey(), 0.0));
      usual += Math.min(2 * p, Math.sqrt(2 / Math.PI * p * (1 - p) / reads.size()));
    }
    return distance / usual;
  }

  /** Makes an Ising model or a QUBO in which each pair is coupled with some chance. */
  static Problem glass(
      ProblemKind kind, int size, double density, Random random, DoubleSupplier weights) {
    var builder = Problem.builder(kind).variables(size);
    for (int u = 0; u < size; u++) {
      builder.linear(u, weights.getAsDouble());
      for (int v = 0; v < u; v++) {
        builder.term(u, v, random.nextDouble() < density ? weights.getAsDouble() : 0);
      }
    }
    return builder.build();
  }

  /** Returns {@code ln Z} of the ferromagnet on a square torus, from Kaufman's formula of 1949. */
  static double torusLogZ(int side, double beta) {
    double[] products = {1, 1, 1, 1};
    for (int l = 0; l < 2 * side; l++) {
      double cosh = Math.cosh(2 * beta) / Math.tanh(2 * beta) - Math.cos(Math.PI * l / side);
      double gamma =
          l == 0
              ? 2 * beta + Math.log(Math.tanh(beta))
              : Math.log(cosh + Math.sqrt(cosh * cosh - 1));
      products[l % 2] *= 2 * Math.cosh(side * gamma / 2);
      products[2 + l % 2] *= 2 * Math.sinh(side * gamma / 2);
    }
    return side * side / 2.0 * Math.log(2 * Math.sinh(2 * beta))
        + Math.log(Arrays.stream(products).sum() / 2);
  }
}
