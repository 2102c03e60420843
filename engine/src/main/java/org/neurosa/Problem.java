package org.neurosa;

import java.util.List;
import java.util.Optional;
import org.neurosa.engine.model.Sum;
import org.neurosa.engine.model.Terms;

/**
 * An immutable problem in the user's own terms. Variables are numbered from 0. An assignment is a
 * string with one character a variable: {@code 1} is true, in the set, or the spin +1.
 */
public final class Problem {
  private final ProblemKind kind;
  private final Sense sense;
  private final List<String> labels;
  private final double[] linear;
  private final Terms terms;
  private final double offset;
  private final List<String> warnings;

  Problem(
      ProblemKind kind,
      Sense sense,
      List<String> labels,
      double[] linear,
      Terms terms,
      double offset,
      List<String> warnings) {
    this.kind = kind;
    this.sense = sense;
    this.labels = List.copyOf(labels);
    this.linear = linear;
    this.terms = terms;
    this.offset = offset;
    this.warnings = List.copyOf(warnings);
  }

  /** Starts a problem with no variables. */
  public static ProblemBuilder builder(ProblemKind kind) {
    return new ProblemBuilder(kind);
  }

  public ProblemKind kind() {
    return kind;
  }

  public Sense sense() {
    return sense;
  }

  public int variables() {
    return linear.length;
  }

  /** Returns the variables' names, or nothing where they are simply 1 to n. */
  public List<String> labels() {
    return labels;
  }

  /** Returns a variable's name; without labels, that is its number counted from 1. */
  public String label(int variable) {
    return labels.isEmpty() ? Integer.toString(variable + 1) : labels.get(variable);
  }

  /** Returns a variable's linear coefficient, or in a set problem its vertex weight. */
  public double linear(int variable) {
    return linear[variable];
  }

  /** Returns the number of distinct pairs. They are sorted by first, then by second variable. */
  public int terms() {
    return terms.size();
  }

  /** Returns a term's lower variable. It equals the second only for a loop in {@code mis}. */
  public int first(int term) {
    return terms.first()[term];
  }

  public int second(int term) {
    return terms.second()[term];
  }

  public double weight(int term) {
    return terms.weight()[term];
  }

  public double offset() {
    return offset;
  }

  /** Returns what was odd about the input. Results repeat these. */
  public List<String> warnings() {
    return warnings;
  }

  /** Computes an assignment's cut weight, set weight or energy, with the offset. */
  public double objective(CharSequence assignment) {
    check(assignment);
    var sum = new Sum(offset);
    int off = kind == ProblemKind.ISING ? -1 : 0;
    for (int v = 0; v < linear.length; v++) {
      sum.add(linear[v] * (assignment.charAt(v) == '1' ? 1 : off));
    }
    for (int t = 0; !kind.isSet() && t < terms(); t++) {
      int x = assignment.charAt(first(t)) & 1;
      int y = assignment.charAt(second(t)) & 1;
      int factor =
          switch (kind) {
            case MAXCUT -> x ^ y;
            case ISING -> 1 - 2 * (x ^ y);
            default -> x & y;
          };
      sum.add(weight(t) * factor);
    }
    return sum.value();
  }

  /** Says why an assignment is not a feasible set, or nothing if it is feasible. */
  public Optional<String> violation(CharSequence assignment) {
    check(assignment);
    if (kind == ProblemKind.MIS) {
      for (int t = 0; t < terms(); t++) {
        if (assignment.charAt(first(t)) == '1' && assignment.charAt(second(t)) == '1') {
          return pair(first(t), second(t), "an edge");
        }
      }
    } else if (kind == ProblemKind.CLIQUE) {
      return missingEdge(assignment.toString());
    }
    return Optional.empty();
  }

  private Optional<String> missingEdge(String set) {
    int t = 0;
    for (int u = set.indexOf('1'); u >= 0; u = set.indexOf('1', u + 1)) {
      for (int v = set.indexOf('1', u + 1); v >= 0; v = set.indexOf('1', v + 1)) {
        while (t < terms() && (first(t) < u || (first(t) == u && second(t) < v))) {
          t++;
        }
        if (t == terms() || first(t) != u || second(t) != v) {
          return pair(u, v, "no edge");
        }
      }
    }
    return Optional.empty();
  }

  private Optional<String> pair(int u, int v, String edge) {
    return Optional.of(
        "vertices " + label(u) + " and " + label(v) + " are both in the set and share " + edge);
  }

  private void check(CharSequence assignment) {
    if (assignment.length() != variables()) {
      throw new InvalidInputException(
          "the assignment has "
              + assignment.length()
              + " characters, but the problem has "
              + variables()
              + " variables. Check that they belong together.");
    }
    for (int v = 0; v < linear.length; v++) {
      if ((assignment.charAt(v) | 1) != '1') {
        throw new InvalidInputException(
            "character " + (v + 1) + " of the assignment is neither 0 nor 1.");
      }
    }
  }
}
