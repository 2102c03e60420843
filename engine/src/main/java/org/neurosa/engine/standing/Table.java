package org.neurosa.engine.standing;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * The values that users have seen, and the anchor from which moves count: the last feasible answer
 * that was published, or before that the warm start. NaN stands for no value.
 */
final class Table {
  double[] published = new double[0];
  double[] anchor = new double[0];

  /** The variables that may differ from their published values, and from the anchor. */
  final SlotSet unpublished = new SlotSet();

  final SlotSet unanchored = new SlotSet();

  private final StandingProblem problem;

  /** The same by label, for absent variables. One that comes back has them again. */
  private Map<String, Double> gone;

  private Map<String, Double> goneAnchors;

  /** Whether there is neither a published answer nor a warm start, so that all moves are free. */
  private boolean blank;

  /**
   * The rows of one answer.
   *
   * @param former the published values of those that moved
   * @param anchors of those and of the removed ones, if the answer is infeasible
   */
  record Difference(
      Map<String, Double> values,
      Map<String, Double> former,
      List<String> removed,
      Map<String, Double> anchors) {}

  /** Takes the published values, and the anchor wherever it differs from them. */
  Table(StandingProblem problem, Map<String, Double> values, Map<String, Double> anchors) {
    this.problem = problem;
    gone = new LinkedHashMap<>(values);
    goneAnchors = new HashMap<>(anchors);
    blank = values.isEmpty() && anchors.isEmpty();
  }

  boolean isBlank() {
    return blank;
  }

  void admit(int v) {
    if (v >= published.length) {
      published = Arrays.copyOf(published, Math.max(problem.slots(), v + v / 2) + 4);
      anchor = Arrays.copyOf(anchor, published.length);
    }
    String label = problem.get(v).label;
    published[v] = Objects.requireNonNullElse(gone.remove(label), Double.NaN);
    anchor[v] = Objects.requireNonNullElse(goneAnchors.remove(label), published[v]);
    mayDiffer(v);
  }

  void dismiss(int v) {
    String label = problem.get(v).label;
    if (!Double.isNaN(published[v])) {
      gone.put(label, published[v]);
    }
    if (!Double.isNaN(anchor[v])) {
      goneAnchors.put(label, anchor[v]);
    }
  }

  void mayDiffer(int v) {
    unpublished.add(v);
    unanchored.add(v);
  }

  /** Returns the value that a variable keeps unless something speaks against it. */
  double standing(int v) {
    double known = Double.isNaN(published[v]) ? anchor[v] : published[v];
    return problem.get(v).nearest(Double.isNaN(known) ? 0 : known);
  }

  boolean differsFrom(double[] values) {
    return !gone.isEmpty()
        || Arrays.stream(unpublished.toArray())
            .anyMatch(v -> problem.has(v) && values[v] != published[v]);
  }

  /** Takes some values as published. Feasible ones become the anchor. */
  Difference publish(double[] values, boolean feasible) {
    var rows =
        new Difference(
            new LinkedHashMap<>(),
            new LinkedHashMap<>(),
            List.copyOf(gone.keySet()),
            new HashMap<>());
    for (int v : unpublished.drain()) {
      if (problem.has(v) && values[v] != published[v]) {
        String label = problem.get(v).label;
        rows.values.put(label, values[v]);
        if (!Double.isNaN(published[v])) {
          rows.former.put(label, published[v]);
        }
        if (!feasible) {
          rows.anchors.put(label, anchor[v]);
        }
        published[v] = values[v];
      }
    }
    if (feasible) {
      Arrays.stream(unanchored.drain()).forEach(v -> anchor[v] = values[v]);
      goneAnchors = new HashMap<>();
    } else {
      rows.removed.forEach(
          label -> rows.anchors.put(label, goneAnchors.getOrDefault(label, Double.NaN)));
    }
    gone = new LinkedHashMap<>();
    blank &= problem.variables() == 0;
    return rows;
  }

  /** Returns this table, just after {@link #publish}, for a copy of the problem. */
  Table copyFor(StandingProblem copy) {
    var values = new HashMap<String, Double>();
    var anchors = new HashMap<>(goneAnchors);
    problem
        .occupied()
        .forEach(
            v -> {
              values.put(problem.get(v).label, published[v]);
              anchors.put(problem.get(v).label, anchor[v]);
            });
    return new Table(copy, values, anchors);
  }
}
