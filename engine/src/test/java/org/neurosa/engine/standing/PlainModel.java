package org.neurosa.engine.standing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.neurosa.Change;
import org.neurosa.Change.Entry;
import org.neurosa.Change.NamedRow;
import org.neurosa.ChangeBuilder;
import org.neurosa.ProblemKind;

/**
 * A changing problem in maps, scored from each kind's definition. It shares no code with the
 * engine.
 */
final class PlainModel {
  static final int GROUPS = 3;

  final ProblemKind kind;
  final Map<String, Double> linear = new TreeMap<>();
  final Map<String, Integer> pins = new HashMap<>();
  private final Map<List<String>, Double> pairs = new HashMap<>();
  private final Map<String, int[]> bounds = new HashMap<>();
  private final Map<String, NamedRow> rows = new HashMap<>();

  /**
   * Rows keep their bounds when their variables go. These are the terms and literals that are left.
   */
  private final Map<String, List<Entry>> terms = new HashMap<>();

  private final Map<String, List<String>> literals = new HashMap<>();

  PlainModel(ProblemKind kind) {
    this.kind = kind;
  }

  void apply(Change change) {
    for (Entry entry : change.remove()) {
      if (entry.b() == null) {
        remove(entry.a());
      } else if (kind == ProblemKind.QUBO && entry.a().equals(entry.b())) {
        linear.replace(entry.a(), 0.0);
      } else {
        pairs.remove(key(entry.a(), entry.b()));
      }
    }
    change.removeRows().forEach(rows::remove);
    change.set().forEach(entry -> write(entry, false));
    change.add().forEach(entry -> write(entry, true));
    for (NamedRow row : change.rows()) {
      rows.put(row.name(), row);
      terms.put(row.name(), new ArrayList<>(row.terms()));
      literals.put(row.name(), new ArrayList<>(row.clause()));
      row.terms().forEach(term -> declare(term.a()));
      row.clause().forEach(literal -> declare(literal.replace("~", "")));
    }
    change.free().forEach(pins::remove);
    pins.putAll(change.fix());
  }

  private void remove(String v) {
    linear.remove(v);
    pins.remove(v);
    bounds.remove(v);
    pairs.keySet().removeIf(pair -> pair.contains(v));
    terms.values().forEach(each -> each.removeIf(term -> term.a().equals(v)));
    literals.forEach(
        (name, each) -> {
          if (each.removeIf(literal -> literal.replace("~", "").equals(v))
              && rows.containsKey(name)
              && rows.get(name).weight() != null) {
            rows.remove(name);
          }
        });
  }

  private void declare(String v) {
    linear.putIfAbsent(v, kind.isSet() ? 1.0 : 0.0);
  }

  private void write(Entry entry, boolean adds) {
    boolean isLinear =
        entry.b() == null || (kind == ProblemKind.QUBO && entry.a().equals(entry.b()));
    if (isLinear && entry.weight() != null) {
      linear.merge(entry.a(), entry.weight(), (old, given) -> adds ? old + given : given);
    }
    declare(entry.a());
    if (entry.lower() != null) {
      bounds.put(entry.a(), new int[] {entry.lower(), entry.upper()});
    }
    if (!isLinear) {
      declare(entry.b());
      pairs.merge(
          key(entry.a(), entry.b()), entry.weight(), (old, given) -> adds ? old + given : given);
    }
  }

  private static List<String> key(String a, String b) {
    return Stream.of(a, b).sorted().toList();
  }

  /** Returns a variable's values; of the colours, as many as a test can need. */
  int[] domain(String v) {
    return switch (kind) {
      case ISING -> new int[] {-1, 1};
      case KCUT -> IntStream.rangeClosed(1, GROUPS).toArray();
      case COLOURING -> IntStream.rangeClosed(1, 5).toArray();
      default ->
          bounds.containsKey(v)
              ? IntStream.rangeClosed(bounds.get(v)[0], bounds.get(v)[1]).toArray()
              : new int[] {0, 1};
    };
  }

  boolean allows(String v, int value) {
    return pins.containsKey(v)
        ? pins.get(v) == value
        : (kind == ProblemKind.COLOURING && value > 0)
            || (bounds.containsKey(v)
                ? value >= bounds.get(v)[0] && value <= bounds.get(v)[1]
                : Arrays.stream(domain(v)).anyMatch(each -> each == value));
  }

