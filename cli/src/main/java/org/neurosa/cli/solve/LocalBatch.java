package org.neurosa.cli.solve;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.neurosa.Options;
import org.neurosa.Problem;
import org.neurosa.Result;
import org.neurosa.Solver;
import org.neurosa.StopReason;
import org.neurosa.cli.batch.Batch;
import org.neurosa.cli.batch.Row;
import org.neurosa.cli.exit.Interrupts;
import org.neurosa.cli.flags.ReadFlags;
import org.neurosa.cli.flags.RunFlags;

/** Solves several files in this process, each to the answer that it would get alone. */
final class LocalBatch {
  /** A kernel is slow until the JIT has compiled it, which takes about this long. */
  private static final Duration WARM_UP = Duration.ofSeconds(2);

  private final ReadFlags readFlags;
  private final RunFlags runFlags;
  private final Set<String> warm = ConcurrentHashMap.newKeySet();

  LocalBatch(ReadFlags readFlags, RunFlags runFlags) {
    this.readFlags = readFlags;
    this.runFlags = runFlags;
  }

  int run(Batch batch) {
    int cores = Runtime.getRuntime().availableProcessors();
    try (var interrupts = new Interrupts()) {
      return batch.run(
          Math.max(1, cores / runFlags.options().pes().orElse(cores)),
          interrupts,
          file -> solve(file, interrupts));
    }
  }

  private static Result solve(Problem problem, Options options, Interrupts interrupts) {
    var solver = new Solver(options);
    solver.onProgress(
        snapshot -> {
          if (interrupts.received()) {
            solver.cancel();
          }
        });
    return solver.solve(problem);
  }

  private Row solve(Path file, Interrupts interrupts) {
    Problem problem = readFlags.read(file).problem();
    Options options = runFlags.options(problem);
    Result result = solve(problem, options, interrupts);
    String code = result.problem() + " " + result.kernel();
    // A kernel is slow until it is compiled, so the first short run of each is made again after a
    // warm-up.
    if (result.stopReason() == StopReason.TIME_LIMIT
        && result.elapsedMillis() < WARM_UP.toMillis()
        && !warm.contains(code)) {
      solve(problem, options.withTimeLimit(WARM_UP), interrupts);
      warm.add(code);
      result = interrupts.received() ? result : solve(problem, options, interrupts);
    }
    return Row.solved(file, "", result);
  }
}
