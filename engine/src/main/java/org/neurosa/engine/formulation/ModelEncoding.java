package org.neurosa.engine.formulation;

import java.util.BitSet;
import java.util.List;
import org.neurosa.Polynomial;
import org.neurosa.Problem;
import org.neurosa.Row;
import org.neurosa.Sense;
import org.neurosa.engine.network.Network;
import org.neurosa.engine.network.RowNetworkBuilder;
import org.neurosa.engine.terms.Sum;

/** A model after presolve, and the way back from the searched variables to all of them. */
final class ModelEncoding implements Encoding {
  private final Problem problem;
  private final Pins pins;
  private final Presolve presolve;
  private final Bounds bounds;
  private final double sign;
  private final double lowestCost;

  ModelEncoding(Problem problem, Pins pins) {
    this.problem = problem;
    this.pins = pins;
    presolve = new Presolve(problem, pins);
    bounds = presolve.bounds;
    sign = problem.sense() == Sense.MAX ? -1 : 1;
    var declared = new Bounds(problem, pins);
    var lowest = new Sum(0);
    forEachObjectiveTerm((weight, product) -> lowest.add(declared.lowest(weight, product)));
    lowestCost = Double.isNaN(lowest.value()) ? Double.NEGATIVE_INFINITY : lowest.value();
  }

  private interface TermVisitor {
    void accept(double weight, int... product);
  }

  private void forEachObjectiveTerm(TermVisitor visitor) {
    visitor.accept(sign * problem.offset());
    for (int v = 0; v < problem.variables(); v++) {
      visitor.accept(sign * problem.linear(v), v);
    }
    for (int t = 0; t < problem.terms(); t++) {
      visitor.accept(sign * problem.weight(t), problem.first(t), problem.second(t));
    }
    forEachTerm(problem.products(), sign, visitor);
  }

  private static void forEachTerm(Polynomial sum, double factor, TermVisitor visitor) {
    for (int t = 0; t < sum.terms(); t++) {
      visitor.accept(factor * sum.coefficient(t), Rows.factors(sum, t));
    }
  }

  @Override
  public Problem problem() {
    return problem;
  }

  @Override
  public Pins pins() {
    return pins;
  }

  @Override
  public List<String> warnings() {
    return presolve.warnings;
  }

  @Override
  public double lowestCost() {
    return lowestCost;
  }

  @Override
  public List<Network> networks() {
    int[] base = new int[problem.variables()];
    repair(base);
    var builder = new RowNetworkBuilder(base);
    for (int v = 0; v < base.length; v++) {
      if (presolve.slacks.get(v) || bounds.isFixed(v)) {
        builder.constant(v, presolve.slacks.get(v) ? 0 : bounds.lower[v]);
      } else if (bounds.isSpin(v)) {
        builder.spin(v);
      } else {
        builder.integer(v, (int) bounds.lower[v], (int) bounds.upper[v]);
      }
    }
    forEachObjectiveTerm(builder::cost);
    var done = (BitSet) presolve.absorbed.clone();
    for (SlackRow slacks : presolve.slackRows) {
      Row row = problem.rows().get(slacks.row);
      done.set(slacks.row);
      builder.cost(slacks.offset());
      forEachTerm(row.sum(), slacks.costOfLoad(), builder::cost);
      slacks.forEachHinge((side, knee, weight) -> addRow(builder, row, side, knee, weight));
    }
    for (int r = done.nextClearBit(0); r < problem.rows().size(); r = done.nextClearBit(r + 1)) {
      Row row = problem.rows().get(r);
      addRow(builder, row, 1, row.upper(), Double.POSITIVE_INFINITY);
      addRow(builder, row, -1, row.lower(), Double.POSITIVE_INFINITY);
    }
    return List.of(builder.build());
  }

  private void addRow(RowNetworkBuilder builder, Row row, int side, double bound, double weight) {
    if (Double.isFinite(bound)) {
      forEachTerm(row.sum(), side, builder::load);
      if (Double.isFinite(weight)) {
        builder.softRow(side * bound, weight);
      } else {
        // Half of the tolerance is left for the rounding in a search's running sums.
        builder.hardRow(side * bound, Rows.tolerance(problem, row, Math.abs(bound)) / 2);
      }
    }
  }

  /** Brings each variable within its bounds, and sets those that follow from the others. */
  @Override
  public boolean repair(int[] state) {
    double[] values = values(state);
    boolean changed = false;
    for (int v = 0; v < state.length; v++) {
      int number =
          !bounds.whole.get(v) ? 0 : bounds.isSpin(v) ? (int) (values[v] + 1) / 2 : (int) values[v];
      changed |= state[v] != number;
      state[v] = number;
    }
    return changed;
  }

  @Override
  public double[] values(int[] state) {
    double[] values = new double[state.length];
    for (int v = presolve.slacks.nextClearBit(0);
        v < values.length;
        v = presolve.slacks.nextClearBit(v + 1)) {
      double value = bounds.isSpin(v) ? (state[v] > 0 ? 1 : -1) : state[v];
      values[v] = Math.max(bounds.lower[v], Math.min(bounds.upper[v], value));
    }
    presolve.slackRows.forEach(row -> row.complete(problem, bounds, values));
    return values;
  }
}
