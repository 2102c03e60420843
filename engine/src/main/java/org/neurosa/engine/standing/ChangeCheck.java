package org.neurosa.engine.standing;

import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.neurosa.Change;
import org.neurosa.Change.Entry;
import org.neurosa.Change.NamedRow;
import org.neurosa.Domain;
import org.neurosa.InvalidInputException;
import org.neurosa.Option;
import org.neurosa.Polynomial;
import org.neurosa.SizeLimits;
import org.neurosa.engine.formulation.Pins;

/** Walks through one change on an overlay of the problem, so that a bad one leaves no trace. */
final class ChangeCheck {
  private final StandingProblem problem;
  private final Set<String> removed = new HashSet<>();
  private final Set<String> removedRows = new HashSet<>();

  /** The domains of the variables that the change has named since its removals. */
  private final Map<String, Domain> domains = new HashMap<>();

  /** The weights that it has written, by one label or by two in order. NaN is a removed pair. */
  private final Map<List<String>, Double> weights = new HashMap<>();

  /** The rows that it has made or edited, without their terms. */
  private final Map<String, StandingRow> rows = new LinkedHashMap<>();

  /** The coefficients that it has written, by the row's name and then the labels in order. */
  private final Map<List<String>, Double> coefficients = new HashMap<>();

  private Size size;

  ChangeCheck(StandingProblem problem) {
    this.problem = problem;
    size = problem.size();
  }

  /**
   * Returns how large a change would leave the problem at most.
   *
   * @throws InvalidInputException if it does not fit the problem
   */
  Size sizeAfter(Change change) {
    Set<String> made = change.rows().stream().map(NamedRow::name).collect(Collectors.toSet());
    for (Entry entry : change.remove()) {
      if (entry.a() == null) {
        throw new InvalidInputException(
            "'remove' names the row '%s', but no term of it. Give an 'a', or use 'removeRows'."
                .formatted(entry.row()));
      } else if (entry.row() == null) {
        remove(entry.a(), entry);
      } else if (!made.contains(entry.row()) && !problem.rowsByName.containsKey(entry.row())) {
        throw noSuchRow(entry.row());
      }
    }
    change.removeRows().forEach(this::removeRow);
    made.forEach(this::removeRow);
    Changes.forEachWrite(change, false, this::bound);
    Changes.forEachWrite(change, false, this::write);
    change.rows().forEach(this::setRow);
    Changes.forEachWrite(change, true, this::edit);
    rows.values().forEach(this::checkLimits);
    change.fix().forEach(this::checkPin);
    var unpinned = new HashSet<>(change.free());
    unpinned.addAll(change.fix().keySet());
    domains.forEach(
        (label, domain) -> {
          int v = survivor(label);
          Double pin =
              v == StandingProblem.NONE || unpinned.contains(label) ? null : problem.get(v).pin;
          if (pin != null && !domain.contains(pin)) {
            throw new InvalidInputException(
                "'%s' is pinned to %d, outside its new bounds. Free it too."
                    .formatted(label, pin.longValue()));
          }
        });
    return size;
  }

  /** Refuses what would change a row in a way that its sender cannot have meant. */
  void checkIntent(Change change) {
    requireTerms(change);
    var replaced = new HashSet<>(change.removeRows());
    change.rows().forEach(row -> replaced.add(row.name()));
    Stream.of(change.remove(), change.set(), change.add())
        .flatMap(List::stream)
        .map(Entry::row)
        .filter(name -> name != null && replaced.add(name))
        .map(problem.rowsByName::get)
        .filter(row -> row != null && row.isIndicator())
        .findFirst()
        .ifPresent(
            row -> {
              throw new InvalidInputException(
                  "'"
                      + row.name
                      + "' has the form of an indicator row, which cannot be edited. Replace it in 'rows'.");
            });
  }

  /** A row that nothing in the change gives terms would erase the one that it replaces. */
  private static void requireTerms(Change change) {
    var filled = new HashSet<@Nullable String>();
    Changes.forEachWrite(
        change, true, (entry, adds) -> filled.add(entry.a() == null ? null : entry.row()));
    for (NamedRow row : change.rows()) {
      if (row.terms().isEmpty() && row.clause().isEmpty() && !filled.contains(row.name())) {
        throw new InvalidInputException(
            "the row '%s' names neither terms nor a clause. Give it those, or change only its bounds with an entry of 'set' that names the 'row'."
                .formatted(row.name()));
      }
    }
  }

  /** Returns the slot of a variable that was there before the change and still is. */
  private int survivor(String label) {
    return removed.contains(label) ? StandingProblem.NONE : problem.find(label);
  }