  double objective(Map<String, Integer> x) {
    double sum =
        linear.entrySet().stream()
            .mapToDouble(term -> term.getValue() * x.get(term.getKey()))
            .sum();
    for (var pair : pairs.entrySet()) {
      int a = x.get(pair.getKey().get(0));
      int b = x.get(pair.getKey().get(1));
      sum +=
          pair.getValue()
              * switch (kind) {
                case MAXCUT, KCUT -> a == b ? 0 : 1;
                case MIS, CLIQUE, COLOURING -> 0;
                default -> a * b;
              };
    }
    for (NamedRow row : rows.values()) {
      sum += row.weight() != null && !holds(row, x) ? row.weight() : 0;
    }
    return kind == ProblemKind.COLOURING ? new HashSet<>(x.values()).size() : sum;
  }

  double cost(Map<String, Integer> x) {
    return kind.isGraph() && kind != ProblemKind.COLOURING ? -objective(x) : objective(x);
  }

  private boolean holds(NamedRow clause, Map<String, Integer> x) {
    return literals.get(clause.name()).stream()
        .anyMatch(literal -> x.get(literal.replace("~", "")) == (literal.startsWith("~") ? 0 : 1));
  }

  double violation(Map<String, Integer> x) {
    double sum = 0;
    for (String a : linear.keySet()) {
      for (String b : linear.keySet()) {
        boolean edge = pairs.containsKey(List.of(a, b));
        boolean broken =
            a.compareTo(b) <= 0
                && switch (kind) {
                  case MIS -> edge && x.get(a) + x.get(b) == 2;
                  case CLIQUE -> !a.equals(b) && !edge && x.get(a) + x.get(b) == 2;
                  case COLOURING -> !a.equals(b) && edge && x.get(a).equals(x.get(b));
                  default -> false;
                };
        sum += broken ? 1 : 0;
      }
    }
    for (NamedRow row : rows.values()) {
      double load =
          terms.get(row.name()).stream().mapToDouble(term -> term.weight() * x.get(term.a())).sum();
      sum +=
          row.clause().isEmpty()
              ? Math.max(0, Math.max(row.lower() - load, load - row.upper()))
              : row.weight() == null && !holds(row, x) ? 1 : 0;
    }
    return sum;
  }

  /** Returns the lowest cost of a feasible state, by trying them all; or infinity. */
  double optimum() {
    return optimum(new ArrayList<>(linear.keySet()), new HashMap<>());
  }

  private double optimum(List<String> left, Map<String, Integer> x) {
    if (left.isEmpty()) {
      return violation(x) > 0 ? Double.POSITIVE_INFINITY : cost(x);
    }
    double best = Double.POSITIVE_INFINITY;
    for (int value : domain(left.get(0))) {
      if (allows(left.get(0), value)) {
        x.put(left.get(0), value);
        best = Math.min(best, optimum(left.subList(1, left.size()), x));
      }
    }
    return best;
  }

  /**
   * Makes a valid change among so many labels. Weights are quarters, so that every sum is exact.
   */
  ChangeBuilder randomChange(Random random, int labels) {
    ChangeBuilder change = Change.builder();
    Supplier<String> any = () -> "v" + random.nextInt(labels);
    // Only these take wider bounds, so that the others can stand in clauses.
    Supplier<String> integer = () -> "n" + random.nextInt(2);
    boolean hasRows = kind == ProblemKind.MODEL || kind == ProblemKind.SAT;
    boolean weighted = kind.isSet() || !kind.isGraph();
    for (int left = random.nextInt(4); left >= 0; left--) {
      double weight = (random.nextInt(33) - 12) / 4.0;
      String row = "r" + random.nextInt(labels);
      switch (random.nextInt(hasRows ? 16 : 10)) {
        case 0 -> change.remove(any.get());
        case 1, 2 -> change.remove(any.get(), any.get());
        case 3 -> change.set(any.get(), weighted ? weight : 0);
        case 4 -> change.add(any.get(), weighted ? weight : 0);
        case 5 -> change.add(any.get(), any.get(), weight);
        case 6 -> {
          String v = any.get();
          if (random.nextInt(3) == 0) {
            change.set(v).fix(v, domain(v)[random.nextInt(2)]);
          } else {
            change.free(v);
          }
        }
        case 10 -> change.removeRow(row);
        case 11 -> change.hardClause(row, any.get(), "~" + any.get());
        case 12 -> change.softClause(row, Math.abs(weight), "~" + any.get(), any.get(), any.get());
        case 13 ->
            change.row(
                row,
                random.nextInt(3),
                2 + random.nextInt(2),
                Entry.of(any.get(), 1),
                Entry.of(any.get(), 2),
                Entry.of(integer.get(), weight));
        case 14 -> {
          if (kind == ProblemKind.MODEL) {
            change
                .bounds(integer.get(), random.nextInt(3) - 2, 1 + random.nextInt(3))
                .add(integer.get(), any.get(), weight);
          }
        }
        default -> change.set(any.get(), any.get(), weight);
      }
    }
    return change;
  }
}
