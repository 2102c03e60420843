package org.neurosa.engine.sampling;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.neurosa.Polynomial;
import org.neurosa.Problem;
import org.neurosa.engine.annealer.RandomStream;
import org.neurosa.engine.annealer.Temperatures;
import org.neurosa.engine.formulation.Models;
import org.neurosa.engine.formulation.Rows;
import org.neurosa.engine.kernel.KernelChoice;
import org.neurosa.engine.terms.Sum;

/**
 * Any objective without constraints, as a sum of terms in doubles: products, or in a cut the edges
 * whose ends differ. A state has a word a variable.
 */
final class TermSpace implements Space {
  final Values values;
  private final boolean cut;

  /** The cost without its constant, which would only take digits away. */
  private final Polynomial terms;

  /** For each variable, the terms that hold it. */
  private final int[][] around;

  TermSpace(Problem problem, Values values) {
    this.values = values;
    cut = problem.kind().isGraph();
    Polynomial.Builder cost = Polynomial.builder();
    Models.forEachCost(
        problem,
        (weight, product) -> {
          if (weight != 0 && product.length > 0) {
            cost.add(weight, product);
          }
        });
    terms = cost.build();
    int[] counts = new int[variables()];
    eachTerm().flatMap(this::variablesOf).forEach(v -> counts[v]++);
    around = Arrays.stream(counts).mapToObj(int[]::new).toArray(int[][]::new);
    eachTerm().forEach(t -> variablesOf(t).forEach(v -> around[v][--counts[v]] = t));
  }

  private IntStream eachTerm() {
    return IntStream.range(0, terms.terms());
  }

  private DoubleStream sizes() {
    return eachTerm().mapToDouble(t -> Math.abs(terms.coefficient(t)));
  }

  private IntStream variablesOf(int term) {
    return Arrays.stream(terms.factors(term)).map(Polynomial::variable).distinct();
  }

  /** Returns the part of the cost that a variable has a say in. */
  double costAround(int variable, double[] point) {
    double sum = 0;
    for (int t : around[variable]) {
      sum += term(t, point);
    }
    return sum;
  }

  double cost(double[] point) {
    var sum = new Sum(0);
    for (int t = 0; t < terms.terms(); t++) {
      sum.add(term(t, point));
    }
    return sum.value();
  }

  private double term(int t, double[] point) {
    if (cut) {
      return point[terms.factor(t, 0)] == point[terms.factor(t, 1)] ? 0 : terms.coefficient(t);
    }
    return terms.coefficient(t) * Rows.product(terms, t, point);
  }

  /** Returns by how much rounding may part two costs that are equal. */
  double rounding() {
    return 4 * Math.ulp(sizes().sum());
  }

  double[] point(int[] state) {
    double[] point = new double[state.length];
    Arrays.setAll(point, v -> values.value(v, state[v]));
    return point;
  }

  @Override
  public int variables() {
    return values.variables();
  }

  @Override
  public int words() {
    return variables();
  }

  @Override
  public int[] pack(int[] numbers) {
    return numbers;
  }

  @Override
  public int number(int[] state, int variable) {
    return state[variable];
  }

  @Override
  public int[] randomState(RandomStream random) {
    int[] state = new int[variables()];
    Arrays.setAll(state, v -> random.nextInt(values.count(v)));
    return state;
  }

  /** Renames the groups of a cut. */
  @Override
  public void reflect(int[] state, RandomStream random) {
    if (cut && state.length > 0 && values.count(0) <= state.length) {
      int[] names = random.permutation(values.count(0));
      Arrays.setAll(state, v -> names[state[v]]);
    }
  }

  @Override
  public double sweepCost() {
    return 1
        + 25.0 * variables()
        + 3.0 * eachTerm().mapToDouble(t -> (double) terms.degree(t) * terms.degree(t)).sum();
  }

  /** Takes the ends from what single moves cost in a random state. */
  @Override
  public Temperatures temperatures() {
    int[] state = randomState(new RandomStream(0));
    double[] point = point(state);
    double[] costs = new double[point.length];
    for (int v = 0; v < costs.length; v++) {
      double before = costAround(v, point);
      point[v] = values.value(v, state[v] == 0 ? values.count(v) - 1 : state[v] - 1);
      costs[v] = Math.abs(costAround(v, point) - before);
    }
    double weakest = sizes().min().orElse(1);
    return new Temperatures(
        Math.max(weakest, Arrays.stream(costs).max().orElse(0) / 2), weakest / 8);
  }

  @Override
  public Chains chains(int lanes, boolean randomOrder, KernelChoice kernels) {
    return new TermChains(this, randomOrder);
  }
}
