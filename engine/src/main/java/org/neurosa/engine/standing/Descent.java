package org.neurosa.engine.standing;

import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.neurosa.Domain;
import org.neurosa.Polynomial;

/** Mends and improves an answer around what was stirred, by moving one variable at a time. */
final class Descent {
  /**
   * The moves that each stirred variable may lead to. What lies further away is left to the PEs.
   */
  private static final int MOVES_PER_VARIABLE = 16;

  /** The variables of a longer row are looked at only while it is broken. */
  private static final int SHORT_ROW = 32;

  private final StandingAnswer answer;
  private final StandingProblem problem;
  private final double moveCost;

  /** The best move goes first: that which mends most, then that which gains most. */
  private record Move(int variable, int value, double violation, double cost, int moves) {
    static final Comparator<Move> ORDER =
        Comparator.comparingDouble(Move::violation)
            .thenComparingDouble(Move::cost)
            .thenComparingInt(Move::moves)
            .thenComparingInt(Move::value);
  }

  Descent(StandingAnswer answer, double moveCost) {
    this.answer = answer;
    this.problem = answer.problem;
    this.moveCost = moveCost;
  }

  void settle() {
    // A new variable takes its best value first, so that no other moves to suit the one it came
    // with.
    for (int v : answer.stirred.toArray()) {
      if (problem.has(v) && answer.published[v] == StandingAnswer.NEW) {
        make(best(v));
      }
    }
    if (!answer.score().isFeasible()) {
      answer.members.forEach(answer.stirred::add);
    }
    var queue = new PriorityQueue<>(Move.ORDER);
    var opened = new HashSet<StandingRow>();
    long left = (long) MOVES_PER_VARIABLE * enqueue(queue, opened);
    while (left > 0 && !queue.isEmpty()) {
      if (make(best(queue.remove().variable()))) {
        left--;
        enqueue(queue, opened);
      }
    }
  }

  /** Queues the moves of the stirred variables, and returns how many it looked at. */
  private int enqueue(PriorityQueue<Move> queue, Set<StandingRow> opened) {
    for (var rows = answer.stirredRows.iterator(); rows.hasNext(); rows.remove()) {
      StandingRow row = rows.next();
      if (row.products.size() <= SHORT_ROW || (row.violation > 0 && opened.add(row))) {
        for (Product product : row.products) {
          for (int factor : product.factors) {
            answer.stirred.add(Polynomial.variable(factor));
          }
        }
      }
    }
    int[] stirred = answer.stirred.drain();
    for (int v : stirred) {
      Move move = problem.has(v) ? best(v) : null;
      if (move != null) {
        queue.add(move);
      }
    }
    return stirred.length;
  }

  private boolean make(@Nullable Move move) {
    if (move != null) {
      answer.assign(move.variable(), move.value());
      answer.keep();
    }
    return move != null;
  }

  private @Nullable Move best(int v) {
    StandingProblem.Variable variable = problem.get(v);
    Move best = null;
    for (int value : candidates(v, variable)) {
      if (value != answer.values[v] && variable.allows(value)) {
        answer.assign(v, value);
        Tally trial = answer.trial;
        if (trial.pays(moveCost)) {
          var move =
              new Move(
                  v,
                  value,
                  trial.violation.value(),
                  trial.cost.value() + moveCost * trial.moves,
                  trial.moves);
          best = best == null || Move.ORDER.compare(move, best) < 0 ? move : best;
        }
        answer.undo();
      }
    }
    return best;
  }

  private int[] candidates(int v, StandingProblem.Variable variable) {
    Domain domain = variable.domain;
    if (domain.hasTwoValues()) {
      return new int[] {(int) domain.lower(), (int) domain.upper()};
    }
    var values = new HashSet<Integer>();
    if (problem.rule.hasGroups()) {
      addGroups(v, values);
    } else {
      addSteps(v, variable, values);
    }
    values.add(answer.published[v]);
    return values.stream().mapToInt(Integer::intValue).toArray();
  }

  /** Adds the neighbours' groups, and of the others the largest and the lowest. */
  private void addGroups(int v, Set<Integer> values) {
    for (int end = problem.pairs.first(v); end != Pairs.NONE; end = problem.pairs.next(end)) {
      values.add(answer.values[problem.pairs.neighbour(end)]);
    }
    int lowest = 1;
    while (values.contains(lowest)) {
      lowest++;
    }
    answer.counts.entrySet().stream()
        .filter(group -> !values.contains(group.getKey()))
        .max(Comparator.comparingInt(group -> group.getValue()[0]))
        .map(Map.Entry::getKey)
        .ifPresent(values::add);
    values.add(lowest);
  }

  /** Adds the next values, the bounds, and those at which a broken row would just hold. */
  private void addSteps(int v, StandingProblem.Variable variable, Set<Integer> values) {
    int now = answer.values[v];
    values.addAll(
        List.of(now - 1, now + 1, (int) variable.domain.lower(), (int) variable.domain.upper()));
    for (Product product : variable.products) {
      StandingRow row = product.constraint();
      if (row != null && row.violation > 0 && product.factors.length == 1) {
        double load = row.load.value();
        double tight =
            now + ((load > row.upper ? row.upper : row.lower) - load) / product.coefficient;
        values.add((int) Math.floor(tight));
        values.add((int) Math.ceil(tight));
      }
    }
  }
}
