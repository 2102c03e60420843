package org.neurosa;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.neurosa.Change.Entry;
import org.neurosa.Change.NamedRow;

/** Collects a {@link Change}. Its parts apply in their own order, not in that of these calls. */
public final class ChangeBuilder {
  private final List<Entry> remove = new ArrayList<>();
  private final List<String> removeRows = new ArrayList<>();
  private final List<Entry> set = new ArrayList<>();
  private final List<Entry> add = new ArrayList<>();
  private final List<NamedRow> rows = new ArrayList<>();
  private final List<String> free = new ArrayList<>();
  private final Map<String, Integer> fix = new HashMap<>();
  private String changeId = "";
  private @Nullable Double moveCost;

  ChangeBuilder() {}

  /** Names the change, so that applying it again does nothing. */
  public ChangeBuilder changeId(String id) {
    changeId = id;
    return this;
  }

  /** Removes a variable with all its terms. */
  public ChangeBuilder remove(String variable) {
    return with(remove, entry(null, variable, null, null));
  }

  public ChangeBuilder remove(String a, String b) {
    return with(remove, entry(null, a, b, null));
  }

  public ChangeBuilder removeRow(String name) {
    return with(removeRows, name);
  }

  /** Makes sure that a variable exists. */
  public ChangeBuilder set(String variable) {
    return with(set, entry(null, variable, null, null));
  }

  /** Sets a variable's weight or linear term. */
  public ChangeBuilder set(String variable, double weight) {
    return with(set, Entry.of(variable, weight));
  }

  public ChangeBuilder set(String a, String b, double weight) {
    return with(set, Entry.of(a, b, weight));
  }

  /** Makes a model's variable an integer within these bounds. */
  public ChangeBuilder bounds(String variable, int lower, int upper) {
    return domain(variable, Domain.integer(lower, upper));
  }

  /** Makes a model's variable an integer or a continuous one. */
  public ChangeBuilder domain(String variable, Domain domain) {
    if (domain.type() == Domain.Type.SPIN) {
      throw new InvalidInputException(
          "a change cannot make '" + variable + "' a spin. Make it binary.");
    }
    boolean continuous = domain.type() == Domain.Type.CONTINUOUS;
    return with(
        set,
        new Entry(
            variable, null, null, bound(domain.lower()), bound(domain.upper()), continuous, null));
  }

  /** Sets a variable's coefficient in a row, and leaves the rest of the row alone. */
  public ChangeBuilder setTerm(String row, String variable, double weight) {
    return with(set, entry(row, variable, null, weight));
  }

  public ChangeBuilder addTerm(String row, String variable, double weight) {
    return with(add, entry(row, variable, null, weight));
  }

  public ChangeBuilder removeTerm(String row, String variable) {
    return with(remove, entry(row, variable, null, null));
  }

  /** Sets a row's lower bound, which may be infinite. */
  public ChangeBuilder rowLower(String row, double lower) {
    return with(set, new Entry(null, null, null, bound(lower), null, null, row));
  }

  public ChangeBuilder rowUpper(String row, double upper) {
    return with(set, new Entry(null, null, null, null, bound(upper), null, row));
  }

  /** Makes a row soft, at this cost for each unit by which it is missed. */
  public ChangeBuilder rowWeight(String row, double weight) {
    return with(set, entry(row, null, null, weight));
  }

  /** Sets what the run must gain for each variable that it moves. */
  public ChangeBuilder moveCost(double cost) {
    moveCost = cost;
    return this;
  }

  public ChangeBuilder add(String variable, double weight) {
    return with(add, Entry.of(variable, weight));
  }

  public ChangeBuilder add(String a, String b, double weight) {
    return with(add, Entry.of(a, b, weight));
  }

  /** Sets the row {@code lower ≤ Σ terms ≤ upper}. A missing bound is infinite. */
  public ChangeBuilder row(String name, double lower, double upper, Entry... terms) {
    return with(
        rows,
        new NamedRow(
            name,
            List.of(terms),
            lower == Double.NEGATIVE_INFINITY ? null : lower,
            upper == Double.POSITIVE_INFINITY ? null : upper,
            List.of(),
            null));
  }

  /** Sets a clause that must hold. The literal {@code ~x} is the negation of {@code x}. */
  public ChangeBuilder hardClause(String name, String... literals) {
    return with(rows, new NamedRow(name, List.of(), null, null, List.of(literals), null));
  }

  /** Sets a clause that adds {@code weight} to the objective while it is false. */
  public ChangeBuilder softClause(String name, double weight, String... literals) {
    return with(rows, new NamedRow(name, List.of(), null, null, List.of(literals), weight));
  }

  public ChangeBuilder free(String variable) {
    return with(free, variable);
  }

  public ChangeBuilder fix(String variable, int value) {
    fix.put(variable, value);
    return this;
  }

  public Change build() {
    return new Change(changeId, remove, removeRows, set, add, rows, free, fix, moveCost);
  }

  private static Entry entry(
      @Nullable String row, @Nullable String a, @Nullable String b, @Nullable Double weight) {
    return new Entry(a, b, weight, null, null, null, row);
  }

  private static double bound(double value) {
    return Math.max(-Change.INFINITE, Math.min(Change.INFINITE, value));
  }

  private <T> ChangeBuilder with(List<T> part, T item) {
    part.add(item);
    return this;
  }
}
