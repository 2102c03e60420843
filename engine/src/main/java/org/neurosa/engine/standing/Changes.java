package org.neurosa.engine.standing;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.neurosa.Change;
import org.neurosa.Change.Entry;
import org.neurosa.Change.NamedRow;
import org.neurosa.Domain;
import org.neurosa.Engine;
import org.neurosa.InvalidInputException;
import org.neurosa.Polynomial;

/** Applies changes to a problem. */
final class Changes {

  private Changes() {}

  /** Applies a change that has passed a {@link ChangeCheck}. */
  static void apply(StandingProblem problem, Change change) {
    change.remove().forEach(entry -> remove(problem, entry));
    change.removeRows().forEach(problem::removeRow);
    // Domains come first, so that no other entry makes their variables binary.
    for (Entry entry : change.set()) {
      if (entry.a() != null && entry.declares()) {
        boolean known = problem.find(entry.a()) != StandingProblem.NONE;
        int v = problem.variable(entry.a());
        problem.setLimits(
            v, domainOf(entry, known ? problem.get(v).domain : null), problem.get(v).pin);
      }
    }
    forEachWrite(change, false, (entry, adds) -> write(problem, entry, adds));
    change.rows().forEach(row -> setRow(problem, row));
    forEachWrite(change, true, (entry, adds) -> edit(problem, entry, adds));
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
    problem.moveCost = Objects.requireNonNullElse(change.moveCost(), problem.moveCost);
  }

  /** Visits the entries of {@code set} and then of {@code add} that name a row, or the others. */
  static void forEachWrite(Change change, boolean ofRows, BiConsumer<Entry, Boolean> visitor) {
    change.set().stream()
        .filter(e -> (e.row() != null) == ofRows)
        .forEach(e -> visitor.accept(e, false));
    change.add().stream()
        .filter(e -> (e.row() != null) == ofRows)
        .forEach(e -> visitor.accept(e, true));
  }

  /** Returns the labels of an entry's variables. */
  static List<String> labels(Entry entry) {
    return Stream.of(entry.a(), entry.b()).filter(Objects::nonNull).toList();
  }

  private static int[] variables(StandingProblem problem, Entry entry) {
    return labels(entry).stream().mapToInt(problem::variable).toArray();
  }

  private static void remove(StandingProblem problem, Entry entry) {
    int[] slots = labels(entry).stream().mapToInt(problem::find).toArray();
    if (Arrays.stream(slots).anyMatch(v -> v == StandingProblem.NONE)) {
      return;
    }
    if (entry.row() != null) {
      StandingRow row = problem.rowsByName.get(entry.row());
      if (row != null) {
        problem.terms(row, slots).forEach(problem::removeTerm);
      }
    } else if (entry.b() == null) {
      problem.removeVariable(slots[0]);
    } else if (targetOf(problem, entry) == Target.LINEAR) {
      problem.setLinear(slots[0], 0);
    } else {
      problem.removePair(slots[0], slots[1]);
    }
  }

  /** Returns the domain that an entry leaves. A new variable is an integer from 0 up. */
  static Domain domainOf(Entry entry, @Nullable Domain before) {
    Domain old = before == null ? Domain.integer(0, Double.POSITIVE_INFINITY) : before;
    double lower = bound(old.lower(), entry.lower(), false);
    double upper = bound(old.upper(), entry.upper(), false);
    Domain.Type type = old.type() == Domain.Type.SPIN ? Domain.Type.INTEGER : old.type();
    if (entry.continuous() != null) {
      type = entry.continuous() ? Domain.Type.CONTINUOUS : Domain.Type.INTEGER;
    }
    try {
      return new Domain(type, lower, upper);
    } catch (InvalidInputException e) {
      throw new InvalidInputException("for '" + entry.a() + "', " + e.getMessage());
    }
  }

  /** Returns a bound after an entry has set it, added to it, or left it alone. */
  static double bound(double before, @Nullable Double given, boolean adds) {
    if (given == null) {
      return before;
    }
    double after = given + (adds ? before : 0);
    return Math.abs(after) < Change.INFINITE ? after : after * Double.POSITIVE_INFINITY;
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
    return switch (entry.b().equals(entry.a())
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
    boolean known = problem.find(labels(entry).get(0)) != StandingProblem.NONE;
    int[] slots = variables(problem, entry);
    int a = slots[0];
    int b = slots[slots.length - 1];
    switch (targetOf(problem, entry)) {
      case LINEAR ->
          problem.setLinear(a, weightOf(entry) + (adds && known ? problem.get(a).linear : 0));
      case PAIR -> problem.setPair(a, b, weightOf(entry) + (adds ? problem.weight(a, b) : 0));
      case NOTHING -> {}
    }
  }

  /** Returns a row of a change, as yet without its terms. */
  static StandingRow emptyRow(NamedRow given) {
    boolean clause = !given.clause().isEmpty();
    StandingRow.Kind soft = clause ? StandingRow.Kind.SOFT_CLAUSE : StandingRow.Kind.SOFT;
    return new StandingRow(
        given.name(),
        given.weight() == null ? StandingRow.Kind.HARD : soft,
        Objects.requireNonNullElse(given.lower(), clause ? 1 : Double.NEGATIVE_INFINITY),
        Objects.requireNonNullElse(given.upper(), Double.POSITIVE_INFINITY),
        Objects.requireNonNullElse(given.weight(), 0.0));
  }

  private static void setRow(StandingProblem problem, NamedRow given) {
    StandingRow row = problem.addRow(emptyRow(given));
    for (String literal : given.clause()) {
      int v = problem.variable(NamedRow.variableOf(literal));
      problem.addTerm(row, 1, literal.startsWith("~") ? Polynomial.not(v) : v);
    }
    given.terms().forEach(term -> problem.addTerm(row, weightOf(term), variables(problem, term)));
  }

  private static void edit(StandingProblem problem, Entry entry, boolean adds) {
    StandingRow row = Objects.requireNonNull(problem.rowsByName.get(entry.row()));
    if (entry.a() == null) {
      problem.editRow(row, () -> editLimits(row, entry, adds));
      return;
    }
    int[] slots = variables(problem, entry);
    double coefficient = weightOf(entry);
    for (Product term : problem.terms(row, slots)) {
      if (!adds || Arrays.stream(term.factors).allMatch(factor -> factor >= 0)) {
        coefficient += adds ? term.coefficient : 0;
        problem.removeTerm(term);
      }
    }
    if (coefficient != 0) {
      problem.addTerm(row, coefficient, slots);
    }
  }

  /** Gives a row the bounds and the weight of an entry. A weight makes a hard row soft. */
  static void editLimits(StandingRow row, Entry entry, boolean adds) {
    row.lower = bound(row.lower, entry.lower(), adds);
    row.upper = bound(row.upper, entry.upper(), adds);
    if (entry.weight() != null) {
      row.weight = entry.weight() + (adds ? row.weight : 0);
      row.kind = row.kind == StandingRow.Kind.HARD ? StandingRow.Kind.SOFT : row.kind;
    }
  }

  /** A spin may be given as 0 for −1, and a bit as −1 for 0. */
  static double meant(Domain domain, double value) {
    boolean twoWays = domain.equals(Domain.SPIN) || domain.equals(Domain.BINARY);
    return twoWays && (value == 0 || value == -1) ? domain.lower() : value;
  }
}
