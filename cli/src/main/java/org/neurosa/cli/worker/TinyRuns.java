package org.neurosa.cli.worker;

import java.util.Random;
import org.neurosa.Options;
import org.neurosa.Problem;
import org.neurosa.ProblemKind;
import org.neurosa.Result;
import org.neurosa.engine.kernel.KernelChoice;
import org.neurosa.engine.run.LocalLoop;

/**
 * Keeps runs of a few milliseconds clear of the JIT. Each vector kernel is slow for its first
 * second, which a session of tiny models would meet again and again. The plain kernel gives the
 * same bits for all of them, and is warmed up once.
 */
final class TinyRuns {
  /** In sweeps times variables and terms. */
  private static final long MOST_WORK = 100_000;

  private static final int WARM_UP_RUNS = 100;
  private static final int WARM_UP_VARIABLES = 12;

  private boolean warm;

  static boolean covers(Problem problem, Options options) {
    long size = 1L + problem.variables() + problem.terms();
    return !problem.kind().hasValues()
        && options.sweeps().orElse(Long.MAX_VALUE) <= MOST_WORK / size;
  }

  Result solve(Problem problem, Options options) {
    if (!warm) {
      warmUp();
      warm = true;
    }
    return solvePlainly(problem, options);
  }

  private static Result solvePlainly(Problem problem, Options options) {
    return new LocalLoop(
            LocalLoop.plan("local", problem, options), (snapshot, gained) -> {}, KernelChoice.PLAIN)
        .run(() -> false);
  }

  private static void warmUp() {
    var random = new Random(0);
    for (int run = 0; run < WARM_UP_RUNS; run++) {
      var builder = Problem.builder(run % 2 == 0 ? ProblemKind.QUBO : ProblemKind.ISING);
      builder.variables(WARM_UP_VARIABLES);
      for (int term = 0; term < 4 * WARM_UP_VARIABLES; term++) {
        builder.term(
            random.nextInt(WARM_UP_VARIABLES),
            random.nextInt(WARM_UP_VARIABLES),
            run % 3 == 0 ? 1 : random.nextGaussian());
      }
      solvePlainly(
          builder.build(), Options.defaults().withSeed(run).withPes(1).withSweeps(1 + run % 20));
    }
  }
}
