package org.neurosa.engine.standing;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.neurosa.Violation;
import org.neurosa.engine.formulation.Formulation;
import org.neurosa.engine.formulation.PairRule;

/**
 * The constraints that an answer breaks.
 *
 * @param worst up to 100 of them, the worst first
 * @param pins the two pinned ends of a pair in conflict, which prove that no answer is feasible
 */
record Violations(List<Violation> worst, List<String> pins) {
  static Violations of(StandingAnswer answer) {
    StandingProblem problem = answer.problem;
    int[] suspects = answer.suspects.drain();
    var all = new ArrayList<Violation>();
    var pins = new ArrayList<String>();
    answer.brokenRows.stream()
        .limit(Formulation.LISTED_VIOLATIONS)
        .forEach(row -> all.add(new Violation(row.name, row.excess)));
    if (!answer.isFeasible() && all.isEmpty()) {
      var listed = new HashSet<List<Integer>>();
      for (int v : suspects) {
        for (int u : problem.has(v) ? rivals(answer, v) : new int[0]) {
          answer.suspects.add(v);
          StandingProblem.Variable a = problem.get(Math.min(u, v));
          StandingProblem.Variable b = problem.get(Math.max(u, v));
          if (listed.size() < Formulation.LISTED_VIOLATIONS
              && listed.add(List.of(Math.min(u, v), Math.max(u, v)))) {
            all.add(new Violation(problem.rule.conflictName(a.label, b.label), 1));
          }
          if (pins.isEmpty() && a.pin != null && b.pin != null) {
            Stream.of(a.label, b.label).distinct().forEach(pins::add);
          }
        }
      }
    }
    return new Violations(List.copyOf(all), pins);
  }

  /** Returns the variables with which one is in conflict; in a clique, no more than are listed. */
  private static int[] rivals(StandingAnswer answer, int v) {
    Pairs pairs = answer.problem.pairs;
    PairRule rule = answer.problem.rule;
    if (rule == PairRule.COMPLETE) {
      return answer.members.stream()
          .limit(answer.values[v] == 1 ? Long.MAX_VALUE : 0)
          .mapToInt(u -> u)
          .filter(u -> u != v && pairs.find(u, v) == Pairs.NONE)
          .limit(Formulation.LISTED_VIOLATIONS)
          .toArray();
    }
    return IntStream.iterate(pairs.first(v), end -> end != Pairs.NONE, pairs::next)
        .map(pairs::neighbour)
        .filter(u -> rule.conflicts(answer.values[u], answer.values[v]) > 0)
        .toArray();
  }
}
