package org.neurosa.formats;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import org.neurosa.Assignment;
import org.neurosa.InvalidInputException;
import org.neurosa.Problem;
import org.neurosa.ProblemKind;
import org.neurosa.Sense;
import org.neurosa.formats.text.Quote;

/** The content of a solution file. Only some files say more than the assignment. */
public record SavedSolution(
    Assignment assignment,
    Optional<ProblemKind> problem,
    Optional<Sense> sense,
    Optional<Double> objective,
    Origin origin) {
  /** Exact solvers take a value this near to a whole number as that number. */
  private static final double INTEGRALITY = 1e-5;

  /** What kind of program wrote a file, which says how to take its numbers. */
  public enum Origin {
    /** Every number is meant as it stands. */
    EXACT,
    /** Integers may be a little off, and the objective is rounded. */
    SOLVER,
    /** The same, and the file leaves out zeros. */
    SPARSE_SOLVER
  }

  /** Returns the values as they are meant for a problem: with the zeros, and integers whole. */
  public Assignment assignment(Problem target) {
    if (origin == Origin.EXACT) {
      return assignment;
    }
    var values = new LinkedHashMap<String, Double>();
    for (int i = 0; i < assignment.size(); i++) {
      values.put(assignment.label(i), assignment.values().get(i));
    }
    boolean matched = values.isEmpty();
    for (int v = 0; v < target.variables(); v++) {
      Double value = values.get(target.label(v));
      matched |= value != null;
      if (value == null && origin == Origin.SPARSE_SOLVER) {
        values.put(target.label(v), 0.0);
      } else if (value != null
          && target.domain(v).isWhole()
          && Math.abs(value - Math.rint(value)) <= INTEGRALITY) {
        values.put(target.label(v), Math.rint(value) + 0.0);
      }
    }
    if (!matched) {
      throw new InvalidInputException(
          "the solution has "
              + Quote.of(assignment.label(0))
              + ", and no variable of the problem. Check that it belongs to this problem.");
    }
    return new Assignment("", List.copyOf(values.keySet()), List.copyOf(values.values()));
  }
}
