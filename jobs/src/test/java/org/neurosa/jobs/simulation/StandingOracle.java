package org.neurosa.jobs.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongPredicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.neurosa.Change;
import org.neurosa.Violation;
import org.neurosa.connectors.Publication;
import org.neurosa.connectors.records.Rejection;
import org.neurosa.connectors.records.RunRevision;

/**
 * Checks all that was committed for one standing model against a plain model, which replays its
 * records.
 */
final class StandingOracle {
  /** A change as it was sent; {@code change} is null if it is bad. */
  record Sent(long offset, String changeId, Change change) {}

  private final List<Model> revisions =
      new ArrayList<>(List.of(new Model(new HashMap<>(), new HashMap<>(), new HashMap<>())));
  private final double moveCost;
  private final Map<String, Integer> table = new HashMap<>();
  private final long lastOffset;
  private Map<String, Integer> anchor = Map.of();
  private RunRevision last;

  /** A row: at least so many of some variables are 1. */
  private record Need(List<String> variables, double count) {}

  /** Terms by the set of their variables. Each variable has a term of its own. */
  private record Model(
      Map<Set<String>, Double> terms, Map<String, Integer> pins, Map<String, Need> rows) {
    Model with(Change change) {
      var next = new Model(new HashMap<>(terms), new HashMap<>(pins), new HashMap<>(rows));
      for (Change.Entry gone : change.remove()) {
        next.terms.keySet().removeIf(term -> term.contains(gone.a()));
        next.pins.remove(gone.a());
        next.rows.replaceAll(
            (name, row) ->
                new Need(
                    row.variables.stream().filter(v -> !v.equals(gone.a())).toList(), row.count));
      }
      for (Change.Entry entry : change.add()) {
        Stream.of(entry.a(), entry.b()).forEach(v -> next.terms.putIfAbsent(Set.of(v), 0.0));
        next.terms.merge(new HashSet<>(List.of(entry.a(), entry.b())), entry.weight(), Double::sum);
      }
      change.removeRows().forEach(next.rows::remove);
      for (Change.NamedRow row : change.rows()) {
        row.terms().forEach(term -> next.terms.putIfAbsent(Set.of(term.a()), 0.0));
        next.rows.put(
            row.name(), new Need(row.terms().stream().map(Change.Entry::a).toList(), row.lower()));
      }
      change.free().forEach(next.pins::remove);
      next.pins.putAll(change.fix());
      return next;
    }

    Set<String> broken(Map<String, Integer> x) {
      return rows.keySet().stream()
          .filter(
              name ->
                  rows.get(name).variables.stream().mapToInt(x::get).sum() < rows.get(name).count)
          .collect(Collectors.toSet());
    }

    double objective(Map<String, Integer> x) {
      return terms.entrySet().stream()
          .filter(term -> term.getKey().stream().allMatch(v -> x.get(v) == 1))
          .mapToDouble(Map.Entry::getValue)
          .sum();
    }
  }

  /**
   * Checks promise 1, and learns each revision's problem.
   *
   * @param open the offsets between the run's request and its cancel
   * @param rejections by offset
   */
  StandingOracle(
      List<Sent> log, LongPredicate open, Map<Long, Rejection> rejections, double moveCost) {
    this.moveCost = moveCost;
    lastOffset = log.stream().mapToLong(Sent::offset).filter(open).max().orElse(0);
    var seen = new HashSet<String>();
    for (Sent sent : log) {
      Rejection rejection = rejections.get(sent.offset());
      if (open.test(sent.offset()) && !sent.changeId().isEmpty() && !seen.add(sent.changeId())) {
        assertThat(rejection).as("the rejection of a retry").isNull();
      } else if (!open.test(sent.offset()) || sent.change() == null || rejection != null) {
        assertThat(rejection).isNotNull();
        assertThat(rejection.code()).isEqualTo(Rejection.Code.INVALID_CHANGE);
        assertThat(rejection.changeId()).isEqualTo(sent.changeId());
        assertThat(
                !open.test(sent.offset())
                    || sent.change() == null
                    || rejection.message().contains("memory budget"))
            .as(rejection.message())
            .isTrue();
      } else {
        revisions.add(revisions.get(revisions.size() - 1).with(sent.change()));
      }
    }
  }

  /** Checks promises 2 to 4 on the next answer. */
  void check(Publication answer) {
    RunRevision next = answer.revision();
    int from = last == null ? 0 : (int) last.revision();
    assertThat(next.revision()).isBetween((long) from, revisions.size() - 1L);
    Model model = revisions.get((int) next.revision());
    answer.removed().forEach(table::remove);
    var before = new HashMap<>(table);
    answer.values().forEach((v, value) -> table.put(v, value.intValue()));
    assertThat(next.rows()).isEqualTo(answer.values().size() + answer.removed().size());
    assertThat(table.keySet())
        .hasSize(next.variables())
        .isEqualTo(model.terms.keySet().stream().flatMap(Set::stream).collect(Collectors.toSet()));
    assertThat(table).containsAllEntriesOf(model.pins);
    assertThat(next.objective()).isCloseTo(model.objective(table), within(0.0));

    before.keySet().retainAll(answer.values().keySet());
    assertThat(before.entrySet())
        .hasSize(next.moved())
        .noneMatch(row -> row.getValue().equals(table.get(row.getKey())));
    Set<String> broken = model.broken(table);
    assertThat(next.feasible()).isEqualTo(broken.isEmpty());
    assertThat(next.violations()).map(Violation::constraint).hasSameElementsAs(broken);
    boolean allKnown = before.size() == answer.values().size();
    Map<String, Integer> home = next.feasible() ? new HashMap<>(anchor) : before;
    home.entrySet()
        .removeIf(
            row ->
                model.pins.containsKey(row.getKey())
                    || table.getOrDefault(row.getKey(), row.getValue()).equals(row.getValue()));
    var unmoved = new HashMap<>(table);
    unmoved.putAll(home);
    if (next.feasible() && !home.isEmpty() && model.broken(unmoved).isEmpty()) {
      assertThat(model.objective(unmoved) - next.objective())
          .as("the gain of the moves from the anchor")
          .isGreaterThan(moveCost * home.size());
    } else if (!next.feasible() && !home.isEmpty() && allKnown) {
      assertThat(model.broken(unmoved))
          .as("an infeasible answer moves only to mend")
          .containsAll(broken)
          .hasSizeGreaterThan(broken.size());
    }
    anchor = next.feasible() ? Map.copyOf(table) : anchor;
    last = next;
  }

  /** Checks that every change has its answer, and that the run rests. */
  void checkEnd() {
    assertThat(last).isNotNull();
    assertThat(last.revision()).isEqualTo(revisions.size() - 1);
    assertThat(last.resting()).isTrue();
    assertThat(last.changeOffset())
        .as("the last record that is acknowledged")
        .isGreaterThanOrEqualTo(lastOffset);
  }

  RunRevision last() {
    return last;
  }
}
