package org.neurosa.cli.solve;

import java.nio.file.Path;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.neurosa.InvalidInputException;
import org.neurosa.Options;
import org.neurosa.Problem;
import org.neurosa.Result;
import org.neurosa.Snapshot;
import org.neurosa.cli.console.Counts;
import org.neurosa.cli.flags.InputFiles;
import org.neurosa.cli.report.CsvFile;
import org.neurosa.engine.mapping.paper.Trace;
import org.neurosa.engine.run.LocalLoop;
import org.neurosa.engine.run.Planner;
import org.neurosa.engine.run.Preparation;
import picocli.CommandLine.Option;

/**
 * The options that write a run's steps to a file, as a mixin of {@code solve}. The command calls
 * {@link #check} first, and if {@link #wanted}, calls {@link #solve} in place of the solver's.
 */
final class TraceFlags {
  @Option(
      names = "--trace",
      paramLabel = "FILE",
      description = "With --local, write the steps of lockstep or paper as CSV.")
  private @Nullable Path file;

  @Option(
      names = "--trace-every",
      paramLabel = "N",
      converter = Counts.class,
      description = "Trace only every Nth step.")
  private @Nullable Long every;

  boolean wanted() {
    return file != null;
  }

  /** Refuses options that would be ignored, and a trace that would take the problem's place. */
  void check(boolean local, Path problem) {
    if (file == null && every != null) {
      throw new InvalidInputException("--trace-every thins a trace. Add --trace FILE, or drop it.");
    } else if (file != null && !local) {
      throw new InvalidInputException("--trace follows a run in this process. Add --local.");
    } else if (file != null && InputFiles.isSameFile(file, problem)) {
      throw new InvalidInputException(
          "--trace would overwrite the problem file " + problem + ". Name another file.");
    }
  }

  /** Solves in this process, to the answer that an untraced run has, and writes the trace. */
  Result solve(
      Problem problem, Options options, Consumer<Snapshot> progress, BooleanSupplier cancelled) {
    long began = System.nanoTime();
    Planner.Plans plans = LocalLoop.plan("local", problem, options);
    long distance = Objects.requireNonNullElse(every, 1L);
    // A bad option must not cost the user an earlier trace.
    Trace.check(options.mapping(), distance);
    try (var csv =
        new CsvFile(
            Objects.requireNonNull(file),
            "step,neuron,spike,threshold,active,objective,temperature,pe")) {
      Consumer<Trace.Step> writer =
          step ->
              csv.row(
                  step.number(),
                  step.variable() < 0 ? "" : problem.label(step.variable()),
                  step.spikeName(),
                  step.threshold(),
                  step.active(),
                  step.objective(),
                  step.temperature(),
                  step.pe() < 0 ? "" : step.pe());
      LocalLoop.Observer observer = (snapshot, gained) -> progress.accept(snapshot);
      Result result = LocalLoop.traced(plans, distance, writer, observer).run(cancelled);
      return Preparation.planned(result, (System.nanoTime() - began) / 1_000_000);
    }
  }
}
