package org.neurosa.engine.sampling;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.neurosa.Polynomial;
import org.neurosa.Problem;
import org.neurosa.Sense;
import org.neurosa.engine.annealer.RandomStream;
import org.neurosa.engine.annealer.Temperatures;
import org.neurosa.engine.kernel.KernelChoice;

/**
 * Any objective without constraints, as a sum of terms in doubles: products, or in a cut the edges
 * whose ends differ. A state has a word a variable.
 */
final class TermSpace implements Space {
  final Values values;
  private final boolean cut;
  private final double[] weights;
  private final int[][] factors;

  /** For each variable, the terms that hold it, and those in which no later one stands. */
  private final int[][] around;

  private final int[][] closing;
  private int terms;

  TermSpace(Problem problem, Values values) {
    this.values = values;
    cut = problem.kind().isGraph();
    Polynomial products = problem.products();
    weights = new double[problem.variables() + problem.terms() + products.terms()];
    factors = new int[weights.length][];
    double sign = problem.sense() == Sense.MAX ? -1 : 1;
    for (int v = 0; v < problem.variables(); v++) {
      add(sign * problem.linear(v), v);
    }
    for (int t = 0; t < problem.terms(); t++) {
      add(sign * problem.weight(t), problem.first(t), problem.second(t));
    }
    for (int t = 0; t < products.terms(); t++) {
      int term = t;
      add(
          sign * products.coefficient(t),
          IntStream.range(0, products.degree(t)).map(i -> products.factor(term, i)).toArray());
    }
    around = index(t -> variablesOf(t).distinct());
    closing = index(t -> variablesOf(t).max().stream());
  }

  private void add(double weight, int... product) {
    if (weight != 0 && product.length > 0) {
      weights[terms] = weight;
      factors[terms++] = product;
    }
  }

  private IntStream variablesOf(int term) {
    return Arrays.stream(factors[term]).map(Polynomial::variable);
  }

  private int[][] index(IntFunction<IntStream> owners) {
    int[] counts = new int[variables()];
    IntStream.range(0, terms).flatMap(owners).forEach(v -> counts[v]++);
    int[][] index = Arrays.stream(counts).mapToObj(int[]::new).toArray(int[][]::new);
    IntStream.range(0, terms).forEach(t -> owners.apply(t).forEach(v -> index[v][--counts[v]] = t));
    return index;
  }

  /** Returns the part of the cost that a variable has a say in. */
  double costAround(int variable, double[] point) {
    return sum(around[variable], point);
  }

  /**
   * Returns the part of the cost that this variable and the earlier ones decide, and those alone do
   * not.
   */
  double costClosedBy(int variable, double[] point) {
    return sum(closing[variable], point);
  }

  /** Returns the cost, without its constants. */
  double cost(double[] point) {
    double cost = 0;
    for (int v = 0; v < point.length; v++) {
      cost += costClosedBy(v, point);
    }
    return cost;
  }

  private double sum(int[] some, double[] point) {
    double sum = 0;
    for (int t : some) {
      int[] product = factors[t];
      double term = weights[t];
      if (cut) {
        term = point[product[0]] == point[product[1]] ? 0 : term;
      } else {
        for (int factor : product) {
          term *= factor < 0 ? 1 - point[~factor] : point[factor];
        }
      }
      sum += term;
    }
    return sum;
  }

  /** Returns by how much rounding may part two costs that are equal. */
  double rounding() {
    return 4 * Math.ulp(Arrays.stream(weights).map(Math::abs).sum());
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
      int[] names = Population.shuffled(values.count(0), random);
      Arrays.setAll(state, v -> names[state[v]]);
    }
  }

  @Override
  public double sweepCost() {
    return 1
        + 25.0 * variables()
        + 3.0
            * Arrays.stream(factors, 0, terms)
                .mapToDouble(product -> (double) product.length * product.length)
                .sum();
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
    double weakest = Arrays.stream(weights, 0, terms).map(Math::abs).min().orElse(1);
    return new Temperatures(
        Math.max(weakest, Arrays.stream(costs).max().orElse(0) / 2), weakest / 8);
  }

  @Override
  public Walk walk(int lanes, boolean randomOrder, KernelChoice kernels) {
    return new TermWalk(this, randomOrder);
  }
}
