package org.neurosa.engine.sampling;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.neurosa.Problem;
import org.neurosa.engine.annealer.RandomStream;
import org.neurosa.engine.ising.IsingModel;

/** Lists all states of a small problem, and draws from them exactly. */
final class Enumeration {
  private static final double MOST_LOG_STATES = StrictMath.log((1 << 20) + 0.5);

  /** So many terms take about a second for all states. */
  private static final double MOST_LOG_WORK = StrictMath.log(1 << 29);

  private final TermSpace space;

  /**
   * The weights of the states up to each, in the order of counting, where the best one weighs 1.
   */
  private final double[] running;

  private final double logZ;
  private int listed;

  /**
   * With an infinite beta, only the optima have weight. The same costs as spins are quicker to
   * list.
   */
  Enumeration(TermSpace space, @Nullable IsingModel spins, double beta) {
    this.space = space;
    running =
        new double
            [IntStream.range(0, space.variables())
                .map(space.values::count)
                .reduce(1, (a, b) -> a * b)];
    if (spins == null) {
      list(0, new double[space.variables()], 0);
    } else {
      double[][] couplings = new double[spins.neurons()][spins.neurons()];
      spins.forEachPair((p, q, coupling) -> couplings[p][q] = coupling);
      double[][] fields = new double[spins.neurons() + 1][spins.neurons()];
      fields[0] = spins.field;
      list(0, couplings, fields, 0);
    }
    double origin = running[0];
    double lowest = Arrays.stream(running).min().orElseThrow();
    double tie = space.rounding();
    double total = 0;
    for (int i = 0; i < running.length; i++) {
      double excess = running[i] - lowest;
      total += excess <= tie ? 1 : beta * excess > 50 ? 0 : StrictMath.exp(-beta * excess);
      running[i] = total;
    }
    logZ = StrictMath.log(total) - beta * (lowest - origin);
  }

  static boolean covers(Problem problem, Values values) {
    double terms = 1.0 + problem.terms() + problem.products().terms();
    double logStates = values.logStates();
    return problem.variables() <= 1000
        && logStates <= MOST_LOG_STATES
        && logStates + StrictMath.log(terms) <= MOST_LOG_WORK;
  }

  private void list(int variable, double[] point, double cost) {
    if (variable == point.length) {
      running[listed++] = cost;
      return;
    }
    for (int number = 0; number < space.values.count(variable); number++) {
      point[variable] = space.values.value(variable, number);
      list(variable + 1, point, cost + space.costClosedBy(variable, point));
    }
  }

  /** {@code fields[p]} has what the neurons before {@code p} put on the others. */
  private void list(int p, double[][] couplings, double[][] fields, double cost) {
    if (p == couplings.length) {
      running[listed++] = cost;
      return;
    }
    for (int spin = -1; spin <= 1; spin += 2) {
      for (int q = p + 1; q < couplings.length; q++) {
        fields[p + 1][q] = fields[p][q] + spin * couplings[p][q];
      }
      list(p + 1, couplings, fields, cost + spin * fields[p][p]);
    }
  }

  /** Returns {@code ln Z}, where the state that is all 0 costs nothing. */
  double logZ() {
    return logZ;
  }

  int[] draw(RandomStream random) {
    double mark = random.nextDouble() * running[running.length - 1];
    int low = 0;
    for (int high = running.length - 1; low < high; ) {
      int middle = (low + high) >>> 1;
      if (running[middle] > mark) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    int[] state = new int[space.variables()];
    for (int v = state.length - 1; v >= 0; v--) {
      state[v] = low % space.values.count(v);
      low /= space.values.count(v);
    }
    return state;
  }
}
