package org.neurosa.engine.standing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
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
  double moveCost;
  private double offset;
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
      if (entry.row() != null) {
        terms
            .getOrDefault(entry.row(), new ArrayList<>())
            .removeIf(term -> term.a().equals(entry.a()));
      } else if (entry.b() == null) {
        remove(entry.a());
      } else if (kind == ProblemKind.QUBO && entry.a().equals(entry.b())) {
        linear.replace(entry.a(), 0.0);
      } else {
        pairs.remove(key(entry.a(), entry.b()));
      }
    }
    change.removeRows().forEach(rows::remove);
    change.set().stream().filter(e -> e.row() == null).forEach(entry -> write(entry, false));
    change.add().stream().filter(e -> e.row() == null).forEach(entry -> write(entry, true));
    for (NamedRow row : change.rows()) {
      rows.put(row.name(), row);
      terms.put(row.name(), new ArrayList<>(row.terms()));
      literals.put(row.name(), new ArrayList<>(row.clause()));
      row.terms().forEach(term -> declare(term.a()));
      row.clause().forEach(literal -> declare(literal.replace("~", "")));
    }
    change.set().stream().filter(e -> e.row() != null).forEach(entry -> edit(entry, false));
    change.add().stream().filter(e -> e.row() != null).forEach(entry -> edit(entry, true));
    moveCost = Objects.requireNonNullElse(change.moveCost(), moveCost);
    change.free().forEach(pins::remove);
    pins.putAll(change.fix());
  }

  private void edit(Entry entry, boolean adds) {
    NamedRow row = rows.get(entry.row());
    if (entry.a() == null) {
      rows.put(
          row.name(),
          new NamedRow(
              row.name(),
              row.terms(),
              row.lower(),
              entry.upper() == null ? row.upper() : entry.upper(),
              row.clause(),
              entry.weight() == null ? row.weight() : entry.weight()));
    } else {
      declare(entry.a());
      terms.get(row.name()).removeIf(term -> !adds && term.a().equals(entry.a()));
      terms.get(row.name()).add(Entry.of(entry.a(), entry.weight()));
    }
  }

  private void remove(String v) {
    if (kind == ProblemKind.SAT && linear.containsKey(v)) {
      // A term is the clause that not all its variables are true, and keeps its other literals.
      pairs.forEach(
          (pair, weight) -> {
            if (pair.contains(v)) {
              linear.merge(pair.get(pair.get(0).equals(v) ? 1 : 0), weight, Double::sum);
            }
          });
      offset += linear.get(v);
    }
    linear.remove(v);
    pins.remove(v);
    bounds.remove(v);
    pairs.keySet().removeIf(pair -> pair.contains(v));
    terms.values().forEach(each -> each.removeIf(term -> term.a().equals(v)));
    literals.values().forEach(each -> each.removeIf(literal -> literal.replace("~", "").equals(v)));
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
      bounds.put(entry.a(), new int[] {entry.lower().intValue(), entry.upper().intValue()});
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
        offset
            + linear.entrySet().stream()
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
      sum += row.weight() == null ? 0 : row.weight() * excess(row, x);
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

  private double excess(NamedRow row, Map<String, Integer> x) {
    if (!row.clause().isEmpty()) {
      return holds(row, x) ? 0 : 1;
    }
    double load =
        terms.get(row.name()).stream().mapToDouble(term -> term.weight() * x.get(term.a())).sum();
    return Math.max(0, Math.max(row.lower() - load, load - row.upper()));
  }

  double violation(Map<String, Integer> x) {
    return broken(x).values().stream().mapToDouble(amount -> amount).sum();
  }

  /** Returns the broken rows and pairs, with their amounts. */
  Map<String, Double> broken(Map<String, Integer> x) {
    var found = new HashMap<String, Double>();
    // Only vertices that share a colour, or are both in a set, can be in conflict.
    var alike = new HashMap<Integer, List<String>>();
    if (kind == ProblemKind.COLOURING || kind.isSet()) {
      linear.keySet().stream()
          .filter(a -> !kind.isSet() || x.get(a) == 1)
          .forEach(a -> alike.computeIfAbsent(x.get(a), unused -> new ArrayList<>()).add(a));
    }
    for (String a : linear.keySet()) {
      for (String b : alike.getOrDefault(x.get(a), List.of())) {
        boolean edge = pairs.containsKey(List.of(a, b));
        boolean broken =
            a.compareTo(b) <= 0
                && (kind == ProblemKind.MIS
                    ? edge
                    : !a.equals(b) && edge == (kind == ProblemKind.COLOURING));
        if (broken) {
          found.put(a + " " + b, 1.0);
        }
      }
    }
    for (NamedRow row : rows.values()) {
      if (row.weight() == null && excess(row, x) > 0) {
        found.put(row.name(), excess(row, x));
      }
    }
    return found;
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
    return random.nextInt(30) == 0 ? change.moveCost(random.nextInt(3)) : change;
  }

  /** Makes a change that edits a row, or else any change. */
  ChangeBuilder randomEdit(Random random, int labels) {
    NamedRow row = rows.get("r" + random.nextInt(labels));
    if (row == null || !row.clause().isEmpty()) {
      return randomChange(random, labels);
    }
    String v = "v" + random.nextInt(labels);
    double weight = (random.nextInt(13) - 4) / 4.0;
    return switch (random.nextInt(kind == ProblemKind.MODEL ? 5 : 4)) {
      case 0 -> Change.builder().setTerm(row.name(), v, weight);
      case 1 -> Change.builder().addTerm(row.name(), v, weight);
      case 2 -> Change.builder().removeTerm(row.name(), v);
      case 3 -> Change.builder().rowUpper(row.name(), row.lower() + random.nextInt(3));
      default -> Change.builder().rowWeight(row.name(), Math.abs(weight));
    };
  }
}
