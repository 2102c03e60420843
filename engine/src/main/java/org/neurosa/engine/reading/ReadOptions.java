package org.neurosa.engine.reading;

import org.jspecify.annotations.Nullable;
import org.neurosa.InvalidInputException;
import org.neurosa.Option;
import org.neurosa.Problem;
import org.neurosa.ProblemBuilder;
import org.neurosa.ProblemKind;

/**
 * What a file cannot say for itself. Null leaves the choice to the content. It lives here because
 * both the readers and the requests need it.
 *
 * @param problem by default what the format implies, and {@code maxcut} for a graph or matrix
 * @param format the name of a file format
 * @param maximize whether a {@code qubo} or {@code ising} problem asks for the highest value
 * @param indexBase the number of the first variable, 0 or 1
 * @param weightColumn the weights' column or attribute: a name, a number from 1, or {@code none}
 * @param groups the most groups of a {@code kcut}
 */
public record ReadOptions(
    @Nullable ProblemKind problem,
    @Nullable String format,
    boolean maximize,
    @Nullable Integer indexBase,
    @Nullable String weightColumn,
    @Nullable Integer groups) {
  public static final ReadOptions DEFAULTS = new ReadOptions(null, null, false, null, null, null);

  public ReadOptions {
    if (indexBase != null && indexBase != 0 && indexBase != 1) {
      throw new InvalidInputException(
          Option.INDEX_BASE.mention() + " must be 0 or 1, but it is " + indexBase + ".");
    }
  }

  /** Returns the problem with no variables, from which a standing run may start. */
  public Problem emptyProblem() {
    if (problem == null) {
      throw new InvalidInputException(
          "a standing run with no data has to name its kind, such as "
              + Option.PROBLEM.mention(ProblemKind.MAXCUT)
              + ".");
    }
    ProblemBuilder builder = Problem.builder(problem);
    if (groups != null) {
      builder.groups(groups);
    }
    return (maximize ? builder.maximize() : builder).build();
  }

  /** Returns the defaults with the kind of problem settled. */
  public static ReadOptions of(ProblemKind problem) {
    return new ReadOptions(problem, null, false, null, null, null);
  }
}