  private void remove(String a, Entry entry) {
    int v = survivor(a);
    if (entry.b() == null && v != StandingProblem.NONE) {
      long pairs = 0;
      for (int end = problem.pairs.first(v); end != Pairs.NONE; end = problem.pairs.next(end)) {
        pairs +=
            Double.isNaN(weight(key(a, problem.get(problem.pairs.neighbour(end)).label))) ? 0 : 1;
      }
      grow(-1, -pairs, 0, 0, -a.length());
      removed.add(a);
      weights.remove(List.of(a));
    } else if (entry.b() != null
        && v != StandingProblem.NONE
        && survivor(entry.b()) != StandingProblem.NONE) {
      if (Changes.targetOf(problem, entry) == Changes.Target.LINEAR) {
        weights.put(List.of(a), 0.0);
      } else if (!Double.isNaN(weight(key(a, entry.b())))) {
        grow(0, -1, 0, 0, 0);
        weights.put(key(a, entry.b()), Double.NaN);
      }
    }
  }

  private void removeRow(String name) {
    StandingRow row = problem.rowsByName.get(name);
    if (row != null && removedRows.add(name)) {
      grow(
          0,
          0,
          -1,
          -row.products.stream().mapToLong(product -> product.factors.length).sum(),
          -name.length());
    }
  }

  private static List<String> key(String a, String b) {
    return a.compareTo(b) <= 0 ? List.of(a, b) : List.of(b, a);
  }

  /** Returns the present weight of a variable or a pair, or NaN if it has none. */
  private double weight(List<String> key) {
    Double written = weights.get(key);
    int a = survivor(key.get(0));
    int b = survivor(key.get(key.size() - 1));
    if (written != null || a == StandingProblem.NONE || b == StandingProblem.NONE) {
      return Objects.requireNonNullElse(written, Double.NaN);
    } else if (key.size() == 1) {
      return problem.get(a).linear;
    }
    return problem.pairs.find(a, b) == Pairs.NONE ? Double.NaN : problem.weight(a, b);
  }

  private Domain declare(String label) {
    return domains.computeIfAbsent(
        label,
        unused -> {
          int v = survivor(label);
          if (v != StandingProblem.NONE) {
            return problem.get(v).domain;
          }
          grow(1, 0, 0, 0, label.length());
          return problem.newDomain();
        });
  }

  private void write(Entry entry, boolean adds) {
    List<String> labels = Changes.labels(entry);
    labels.forEach(this::declare);
    String a = labels.get(0);
    Changes.Target target = Changes.targetOf(problem, entry);
    if (target == Changes.Target.NOTHING) {
      return;
    }
    if (target == Changes.Target.LINEAR
        && !problem.formulation.hasLinearTerms()
        && Changes.weightOf(entry) != 0) {
      throw new InvalidInputException(
          "%s has no weights on variables, but '%s' is given one. Drop the weight, or name a pair."
              .formatted(problem.kind(), entry.a()));
    }
    List<String> key = target == Changes.Target.PAIR ? key(a, labels.get(1)) : List.of(a);
    double before = weight(key);
    weights.put(
        key, checked(key, Changes.weightOf(entry) + (adds && !Double.isNaN(before) ? before : 0)));
    grow(0, target == Changes.Target.PAIR && Double.isNaN(before) ? 1 : 0, 0, 0, 0);
  }

  private static double checked(List<String> key, double weight) {
    if (Math.abs(weight) > SizeLimits.WEIGHT) {
      throw new InvalidInputException(
          "the weight of '"
              + String.join("' and '", key)
              + "' would pass the limit of ±1e100. Rescale it.");
    }
    return weight;
  }

  private void bound(Entry entry, boolean adds) {
    String label = entry.a();
    if (label == null || !entry.declares()) {
      return;
    } else if (adds || !problem.formulation.hasDomains()) {
      throw new InvalidInputException(
          "'"
              + label
              + "' cannot have these bounds. Only 'set' gives bounds, to a variable of a model.");
    }
    int v = survivor(label);
    boolean known = v != StandingProblem.NONE || domains.containsKey(label);
    Domain before = declare(label);
    Domain domain = Changes.domainOf(entry, known ? before : null);
    if (v != StandingProblem.NONE && before.equals(Domain.BINARY) && !domain.equals(before)) {
      for (Product product : problem.get(v).products) {
        StandingRow row = product.row;
        boolean literal =
            (row != null && row.kind == StandingRow.Kind.SOFT_CLAUSE)
                || Arrays.stream(product.factors).anyMatch(factor -> factor == Polynomial.not(v));
        if (literal && (row == null || !removedRows.contains(row.name))) {
          throw new InvalidInputException(
              "'"
                  + label
                  + "' is a literal of a clause, so it has to stay binary. Remove that clause first.");
        }
      }
    }
    domains.put(label, domain);
  }

