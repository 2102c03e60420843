package org.neurosa.cli.solve;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.neurosa.InvalidInputException;
import org.neurosa.Options;
import org.neurosa.Result;
import org.neurosa.Solver;
import org.neurosa.cli.batch.Batch;
import org.neurosa.cli.console.Failures;
import org.neurosa.cli.console.Progress;
import org.neurosa.cli.exit.Interrupts;
import org.neurosa.cli.flags.ReadFlags;
import org.neurosa.cli.flags.Requests;
import org.neurosa.cli.flags.ResultFlags;
import org.neurosa.cli.flags.RunFlags;
import org.neurosa.connectors.records.Request;
import org.neurosa.engine.run.Preparation;
import org.neurosa.formats.Reading;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Solves one problem or several, and leaves nothing running. */
@Command(
    name = "solve",
    description = "Solves a problem on an embedded Kafka broker and Flink cluster.",
    footer = "  neurosa solve examples/torus.txt --time-limit 5s --output result.json")
public final class SolveCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(
      arity = "1..*",
      paramLabel = "FILE",
      description =
          "The problem; - is standard input. Several, or a folder, are solved as with --local, and give a table.")
  private List<Path> files;

  @Option(names = "--local", description = "Solve in this process: the same answer, sooner.")
  private boolean local;

  @Option(names = "--monitor", description = "Serve the run's web page, and print its address.")
  private boolean monitor;

  @Mixin private ReadFlags readFlags;
  @Mixin private ResultFlags resultFlags;
  @Mixin private RunFlags runFlags;
  @Mixin private TraceFlags trace;

  @Override
  public Integer call() {
    if (local && monitor) {
      throw new InvalidInputException("the monitor reads Kafka's topics. Drop --local to use it.");
    }
    runFlags.options();
    if (Batch.isNeeded(files)) {
      if (monitor || trace.wanted()) {
        throw new InvalidInputException(
            (monitor ? "--monitor" : "--trace")
                + " follows one problem. Name one file, or drop it.");
      }
      return new LocalBatch(readFlags, runFlags)
          .run(new Batch(files, resultFlags, spec.commandLine()));
    }
    Path file = files.get(0);
    resultFlags.check(file);
    trace.check(local, file);
    PrintWriter err = spec.commandLine().getErr();
    return local ? solveHere(file, err) : solveOnPipeline(file, err);
  }

  private int solveHere(Path file, PrintWriter err) {
    long began = System.nanoTime();
    Reading reading = readFlags.read(file);
    long readMillis = (System.nanoTime() - began) / 1_000_000;
    WarmUp.stop();
    Options options = runFlags.options(reading.problem());
    err.println(reading.summary(Failures::flag));
    try (var interrupts = new Interrupts()) {
      Result result;
      try (var progress = new Progress(err)) {
        var solver = new Solver(options).onProgress(progress);
        interrupts.onReceipt(solver::cancel);
        result =
            trace.wanted()
                ? trace.solve(reading.problem(), options, progress, interrupts::received)
                : solver.solve(reading.problem());
      }
      return interrupts.statusOr(
          resultFlags.deliver(Preparation.read(result, readMillis), spec.commandLine()));
    }
  }

  private int solveOnPipeline(Path file, PrintWriter err) {
    Request request = Requests.checked("solve", file, readFlags.options(), runFlags, err);
    try (var interrupts = new Interrupts();
        var solver = new PipelineSolver(interrupts)) {
      Result result;
      try (var progress = new Progress(err)) {
        result = solver.solve(request, monitor, progress);
      }
      return interrupts.statusOr(resultFlags.deliver(result, spec.commandLine()));
    }
  }
}
