package org.neurosa.cli.flags;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.neurosa.Assignment;
import org.neurosa.Options;
import org.neurosa.Problem;
import org.neurosa.cli.console.Failures;
import org.neurosa.connectors.records.ProblemData;
import org.neurosa.connectors.records.Request;
import org.neurosa.engine.reading.ReadOptions;
import org.neurosa.engine.run.Planner;
import org.neurosa.engine.standing.History;
import org.neurosa.engine.standing.StandingPlan;
import org.neurosa.formats.ProblemReader;
import org.neurosa.formats.ProblemText;
import org.neurosa.formats.Reading;

/** Makes requests from files. */
public final class Requests {
  private Requests() {}

  /**
   * Reads and plans a problem as the job will, so that a fault is reported at once and under the
   * file's name, before any broker is involved.
   */
  public static Request checked(
      String id, Path file, ReadOptions read, RunFlags flags, PrintWriter err) {
    String name = InputFiles.name(file);
    byte[] content = InputFiles.load(file);
    Reading reading = ProblemReader.read(name, content, read);
    err.println(reading.summary(Failures::flag));
    Options options = flags.options(reading.problem());
    Planner.plan(0, id, reading.problem(), options, 0, 1);
    return new Request(
        id,
        new ProblemData(ProblemText.decode(name, content), read),
        plain(options, reading.problem()));
  }

  /** Does the same for a standing run, which may start without a file. */
  public static Request standing(
      String id, @Nullable Path file, ReadOptions read, RunFlags flags, PrintWriter err) {
    Problem problem;
    String text = "";
    if (file == null) {
      problem = read.emptyProblem();
    } else {
      String name = InputFiles.name(file);
      byte[] content = InputFiles.load(file);
      Reading reading = ProblemReader.read(name, content, read);
      err.println(reading.summary(Failures::flag));
      problem = reading.problem();
      text = ProblemText.decode(name, content);
    }
    Options options = flags.options(problem);
    StandingPlan.of(0, id, problem, options, 0, 1);
    History.check(problem, options);
    return new Request(id, new ProblemData(text, read), plain(options, problem), true);
  }

  /** Leaves out values that the bits repeat, so that a job of any release reads the request. */
  private static Options plain(Options options, Problem problem) {
    return options
        .initial()
        .filter(start -> !problem.kind().hasValues() && !start.bits().isEmpty())
        .map(start -> options.withInitial(new Assignment(start.bits(), start.labels(), List.of())))
        .orElse(options);
  }
}
