package org.neurosa;

import java.util.List;
import java.util.Optional;
import org.neurosa.engine.terms.Terms;

/**
 * An immutable problem in the user's own terms. Variables are numbered from 0. An assignment is a
 * string with one character a variable: {@code 1} is true, in the set, or the spin +1. Where
 * variables have more than two values, an answer is an array of them.
 */
public final class Problem {
  private final ProblemKind kind;
  private final Sense sense;
  private final List<String> labels;
  private final double[] linear;
  private final Terms terms;
  private final double offset;
  private final List<String> warnings;
  private final Structure structure;

  Problem(
      ProblemKind kind,
      Sense sense,
      List<String> labels,
      double[] linear,
      Terms terms,
      double offset,
      List<String> warnings,
      Structure structure) {
    this.structure = structure;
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

  /**
   * Returns a term's lower variable. It equals the second only for a loop in {@code mis}, or a
   * square in {@code model}.
   */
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

  /** Returns the values that a variable may take. */
  public Domain domain(int variable) {
    List<Domain> declared = structure.domains();
    return kind.meaning().domain(this, declared.isEmpty() ? Domain.BINARY : declared.get(variable));
  }

  /** Returns the part of a model's objective that is neither linear terms nor pairs. */
  public Polynomial products() {
    return structure.products();
  }

  public List<Row> rows() {
    return structure.rows();
  }

  public List<OrderedSet> sets() {
    return structure.sets();
  }

  /** Returns the most groups of a {@code kcut}, and 0 for other kinds. */
  public int groups() {
    return structure.groups();
  }

  /** Returns {@code A[i][j]} of a {@code qap}, counted from 0. */
  public double flow(int i, int j) {
    return structure.matrices()[i * variables() + j];
  }

  /** Returns {@code B[k][l]} of a {@code qap}, counted from 0. */
  public double distance(int k, int l) {
    return structure.matrices()[(variables() + k) * variables() + l];
  }

  /** Returns whether {@link #flow} and {@link #distance} have been given. */
  public boolean hasMatrices() {
    return structure.matrices().length > 0;
  }

  /** Computes an assignment's objective, with the offset. */
  public double objective(CharSequence assignment) {
    return objective(values(assignment));
  }

  /** Computes the objective of a value for each variable, with the offset. */
  public double objective(double[] values) {
    return kind.meaning().objective(this, values);
  }

  /** Says why an assignment is not feasible, or nothing if it is. */
  public Optional<String> violation(CharSequence assignment) {
    return kind.meaning().violation(this, values(assignment));
  }

  /** Lists the constraints that some values break, the worst first, up to 100. */
  public List<Violation> violations(double[] values) {
    return kind.meaning().violations(this, values);
  }

  /** Returns the values of an assignment, if every variable has two. */
  public double[] values(CharSequence assignment) {
    return kind.meaning().values(this, assignment);
  }
}
