package org.neurosa.cli.flags;

import java.io.PrintWriter;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.neurosa.Assignment;
import org.neurosa.InvalidInputException;
import org.neurosa.Result;
import org.neurosa.StopReason;
import org.neurosa.cli.console.Failures;
import org.neurosa.cli.console.Text;
import org.neurosa.formats.ResultJson;
import org.neurosa.formats.SolutionFile;
import org.neurosa.formats.text.Quote;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** The options that say where a result goes, as a mixin. */
public final class ResultFlags {
  @Option(names = "--json", description = "Print the result record as one line of JSON.")
  private boolean json;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      description =
          "Write the solution, or the table of several, to a file: .csv or .sol by its name, else JSON.")
  private @Nullable Path output;

  public boolean json() {
    return json;
  }

  public boolean writesFile() {
    return output != null;
  }

  public @Nullable Path output() {
    return output;
  }

  /** Refuses an output file that cannot be written, before any time is spent. */
  public void check() {
    if (output != null) {
      checkWritable(output);
    }
  }

  /** Also refuses an output file that would take the problem's place. */
  public void check(Path problem) {
    if (output != null) {
      check(output, problem);
    }
  }

  public static void check(Path output, Path problem) {
    checkWritable(output);
    if (InputFiles.isSameFile(output, problem)) {
      throw new InvalidInputException(
          "--output would overwrite the problem file " + problem + ". Name another file.");
    }
  }

  private static void checkWritable(Path output) {
    if (InputFiles.isStandardInput(output)) {
      throw new InvalidInputException("--output takes a file. For standard output, use --json.");
    }
    SolutionFile.checkWritable(output);
  }

  /** Prints and saves a result, and returns the exit status. */
  public int deliver(Result result, CommandLine command) {
    PrintWriter out = command.getOut();
    PrintWriter err = command.getErr();
    result.warnings().forEach(warning -> err.println("warning: " + Quote.plain(warning)));
    boolean failed = result.stopReason() == StopReason.FAILED;
    boolean answered = !failed || Assignment.of(result).size() > 0;
    if (json) {
      out.println(ResultJson.write(result));
    } else if (answered) {
      new ResultSummary(result).print(out);
    }
    if (output != null && answered) {
      try {
        SolutionFile.write(output, result);
      } catch (InvalidInputException e) {
        if (!json) {
          // The summary may leave the assignment out, and the work must not be lost.
          out.println(ResultJson.write(result));
        }
        throw new IllegalStateException(e.getMessage() + " The result is on standard output.");
      }
    }
    if (failed) {
      throw new IllegalStateException("the run failed: " + result.message());
    }
    if (out.checkError()) {
      throw new IllegalStateException("the result could not be written to standard output.");
    }
    switch (result.status()) {
      case OPTIMAL, FEASIBLE -> {}
      case UNKNOWN ->
          err.println(
              "error: the best answer is infeasible: it breaks "
                  + Text.broken(result.violations())
                  + ". A feasible one may still exist. Allow more time, or check those constraints.");
      case INFEASIBLE ->
          err.println(
              "error: the problem is proven infeasible"
                  + (result.conflict().isEmpty()
                      ? ". The nearest answer breaks "
                          + Text.broken(result.violations())
                          + ". Check those constraints."
                      : ": "
                          + Text.conflict(result.conflict())
                          + " cannot hold"
                          + (result.conflict().size() > 1
                              ? " together. Relax one of them."
                              : ". Relax it.")));
      case UNBOUNDED ->
          err.println(
              "error: the model is unbounded: its objective improves without end. Look for a missing bound or row, or a wrong sign.");
    }
    return Failures.exitStatus(result.status());
  }
}
