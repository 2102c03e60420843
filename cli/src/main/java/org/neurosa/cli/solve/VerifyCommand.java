package org.neurosa.cli.solve;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.neurosa.Assignment;
import org.neurosa.InvalidInputException;
import org.neurosa.Problem;
import org.neurosa.ProblemKind;
import org.neurosa.Violation;
import org.neurosa.cli.console.Failures;
import org.neurosa.cli.console.Text;
import org.neurosa.cli.flags.InputFiles;
import org.neurosa.cli.flags.ReadFlags;
import org.neurosa.engine.formulation.Formulation;
import org.neurosa.engine.formulation.Pins;
import org.neurosa.engine.reading.ReadOptions;
import org.neurosa.formats.ProblemReader;
import org.neurosa.formats.Reading;
import org.neurosa.formats.SavedSolution;
import org.neurosa.formats.SolutionFile;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Checks a solution against the problem file, with no part of the annealer. */
@Command(
    name = "verify",
    description = "Recomputes a result's objective and feasibility from the problem file.",
    footer = "  neurosa verify examples/torus.txt result.json")
public final class VerifyCommand implements Callable<Integer> {
  /** Allows for a record that passed through a program that prints fewer digits. */
  private static final double TOLERANCE = 1e-14;

  /** Other solvers print rounded values, and sum up integers that are not quite whole. */
  private static final double SOLVERS_TOLERANCE = 1e-6;

  @Spec private CommandSpec spec;

  @Parameters(index = "0", paramLabel = "FILE", description = "The problem; - is standard input.")
  private Path file;

  @Parameters(
      index = "1",
      paramLabel = "RESULT",
      description = "A result record or solution file; - is standard input.")
  private Path result;

  @Mixin private ReadFlags readFlags;

  @Override
  public Integer call() {
    SavedSolution saved = SolutionFile.read(InputFiles.name(result), InputFiles.load(result));
    Reading reading =
        ProblemReader.read(InputFiles.name(file), InputFiles.load(file), readOptions(saved));
    spec.commandLine().getErr().println(reading.summary(Failures::flag));
    Problem problem = reading.problem();
    double[] values = inOrderOf(problem, saved.assignment(problem));
    List<Violation> violations = problem.violations(values);
    if (!violations.isEmpty() && problem.kind().hasValues()) {
      spec.commandLine()
          .getErr()
          .println("error: the solution is infeasible: it breaks " + Text.broken(violations) + ".");
      return Failures.INFEASIBLE;
    }
    Formulation formulation = Formulation.of(problem.kind());
    Optional<String> violation = formulation.violation(problem, values);
    if (violation.isPresent()) {
      throw new IllegalStateException("the solution is infeasible: " + violation.get() + ".");
    }
    double objective = problem.objective(values);
    String found = Text.objectiveName(problem.kind()) + " " + Text.number(objective);
    double claimed = saved.objective().orElse(objective);
    double tolerance =
        saved.origin() == SavedSolution.Origin.EXACT
            ? TOLERANCE * Math.abs(objective)
            : SOLVERS_TOLERANCE * Math.max(1, Math.abs(objective));
    if (!(Math.abs(claimed - objective) <= tolerance)) {
      throw new IllegalStateException(
          "the result claims " + Text.number(claimed) + ", but its assignment has " + found + ".");
    }
    spec.commandLine()
        .getOut()
        .println(
            "ok: " + found + ", feasible" + (saved.objective().isPresent() ? ", as claimed" : ""));
    return 0;
  }

  /** A result record knows its kind of problem, so the user need not say it again. */
  private ReadOptions readOptions(SavedSolution saved) {
    ReadOptions given = readFlags.options();
    ProblemKind kind = given.problem() != null ? given.problem() : saved.problem().orElse(null);
    Integer groups = given.groups();
    if (kind == ProblemKind.KCUT && groups == null) {
      groups =
          (int)
              saved.assignment().values().stream().mapToDouble(group -> group).reduce(1, Math::max);
      spec.commandLine()
          .getErr()
          .println(
              "note: the solution has up to " + groups + " groups. To check that, pass --groups.");
    }
    return new ReadOptions(
        kind, given.format(), given.maximize(), given.indexBase(), given.weightColumn(), groups);
  }

  private double[] inOrderOf(Problem problem, Assignment assignment) {
    String mismatch = " Check that " + InputFiles.name(result) + " belongs to this problem.";
    if (assignment.size() != problem.variables()) {
      throw new InvalidInputException(
          "the solution has %s values, but the problem has %s variables.%s"
              .formatted(assignment.size(), problem.variables(), mismatch));
    }
    List<String> labels = assignment.labels().isEmpty() ? problem.labels() : assignment.labels();
    double[] values =
        Pins.values(problem, new Assignment(assignment.bits(), labels, assignment.values()));
    for (int v = 0; v < values.length; v++) {
      if (Double.isNaN(values[v])) {
        throw new InvalidInputException(
            "the solution has no value for the variable " + problem.label(v) + "." + mismatch);
      }
    }
    return values;
  }
}
