package org.neurosa.cli.solve;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.neurosa.Options;
import org.neurosa.Result;
import org.neurosa.Solver;
import org.neurosa.cli.Interrupts;
import org.neurosa.cli.Progress;
import org.neurosa.cli.ReadFlags;
import org.neurosa.cli.ResultFlags;
import org.neurosa.cli.RunFlags;
import org.neurosa.formats.Reading;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Solves one problem, and leaves nothing running. */
@Command(
    name = "solve",
    description = "Solves a problem on an embedded Kafka broker and Flink cluster.",
    footer = "  neurosa solve examples/torus.txt --time-limit 5s --output result.json")
public final class SolveCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "FILE", description = "The problem; - is standard input.")
  private Path file;

  @Option(names = "--local", description = "Solve in this process: the same answer, sooner.")
  private boolean local;

  @Mixin private ReadFlags readFlags;
  @Mixin private RunFlags runFlags;
  @Mixin private ResultFlags resultFlags;

  @Override
  public Integer call() {
    PrintWriter err = spec.commandLine().getErr();
    Options options = runFlags.options();
    resultFlags.check(file);
    Reading reading = readFlags.read(file);
    err.println(reading.summary());
    try (var interrupts = new Interrupts()) {
      Result result;
      try (var progress = new Progress(err)) {
        var solver = new Solver(options).onProgress(progress);
        interrupts.onReceipt(solver::cancel);
        result = solver.solve(reading.problem());
      }
      return interrupts.statusOr(resultFlags.deliver(result, spec.commandLine()));
    }
  }
}
