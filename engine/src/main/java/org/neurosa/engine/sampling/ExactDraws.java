package org.neurosa.engine.sampling;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.neurosa.Problem;
import org.neurosa.engine.annealer.RandomStream;
import org.neurosa.engine.ising.IsingModel;
import org.neurosa.engine.ising.Spectrum;
import org.neurosa.engine.terms.Odometer;

/** Weighs all states of a small problem, and draws from them exactly. */
final class ExactDraws {
  private static final double MOST_LOG_STATES = StrictMath.log((1 << 20) + 0.5);

  /** So many terms take a second or two for all states. */
  private static final double MOST_LOG_WORK = StrictMath.log(1 << 28);

  private final TermSpace space;

  /**
   * The weights of the states up to each, in the order of counting, where the best one weighs 1.
   */
  private final double[] running;

  private final double logZ;

  /**
   * With an infinite beta, only the optima have weight. {@code spins}, if given, is the same
   * problem as an Ising model, whose states are listed faster.
   */
  ExactDraws(TermSpace space, @Nullable IsingModel spins, double beta) {
    this.space = space;
    running =
        new double
            [IntStream.range(0, space.variables())
                .map(space.values::count)
                .reduce(1, (a, b) -> a * b)];
    if (spins == null) {
      Odometer states = odometer(0);
      for (int number = 0; number < running.length; number++, states.advance()) {
        running[number] = space.cost(space.point(states.values()));
      }
    } else {
      Spectrum.forEachState(spins, (number, energy) -> running[number] = energy);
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
    // A spectrum of spins takes the same time for each state, however many terms there are.
    double terms =
        problem.kind().hasValues()
            ? 1.0 + problem.variables() + problem.terms() + problem.products().terms()
            : 1;
    double logStates = values.logStates();
    return problem.variables() <= 1000
        && logStates <= MOST_LOG_STATES
        && logStates + StrictMath.log(terms) <= MOST_LOG_WORK;
  }

  private Odometer odometer(int number) {
    int[] highest =
        IntStream.range(0, space.variables()).map(v -> space.values.count(v) - 1).toArray();
    return new Odometer(new int[highest.length], highest, number);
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
    return odometer(low).values();
  }
}
