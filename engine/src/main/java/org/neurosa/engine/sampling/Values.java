package org.neurosa.engine.sampling;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.neurosa.Domain;
import org.neurosa.InvalidInputException;
import org.neurosa.Option;
import org.neurosa.Problem;
import org.neurosa.ProblemKind;
import org.neurosa.Sense;
import org.neurosa.Solution;
import org.neurosa.engine.formulation.Formulation;

/** The values of a problem's variables, numbered from 0, and the way from a state to a read. */
final class Values {
  private final Problem problem;
  private final Formulation formulation;
  private final int[] counts;
  private final double[] lowest;
  private final byte[] steps;

  /** Refuses a problem whose states cannot be drawn. */
  Values(Problem problem) {
    this.problem = problem;
    formulation = Formulation.of(problem.kind());
    refuseConstraints();
    counts = new int[problem.variables()];
    lowest = new double[counts.length];
    steps = new byte[counts.length];
    for (int v = 0; v < counts.length; v++) {
      Domain domain = problem.domain(v);
      if (!domain.isWhole()
          || domain.type() == Domain.Type.SEMIINTEGER
          || domain.upper() - domain.lower() >= 1 << 30) {
        throw new InvalidInputException(
            "the variable '%s' cannot be sampled. Make it a plain integer, with bounds less than 2^30 apart."
                .formatted(problem.label(v)));
      }
      steps[v] = (byte) (domain.type() == Domain.Type.SPIN ? 2 : 1);
      lowest[v] = domain.lower();
      counts[v] = 1 + (int) (domain.upper() - domain.lower()) / steps[v];
    }
  }

  private void refuseConstraints() {
    ProblemKind kind = problem.kind();
    if (kind.isSet()
        || kind == ProblemKind.QAP
        || kind == ProblemKind.COLOURING
        || !problem.rows().isEmpty()
        || !problem.sets().isEmpty()) {
      throw new InvalidInputException(
          ("this %s problem has constraints, and only one without can be sampled: maxcut, kcut, qubo, ising, or a model or sat with no rows or hard clauses."
                  + " Write them as penalties, or solve it with %s for several good answers.")
              .formatted(kind, Option.TOP.mention()));
    }
  }

  int variables() {
    return counts.length;
  }

  int count(int variable) {
    return counts[variable];
  }

  double value(int variable, int number) {
    return lowest[variable] + (double) number * steps[variable];
  }

  /** Returns the natural logarithm of the number of states. */
  double logStates() {
    return Arrays.stream(counts).mapToDouble(StrictMath::log).sum();
  }

  /** Returns the numbers of an assignment's values. */
  int[] numbers(String assignment) {
    double[] values = problem.values(assignment);
    return IntStream.range(0, counts.length).map(v -> values[v] == lowest[v] ? 0 : 1).toArray();
  }

  /** Returns a read's objective, negated where that is maximised. */
  double cost(Solution read) {
    return problem.sense() == Sense.MAX ? -read.objective() : read.objective();
  }

  /** Scores a state on the problem as it was read. */
  Solution read(Space space, int[] state) {
    double[] values = new double[counts.length];
    for (int v = 0; v < values.length; v++) {
      values[v] = value(v, space.number(state, v));
    }
    return new Solution(
        formulation.score(problem, values).objective(problem.sense()),
        formulation.assignment(problem, values),
        problem.kind().hasValues() ? Arrays.stream(values).boxed().toList() : List.of());
  }
}
