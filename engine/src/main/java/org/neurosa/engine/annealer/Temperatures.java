package org.neurosa.engine.annealer;

import java.util.Arrays;
import org.neurosa.Problem;
import org.neurosa.engine.model.Descent;
import org.neurosa.engine.model.IsingModel;
import org.neurosa.engine.state.StateReader;
import org.neurosa.engine.state.StateWriter;

/** The two ends of an anneal, in units of the objective. They scale with the weights. */
public record Temperatures(double hot, double cold) {
  /** Derives them from the model that will be annealed for a problem. */
  public static Temperatures of(Problem problem, IsingModel model) {
    if (problem.kind().isSet()) {
      double weight = 0;
      int count = 0;
      for (int v = 0; v < problem.variables(); v++) {
        weight += Math.max(0, problem.linear(v));
        count += problem.linear(v) > 0 ? 1 : 0;
      }
      double mean = count == 0 ? 1 : weight / count;
      return new Temperatures(0.25 * mean, 0.08 * mean);
    }
    double strength = 0;
    for (int p = 0; p < model.neurons(); p++) {
      double squares = 0;
      for (int k = model.first[p]; k < model.first[p + 1]; k++) {
        squares += model.coupling[k] * model.coupling[k];
      }
      strength += 2 * Math.sqrt(squares) / model.neurons();
    }
    double cost = smallCost(model);
    double hot = strength > 0 ? 0.3 * strength : cost;
    return new Temperatures(hot, Math.min(hot / 4, 0.12 * cost));
  }

  /** Returns what one of the cheapest uphill flips costs in a local minimum. */
  private static double smallCost(IsingModel model) {
    var random = new RandomStream(0);
    byte[] spins = new byte[model.neurons()];
    for (int p = 0; p < spins.length; p++) {
      spins[p] = (byte) (2 * random.nextInt(2) - 1);
    }
    Descent.descend(model, spins);
    double[] costs = new double[spins.length];
    int count = 0;
    for (int p = 0; p < spins.length; p++) {
      costs[count] = -2 * spins[p] * model.localField(p, spins);
      count += costs[count] > 0 ? 1 : 0;
    }
    Arrays.sort(costs, 0, count);
    return count == 0 ? 1 : costs[count / 10];
  }

  public void write(StateWriter out) {
    out.putDouble(hot).putDouble(cold);
  }

  public static Temperatures read(StateReader in) {
    return new Temperatures(in.getDouble(), in.getDouble());
  }
}
