package org.neurosa.engine.formulation;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.neurosa.Polynomial;
import org.neurosa.Problem;
import org.neurosa.Row;
import org.neurosa.engine.network.Network;
import org.neurosa.engine.network.RowNetworkBuilder;
import org.neurosa.engine.network.State;
import org.neurosa.engine.terms.Sum;

/**
 * A model after presolve, and the way back from the searched variables to all of them. Its states
 * also hold the {@link Selectors}.
 */
public final class ModelEncoding implements Encoding {
  /** The rest of a row's tolerance is left for the rounding in a search's running sums. */
  private static final double TOLERATED = 0.99;

  /**
   * A real would settle at the edge of the tolerance and report that as a gain, so its rows get
   * less of it.
   */
  private static final double TOLERATED_WITH_REALS = 0.1;

  /** A larger coefficient would round a row's load by more than its tolerance. */
  private static final double LARGEST_LIFT = 1e7;

  private final Problem problem;
  private final Problem searched;
  private final Pins pins;
  private final Presolve presolve;
  private final Bounds bounds;
  private final double lowestCost;

  ModelEncoding(Problem problem, Pins pins) {
    this.problem = problem;
    this.pins = pins;
    searched = Selectors.extended(problem);
    presolve = new Presolve(searched, pins, Selectors.selected(problem));
    bounds = presolve.bounds;
    var declared = new Bounds(searched, pins);
    var lowest = new Sum(0);
    Models.forEachCost(searched, (weight, product) -> lowest.add(declared.lowest(weight, product)));
    lowestCost = Double.isNaN(lowest.value()) ? Double.NEGATIVE_INFINITY : lowest.value();
  }

  @Override
  public Problem problem() {
    return problem;
  }

  /**
   * Returns the model that is searched, whose only constraints are rows and plain bounds. It has
   * the same cost.
   */
  public Problem searched() {
    return searched;
  }

  /** Returns whether the annealer moves any reals, whose best values it then finds only roughly. */
  public boolean searchesReals() {
    return presolve.searchesReals();
  }

  @Override
  public Pins pins() {
    return pins;
  }

  @Override
  public double lowestCost() {
    return lowestCost;
  }

  @Override
  public boolean isUnbounded() {
    return presolve.unbounded;
  }

  @Override
  public List<Network> networks() {
    var builder = new RowNetworkBuilder(searched.variables());
    Bounds reach = presolve.reachOfReals();
    for (int v = 0; v < searched.variables(); v++) {
      if (presolve.slacks.get(v) || bounds.isFixed(v)) {
        double value = presolve.slacks.get(v) ? 0 : bounds.lower[v];
        builder.constant(v, value, Pins.number(searched.domain(v), value));
      } else if (bounds.isSpin(v)) {
        builder.spin(v);
      } else if (bounds.whole.get(v)) {
        builder.integer(v, bounds.lower[v], bounds.upper[v]);
      } else {
        builder.continuous(v, reach.lower[v], reach.upper[v]);
      }
    }
    Models.forEachCost(searched, builder::cost);
    var done = (BitSet) presolve.absorbed.clone();
    for (SlackRow slacks : presolve.slackRows) {
      Row row = searched.rows().get(slacks.row);
      done.set(slacks.row);
      builder.cost(slacks.offset());
      Models.forEachTerm(row.sum(), slacks.costOfLoad(), builder::cost);
      slacks.forEachHinge((side, knee, weight) -> addRow(builder, slacks.row, side, knee, weight));
    }
    for (int r = done.nextClearBit(0); r < searched.rows().size(); r = done.nextClearBit(r + 1)) {
      Row row = searched.rows().get(r);
      for (int side = 1; side >= -1; side -= 2) {
        if (!addSwitched(builder, reach, row, side)) {
          addRow(builder, r, side, side > 0 ? row.upper() : row.lower(), Double.POSITIVE_INFINITY);
        }
      }
    }
    return List.of(builder.build());
  }

  /**
   * Adds a side of an indicator row in its big-M form, in which reals can follow. Returns whether
   * the row is such a one.
   */
  private boolean addSwitched(RowNetworkBuilder builder, Bounds reach, Row row, int side) {
    int[] switches = Models.switches(searched, row);
    if (switches.length == 0 || (side > 0 ? row.upper() : row.lower()) != 0) {
      return false;
    }
    Polynomial rest = Models.without(row.sum(), switches);
    var lift = new Sum(0);
    Models.forEachTerm(rest, -side, (weight, factors) -> lift.add(-reach.lowest(weight, factors)));
    if (!(lift.value() < LARGEST_LIFT) || !Models.isLinear(rest)) {
      return false;
    }
    double whole = Math.ceil(Math.max(0, lift.value()));
    Models.forEachTerm(rest, side, builder::load);
    Arrays.stream(switches).forEach(bit -> builder.load(-whole, Polynomial.not(bit)));
    builder.hardRow(
        0,
        (row.lower() < row.upper() && presolve.searchesReals() ? TOLERATED_WITH_REALS : TOLERATED)
            * Rows.tolerance(searched, row, 0));
    return true;
  }

  private void addRow(RowNetworkBuilder builder, int r, int side, double bound, double weight) {
    Row row = searched.rows().get(r);
    if (Double.isFinite(bound)) {
      Models.forEachTerm(row.sum(), side, builder::load);
      if (Double.isFinite(weight)) {
        builder.softRow(side * bound, weight);
      } else {
        double share =
            presolve.searchesRealsIn(r) && row.lower() < row.upper()
                ? TOLERATED_WITH_REALS
                : TOLERATED;
        builder.hardRow(side * bound, share * Rows.tolerance(searched, row, Math.abs(bound)));
      }
    }
  }

  /** Brings each variable within its bounds, and sets those that follow from the others. */
  @Override
  public State repaired(State state) {
    double[] values = new double[searched.variables()];
    for (int v = presolve.slacks.nextClearBit(0);
        v < state.size();
        v = presolve.slacks.nextClearBit(v + 1)) {
      // HiGHS may answer an unbounded model with values that are not finite.
      double number = Double.isFinite(state.number(v)) ? state.number(v) : 0;
      double value =
          bounds.isSpin(v)
              ? (number > 0 ? 1 : -1)
              : bounds.whole.get(v) ? Math.rint(number) : number;
      values[v] = Math.max(bounds.lower[v], Math.min(bounds.upper[v], value));
    }
    if (values.length > problem.variables()) {
      Selectors.complete(problem, values);
    }
    presolve.slackRows.forEach(row -> row.complete(searched, bounds, values));
    for (int v = 0; v < values.length; v++) {
      values[v] = values[v] < 0 && bounds.isSpin(v) ? 0 : values[v];
    }
    return State.of(values);
  }

  @Override
  public State state(double[] values) {
    // The repair also takes −1 for a spin, so the values need no conversion.
    return repaired(State.of(values));
  }

  @Override
  public double[] values(State state) {
    return Arrays.copyOf(searchedValues(state), problem.variables());
  }

  /** Returns a value for each variable of the {@linkplain #searched searched} model. */
  public double[] searchedValues(State state) {
    double[] values = state.numbers();
    for (int v = 0; v < values.length; v++) {
      values[v] = values[v] == 0 && bounds.isSpin(v) ? -1 : values[v];
    }
    return values;
  }
}
