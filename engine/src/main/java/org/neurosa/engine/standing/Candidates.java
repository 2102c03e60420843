package org.neurosa.engine.standing;

import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.neurosa.Domain;

/** The few values that are worth a trial for one variable. */
final class Candidates {
  /** A trial visits all of a variable's terms, so a hub cannot try each neighbour's group. */
  private static final int GROUPS = 8;

  private Candidates() {}

  /** Returns values, which its pin and its domain need not allow. */
  static double[] of(StandingAnswer answer, int v) {
    Domain domain = answer.problem.get(v).domain;
    if (domain.hasTwoValues()) {
      return new double[] {domain.lower(), domain.upper()};
    }
    DoubleStream values = answer.problem.rule.hasGroups() ? groups(answer, v) : steps(answer, v);
    return DoubleStream.concat(values, DoubleStream.of(answer.table.anchor[v]))
        .distinct()
        .toArray();
  }

  /** Returns the neighbours' groups that weigh least, and of the others a large and the lowest. */
  private static DoubleStream groups(StandingAnswer answer, int v) {
    Pairs pairs = answer.problem.pairs;
    var near = new HashMap<Integer, Double>();
    for (int end = pairs.first(v); end != Pairs.NONE; end = pairs.next(end)) {
      double weight = answer.problem.formulation.hasEdgeWeights() ? pairs.weightAt(end) : 1;
      near.merge((int) answer.values[pairs.neighbour(end)], weight, Double::sum);
    }
    DoubleStream.Builder groups = DoubleStream.builder();
    near.entrySet().stream()
        .sorted(Map.Entry.comparingByValue())
        .limit(GROUPS)
        .forEach(group -> groups.add(group.getKey()));
    answer.counts.entrySet().stream()
        .filter(group -> !near.containsKey(group.getKey()))
        .limit(4 * GROUPS)
        .max(Comparator.comparingInt(group -> group.getValue()[0]))
        .ifPresent(group -> groups.add(group.getKey()));
    int lowest = 1;
    while (near.containsKey(lowest)) {
      lowest++;
    }
    return groups.add(lowest).build();
  }

  /**
   * Returns the next values, the bounds, and in each direction the nearest and the furthest value
   * at which a row becomes tight.
   */
  private static DoubleStream steps(StandingAnswer answer, int v) {
    StandingProblem.Variable variable = answer.problem.get(v);
    double now = answer.values[v];
    var up = new DoubleSummaryStatistics();
    var down = new DoubleSummaryStatistics();
    for (Product product : variable.products) {
      StandingRow row = product.row;
      if (row != null && product.factors.length == 1) {
        for (double bound : new double[] {row.lower, row.upper}) {
          double step = (bound - row.load.value()) / product.coefficient;
          if (Double.isFinite(step) && step != 0) {
            (step > 0 ? up : down).accept(now + step);
          }
        }
      }
    }
    Domain domain = variable.domain;
    DoubleStream tight =
        DoubleStream.of(
            up.getMin(), up.getMax(), down.getMin(), down.getMax(), domain.lower(), domain.upper());
    return variable.isReal()
        ? tight
        : DoubleStream.concat(
            tight.flatMap(value -> DoubleStream.of(Math.floor(value), Math.ceil(value))),
            DoubleStream.of(now - 1, now + 1));
  }
}
