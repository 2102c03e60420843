package org.neurosa.engine.network;

import org.neurosa.Sense;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;

/**
 * How good a state is. The lower violation is better, and then the lower cost.
 *
 * @param violation 0 if the state is feasible, and otherwise how far it is from that
 * @param cost the objective, negated where that is maximised
 */
public record Score(double violation, double cost) {
  /** Worse than the score of any state. */
  public static final Score WORST = new Score(Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);

  public static Score of(double violation, double objective, Sense sense) {
    return new Score(violation, sense == Sense.MAX ? 0 - objective : objective);
  }

  public static Score feasible(double cost) {
    return new Score(0, cost);
  }

  public double objective(Sense sense) {
    return sense == Sense.MAX ? 0 - cost : cost;
  }

  public boolean isFeasible() {
    return violation == 0;
  }

  public boolean beats(Score other) {
    return violation < other.violation || (violation == other.violation && cost < other.cost);
  }

  public void write(StateWriter out) {
    out.putDouble(violation).putDouble(cost);
  }

  public static Score read(StateReader in) {
    return new Score(in.getDouble(), in.getDouble());
  }
}
