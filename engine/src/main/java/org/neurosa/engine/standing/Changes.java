package org.neurosa.engine.standing;

import java.util.Arrays;
import java.util.Objects;
import org.neurosa.Change;
import org.neurosa.Change.Entry;
import org.neurosa.Change.NamedRow;
import org.neurosa.Domain;
import org.neurosa.Engine;
import org.neurosa.Polynomial;

/** Applies changes to a problem. */
public final class Changes {
  private static final double LARGEST_BOUND = 1e9;

  private Changes() {}

  /**
   * Returns how large a change would leave the problem at most, without applying it.
   *
   * @throws InvalidInputException if it does not fit the problem
   */
  public static Size check(StandingProblem problem, Change change) {
    return new ChangeCheck(problem).sizeAfter(change);
  }

  /** Applies a change that has passed {@link #check}. */
  public static void apply(StandingProblem problem, Change change) {
    for (Entry entry : change.remove()) {
      int a = problem.find(entry.a());
      int b = entry.b() == null ? a : problem.find(entry.b());
      if (a == StandingProblem.NONE || b == StandingProblem.NONE) {
        continue;
      }
      if (entry.b() == null) {
        problem.removeVariable(a);
      } else if (targetOf(problem, entry) == Target.LINEAR) {
        problem.setLinear(a, 0);
      } else {
        problem.removePair(a, b);
      }
    }
    change.removeRows().forEach(problem::removeRow);
    change.set().forEach(entry -> write(problem, entry, false));
    change.add().forEach(entry -> write(problem, entry, true));
    change.rows().forEach(row -> problem.setRow(rowOf(problem, row)));
    for (String label : change.free()) {
      int v = problem.find(label);
      if (v != StandingProblem.NONE) {
        problem.setLimits(v, problem.get(v).domain, null);
      }
    }
    change
        .fix()
        .forEach(
            (label, value) -> {
              int v = problem.find(label);
              problem.setLimits(v, problem.get(v).domain, meant(problem.get(v).domain, value));
            });
  }

  /** What the weight of an entry belongs to. */
  enum Target {
    LINEAR,
    PAIR,
    NOTHING
  }

  static Target targetOf(StandingProblem problem, Entry entry) {
    if (entry.b() == null) {
      return entry.weight() == null ? Target.NOTHING : Target.LINEAR;
    }
    return switch (entry.a().equals(entry.b())
        ? problem.formulation.diagonal()
        : Engine.Diagonal.KEPT) {
      case KEPT, CONSTANT -> Target.PAIR;
      case LINEAR -> Target.LINEAR;
      case IGNORED -> Target.NOTHING;
    };
  }

  static double weightOf(Entry entry) {
    return Objects.requireNonNullElse(entry.weight(), 1.0);
  }

  private static void write(StandingProblem problem, Entry entry, boolean adds) {
    // A new vertex of a set weighs 1 only until it is given a weight.
    boolean known = problem.find(entry.a()) != StandingProblem.NONE;
    int a = problem.variable(entry.a());
    int b = entry.b() == null ? a : problem.variable(entry.b());
    if (entry.lower() != null && entry.upper() != null) {
      problem.setLimits(a, Domain.integer(entry.lower(), entry.upper()), problem.get(a).pin);
    }
    switch (targetOf(problem, entry)) {
      case LINEAR ->
          problem.setLinear(a, weightOf(entry) + (adds && known ? problem.get(a).linear : 0));
      case PAIR -> problem.setPair(a, b, weightOf(entry) + (adds ? problem.weight(a, b) : 0));
      case NOTHING -> {}
    }
  }

  private static StandingRow rowOf(StandingProblem problem, NamedRow given) {
    int[] literals =
        given.clause().stream()
            .mapToInt(
                literal -> {
                  int v = problem.variable(NamedRow.variableOf(literal));
                  return literal.startsWith("~") ? Polynomial.not(v) : v;
                })
            .toArray();
    double lower =
        Objects.requireNonNullElse(
            given.lower(), literals.length > 0 ? 1 : Double.NEGATIVE_INFINITY);
    var row =
        new StandingRow(
            given.name(),
            lower,
            Objects.requireNonNullElse(given.upper(), Double.POSITIVE_INFINITY),
            given.weight() != null);
    if (given.weight() != null) {
      row.add(given.weight(), Arrays.stream(literals).map(Polynomial::not).toArray());
    } else {
      Arrays.stream(literals).forEach(literal -> row.add(1, literal));
    }
    for (Entry term : given.terms()) {
      int a = problem.variable(term.a());
      row.add(
          weightOf(term),
          term.b() == null ? new int[] {a} : new int[] {a, problem.variable(term.b())});
    }
    return row;
  }

  /** A spin may be given as 0 for −1, and a bit as −1 for 0. */
  static int meant(Domain domain, int value) {
    boolean twoWays = domain.equals(Domain.SPIN) || domain.equals(Domain.BINARY);
    return twoWays && (value == 0 || value == -1) ? (int) domain.lower() : value;
  }

  static boolean fits(Domain domain) {
    return Math.max(Math.abs(domain.lower()), Math.abs(domain.upper())) <= LARGEST_BOUND;
  }
}
