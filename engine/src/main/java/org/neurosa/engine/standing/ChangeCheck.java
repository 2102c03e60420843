package org.neurosa.engine.standing;

import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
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

  private Size size;

  ChangeCheck(StandingProblem problem) {
    this.problem = problem;
    size = problem.size();
  }

  Size sizeAfter(Change change) {
    change.remove().forEach(this::remove);
    change.removeRows().forEach(this::removeRow);
    change.rows().forEach(row -> removeRow(row.name()));
    change.set().forEach(entry -> write(entry, false));
    change.add().forEach(entry -> write(entry, true));
    change.rows().forEach(this::setRow);
    change.fix().forEach(this::checkPin);
    var unpinned = new HashSet<>(change.free());
    unpinned.addAll(change.fix().keySet());
    for (Entry entry : change.set()) {
      int v = survivor(entry.a());
      Integer pin =
          v == StandingProblem.NONE || unpinned.contains(entry.a()) ? null : problem.get(v).pin;
      if (pin != null && !declare(entry.a()).contains(pin)) {
        throw new InvalidInputException(
            "'%s' is pinned to %d, outside its new bounds. Free it too.".formatted(entry.a(), pin));
      }
    }
    return size;
  }

  /** Returns the slot of a variable that was there before the change and still is. */
  private int survivor(String label) {
    return removed.contains(label) ? StandingProblem.NONE : problem.find(label);
  }

  private void remove(Entry entry) {
    int v = survivor(entry.a());
    if (entry.b() == null && v != StandingProblem.NONE) {
      long pairs = 0;
      for (int end = problem.pairs.first(v); end != Pairs.NONE; end = problem.pairs.next(end)) {
        pairs +=
            Double.isNaN(weight(key(entry.a(), problem.get(problem.pairs.neighbour(end)).label)))
                ? 0
                : 1;
      }
      grow(-1, -pairs, 0, 0, -entry.a().length());
      removed.add(entry.a());
      weights.remove(List.of(entry.a()));
    } else if (entry.b() != null
        && v != StandingProblem.NONE
        && survivor(entry.b()) != StandingProblem.NONE) {
      if (Changes.targetOf(problem, entry) == Changes.Target.LINEAR) {
        weights.put(List.of(entry.a()), 0.0);
      } else if (!Double.isNaN(weight(key(entry.a(), entry.b())))) {
        grow(0, -1, 0, 0, 0);
        weights.put(key(entry.a(), entry.b()), Double.NaN);
      }
    }
  }

  private void removeRow(String name) {
    StandingRow row = problem.rows.get(name);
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
    declare(entry.a());
    String b = Objects.requireNonNullElse(entry.b(), entry.a());
    declare(b);
    if (entry.lower() != null && entry.upper() != null) {
      bound(entry.a(), Domain.integer(entry.lower(), entry.upper()), adds);
    }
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
    List<String> key = target == Changes.Target.PAIR ? key(entry.a(), b) : List.of(entry.a());
    double before = weight(key);
    double after = Changes.weightOf(entry) + (adds && !Double.isNaN(before) ? before : 0);
    if (Math.abs(after) > SizeLimits.WEIGHT) {
      throw new InvalidInputException(
          "the weight of '"
              + String.join("' and '", key)
              + "' would pass the limit of ±1e100. Rescale it.");
    }
    weights.put(key, after);
    grow(0, target == Changes.Target.PAIR && Double.isNaN(before) ? 1 : 0, 0, 0, 0);
  }

  private void bound(String label, Domain domain, boolean adds) {
    if (adds || !problem.formulation.hasDomains() || !Changes.fits(domain)) {
      throw new InvalidInputException(
          "'"
              + label
              + "' cannot have these bounds. Only 'set' gives bounds, to a variable of a model, within ±1e9.");
    }
    int v = survivor(label);
    if (v != StandingProblem.NONE && !domain.equals(Domain.BINARY)) {
      for (Product product : problem.get(v).products) {
        boolean stays = product.row == null || !removedRows.contains(product.row.name);
        if (stays
            && Arrays.stream(product.factors).anyMatch(factor -> factor == Polynomial.not(v))) {
          throw new InvalidInputException(
              "'"
                  + label
                  + "' is negated in a term, so it has to stay binary. Remove that term's row first.");
        }
      }
    }
    domains.put(label, domain);
  }

  private void setRow(NamedRow row) {
    if (!problem.formulation.hasRows()) {
      throw new InvalidInputException(
          "%s has no rows, but the change sets '%s'. Start a run of the kind model."
              .formatted(problem.kind(), row.name()));
    }
    for (Entry term : row.terms()) {
      declare(term.a());
      declare(Objects.requireNonNullElse(term.b(), term.a()));
      if (term.lower() != null) {
        throw new InvalidInputException(
            "a term of the row '" + row.name() + "' has bounds. Give them in 'set'.");
      }
      grow(0, 0, 0, term.b() == null ? 1 : 2, 0);
    }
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