  private static InvalidInputException noSuchRow(String name) {
    return new InvalidInputException(
        "an entry names the row '" + name + "', which does not exist. Make it in 'rows' first.");
  }

  private void edit(Entry entry, boolean adds) {
    String name = Objects.requireNonNull(entry.row());
    StandingRow old = removedRows.contains(name) ? null : problem.rowsByName.get(name);
    if (old != null && !rows.containsKey(name)) {

      rows.put(name, new StandingRow(name, old.kind, old.lower, old.upper, old.weight));
    }
    StandingRow row = rows.get(name);
    if (row == null) {
      throw noSuchRow(name);
    } else if (row.kind == StandingRow.Kind.SOFT_CLAUSE
        && (entry.a() != null || entry.declares())) {
      throw new InvalidInputException(
          "'"
              + name
              + "' is a soft clause, which has no coefficients or bounds. Replace it in 'rows'.");
    } else if (entry.a() == null) {
      Changes.editLimits(row, entry, adds);
      return;
    }
    int[] slots = Changes.labels(entry).stream().mapToInt(this::survivor).toArray();
    boolean held = old != null && Arrays.stream(slots).allMatch(v -> v != StandingProblem.NONE);
    double before =
        old != null && held
            ? problem.terms(old, slots).stream().mapToDouble(term -> term.coefficient).sum()
            : 0;
    writeTerm(name, entry, adds, before);
  }

  private void writeTerm(String row, Entry term, boolean adds, double before) {
    List<String> labels = Changes.labels(term);
    labels.forEach(this::declare);
    List<String> key = Stream.concat(Stream.of(row), labels.stream().sorted()).toList();
    double old = adds ? coefficients.getOrDefault(key, before) : 0;
    coefficients.put(key, checked(key, old + Changes.weightOf(term)));
    grow(0, 0, 0, labels.size(), 0);
  }

  private void checkLimits(StandingRow row) {
    checked(List.of(row.name), row.weight);
    if (!(row.lower <= row.upper)
        || row.lower == Double.POSITIVE_INFINITY
        || row.upper == Double.NEGATIVE_INFINITY) {
      throw new InvalidInputException(
          "the row '%s' would have the bounds %s and %s, which leave no value. Set both in one change."
              .formatted(row.name, row.lower, row.upper));
    } else if (row.kind == StandingRow.Kind.SOFT
        && (row.weight < 0 || !problem.formulation.hasDomains())) {
      throw new InvalidInputException(
          "the row '%s' cannot have this weight. Only a model has soft rows, and they weigh 0 or more."
              .formatted(row.name));
    }
  }

  private void setRow(NamedRow row) {
    if (!problem.formulation.hasRows()) {
      throw new InvalidInputException(
          "%s has no rows, but the change sets '%s'. Start a run of the kind model."
              .formatted(problem.kind(), row.name()));
    }
    for (Entry term : row.terms()) {
      if (term.declares() || term.row() != null) {
        throw new InvalidInputException(
            "a term of the row '"
                + row.name()
                + "' has bounds or names a row. Give those in 'set'.");
      }
      writeTerm(row.name(), term, true, 0);
    }
    rows.put(row.name(), Changes.emptyRow(row));
    for (String literal : row.clause()) {
      if (!declare(NamedRow.variableOf(literal)).equals(Domain.BINARY)) {
        throw new InvalidInputException(
            "the clause '%s' has '%s', which is not binary. Write it as a row of terms."
                .formatted(row.name(), literal));
      }
    }
    grow(0, 0, 1, row.clause().size(), row.name().length());
  }

  private void checkPin(String label, int value) {
    if (!domains.containsKey(label) && survivor(label) == StandingProblem.NONE) {
      throw new InvalidInputException(
          "%s names '%s', which is not a variable of the problem. Set it first."
              .formatted(Option.FIXED.mention(), label));
    }
    Domain domain = declare(label);
    if (!domain.contains(Changes.meant(domain, value))) {
      throw new InvalidInputException(
          "%s sets '%s' to %d, but %s."
              .formatted(Option.FIXED.mention(), label, value, Pins.range(domain)));
    }
  }

  private void grow(long variables, long pairs, long rows, long factors, long characters) {
    size = size.plus(new Size(variables, pairs, rows, factors, characters));
  }
}
