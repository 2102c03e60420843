package org.neurosa;

import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A change to the problem of a standing run. It is applied whole or not at all, with its parts in
 * the order in which they stand here, except that the entries for a row follow {@code rows}.
 * Entries and rows create the variables that they name.
 *
 * @param changeId makes a retry harmless; empty for none
 * @param remove pairs, and variables with all their terms. Removing what is absent does nothing
 * @param rows each replaces the row of its name
 * @param fix pins, as in {@link Options#withFixedValues}
 * @param moveCost the run's new {@linkplain Options#withMoveCost cost of a move}, or null
 */
public record Change(
    String changeId,
    List<Entry> remove,
    List<String> removeRows,
    List<Entry> set,
    List<Entry> add,
    List<NamedRow> rows,
    List<String> free,
    Map<String, Integer> fix,
    @Nullable Double moveCost) {
  /** The most entries, rows, terms and pins in one change. */
  @Internal public static final int ENTRIES = 100_000;

  /** The most characters in a name or a {@code changeId}. */
  @Internal public static final int NAME_LENGTH = 1000;

  /** How many of its latest changeIds a run remembers. */
  @Internal public static final int REMEMBERED_IDS = 100_000;

  /** An entry's bound of this size or more is no bound. */
  @Internal public static final double INFINITE = 1e30;

  /**
   * A variable, or with {@code b} the pair of two, in either order. With {@code row} it is that
   * row's term in them, or without {@code a} the row's own bounds and weight.
   *
   * @param weight if null, a pair or a term weighs 1, and a variable or a row keeps its weight
   * @param lower with {@code upper}, the bounds of a model's variable or row; null keeps one
   * @param continuous whether a model's variable takes any value; null keeps that
   */
  public record Entry(
      @Nullable String a,
      @Nullable String b,
      @Nullable Double weight,
      @Nullable Double lower,
      @Nullable Double upper,
      @Nullable Boolean continuous,
      @Nullable String row) {
    public Entry {
      Stream.of(a, b, row).filter(Objects::nonNull).forEach(Change::checkName);
      Stream.of(weight, lower, upper).filter(Objects::nonNull).forEach(ProblemBuilder::checked);
      boolean bounded = lower != null || upper != null;
      if (a == null && (row == null || b != null || continuous != null)) {
        throw new InvalidInputException(
            "an entry's 'a' is missing. Name a variable, or only a 'row' with its bounds.");
      } else if (a != null && (bounded || continuous != null) && (b != null || row != null)) {
        throw new InvalidInputException(
            "the entry for '%s' is a pair or a term, and so has no bounds. Give those an entry of their own."
                .formatted(a));
      }
    }

    /** Returns whether it gives a variable's domain or a row's bounds. */
    @Internal
    public boolean declares() {
      return lower != null || upper != null || continuous != null;
    }

    public static Entry of(String variable, double weight) {
      return new Entry(variable, null, weight, null, null, null, null);
    }

    public static Entry of(String a, String b, double weight) {
      return new Entry(a, b, weight, null, null, null, null);
    }
  }

  /**
   * A row {@code lower ≤ Σ terms ≤ upper}, or a clause.
   *
   * @param clause literals, of which one must be true. {@code ~x} is the negation of {@code x}
   * @param weight makes it soft: a clause then adds this to the objective while it is false, and a
   *     row costs this for each unit by which it is missed
   */
  public record NamedRow(
      String name,
      List<Entry> terms,
      @Nullable Double lower,
      @Nullable Double upper,
      List<String> clause,
      @Nullable Double weight) {
    public NamedRow {
      checkName(name);
      terms = List.copyOf(terms);
      clause = List.copyOf(clause);
      clause.forEach(literal -> checkName(variableOf(literal)));
      Stream.of(lower, upper, weight).filter(Objects::nonNull).forEach(ProblemBuilder::checked);
      boolean bounded = lower != null || upper != null;
      if (clause.isEmpty() ? !bounded : bounded || !terms.isEmpty()) {
        throw new InvalidInputException(
            "the row '"
                + name
                + "' must have either terms with a lower or an upper bound, or a clause. Give it one of the two.");
      } else if (lower != null && upper != null && lower > upper) {
        throw new InvalidInputException(
            "the row '" + name + "' has its lower bound above its upper one. Correct one of them.");
      }
    }

    /** Returns the variable of a literal. */
    @Internal
    public static String variableOf(String literal) {
      return literal.startsWith("~") ? literal.substring(1) : literal;
    }
  }

  public Change {
    remove = List.copyOf(remove);
    removeRows = List.copyOf(removeRows);
    set = List.copyOf(set);
    add = List.copyOf(add);
    rows = List.copyOf(rows);
    free = List.copyOf(free);
    fix = Collections.unmodifiableSortedMap(new TreeMap<>(fix));
    if (moveCost != null) {
      Options.require(
          moveCost >= 0 && moveCost <= SizeLimits.WEIGHT,
          Option.MOVE_COST,
          "be 0 to 1e100",
          moveCost);
    }
    if (!changeId.isEmpty()) {
      checkName(changeId);
    }
    long entries =
        0L + remove.size() + removeRows.size() + set.size() + add.size() + free.size() + fix.size();
    for (NamedRow row : rows) {
      entries += 1L + row.terms().size() + row.clause().size();
    }
    if (entries > ENTRIES) {
      throw new TooLargeException(
          String.format(
              Locale.ROOT,
              "the change has %,d entries, past the limit of %,d. Split it.",
              entries,
              ENTRIES));
    }
  }

  /** A lone surrogate has no form in UTF-8, so two such names could be stored as one. */
  private static void checkName(String name) {
    if (name.isEmpty()
        || name.length() > NAME_LENGTH
        || name.codePoints().anyMatch(c -> Character.getType(c) == Character.SURROGATE)) {
      throw new InvalidInputException(
          "a name must have 1 to %d characters of Unicode, and one of length %d does not. Rename it."
              .formatted(NAME_LENGTH, name.length()));
    }
  }

  public static ChangeBuilder builder() {
    return new ChangeBuilder();
  }
}
