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

/** Solves several files in this process, each to the answer that it would get alone. */
final class LocalBatch {
  /** A kernel is slow until the JIT has compiled it, which takes about this long. */
  private static final Duration WARM_UP = Duration.ofSeconds(2);

  private final ReadFlags readFlags;
  private final Options options;
  private final Solver solver;
  private final Solver warmer;
  private final Set<String> warm = ConcurrentHashMap.newKeySet();

  LocalBatch(ReadFlags readFlags, Options options) {
    this.readFlags = readFlags;
    this.options = options;
    solver = new Solver(options);
    warmer = new Solver(options.withTimeLimit(WARM_UP));
  }

  int run(Batch batch) {
    int cores = Runtime.getRuntime().availableProcessors();
    try (var interrupts = new Interrupts()) {
      interrupts.onReceipt(solver::cancel);
      interrupts.onReceipt(warmer::cancel);
      return batch.run(Math.max(1, cores / options.pes().orElse(cores)), interrupts, this::solve);
    }
  }

  private Row solve(Path file) {
    Problem problem = readFlags.read(file).problem();
    Result result = solver.solve(problem);
    String code = result.problem() + " " + result.kernel();
    // Without this, the first rows under a short limit would stand for far less work than the
    // others.
    if (result.stopReason() == StopReason.TIME_LIMIT
        && result.elapsedMillis() < WARM_UP.toMillis()
        && !warm.contains(code)) {
      boolean cancelled = warmer.solve(problem).stopReason() == StopReason.CANCELLED;
      warm.add(code);
      result = cancelled ? result : solver.solve(problem);
    }
    return Row.solved(file, "", result);
  }
}
