package org.neurosa.engine.annealer;

import java.util.Arrays;
import org.neurosa.engine.ising.Descent;
import org.neurosa.engine.ising.IsingModel;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;

/**
 * The two ends of an anneal, in units of the objective. They follow from the problem alone, and
 * scale exactly with a power of two in its weights.
 */
public record Temperatures(double hot, double cold) {
  /**
   * A neuron freezes at about a third of its strength, the spread of what its flip costs among
   * random neighbours. The anneal starts where the strong neurons freeze, and ends where the weak
   * ones have, and where even the cheap uphill flips are rare.
   */
  public static Temperatures of(IsingModel model) {
    double[] strengths = new double[model.neurons()];
    double strongest = 0;
    for (int p = 0; p < strengths.length; p++) {
      double squares = 0;
      for (int k = model.first[p]; k < model.first[p + 1]; k++) {
        squares += model.coupling[k] * model.coupling[k];
      }
      strengths[p] = 2 * Math.sqrt(squares);
      strongest = Math.max(strongest, strengths[p]);
    }
    double cheap = cheapFlip(model);
    if (strongest == 0) {
      return new Temperatures(cheap, cheap / 8);
    }
    double mean = 0;
    double moment = 0;

    for (int p = 0; p < strengths.length; p++) {
      double square = (strengths[p] / strongest) * (strengths[p] / strongest);
      mean += strengths[p] / strengths.length;
      moment += square * square * square / strengths.length;
    }
    double hot = 0.3 * strongest * StrictMath.pow(moment, 1.0 / 6);
    return new Temperatures(hot, Math.max(hot * 0x1p-40, Math.min(0.085 * mean, 0.25 * cheap)));
  }

  /** Returns what one of the cheapest uphill flips costs in a local minimum. */
  private static double cheapFlip(IsingModel model) {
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
      // What is left of a tie after rounding is no cost.
      double scale = model.degree(p) == 0 ? 0 : Math.abs(model.coupling[model.first[p]]);
      count += costs[count] > 0x1p-40 * scale ? 1 : 0;
    }
    Arrays.sort(costs, 0, count);
    // With real weights, costs reach down to nothing. The least of them are left to the merges.
    return count == 0 ? 1 : costs[count / 20] * Math.min(2, costs[count / 20] / costs[count / 50]);
  }

  /** Returns the part of the anneal from a share of the way down to the cold end. */
  public Temperatures from(double share) {
    return new Temperatures(hot * StrictMath.pow(cold / hot, share), cold);
  }

  public void write(StateWriter out) {
    out.putDouble(hot).putDouble(cold);
  }

  public static Temperatures read(StateReader in) {
    return new Temperatures(in.getDouble(), in.getDouble());
  }
}
