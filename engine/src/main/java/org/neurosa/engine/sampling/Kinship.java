package org.neurosa.engine.sampling;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.neurosa.engine.annealer.RandomStream;

/**
 * How much the replicas of a population still resemble their relatives. Families are nearly
 * independent, so the spread among them shows the true error of a mean.
 *
 * @param families how many there would be if all were of one size
 * @param inflation the variance of a mean, over what it would be for independent replicas: the
 *     worst for the energy, for single variables and for pairs of them
 */
record Kinship(int size, double families, double inflation) {
  private static final int PROBES = 64;

  /** With fewer families, their spread says nothing, and each counts as one replica. */
  private static final double FEWEST_FAMILIES = 8;

  /** The bias of a population falls as its effective size rises. */
  private static final double FEWEST_REPLICAS = 100;

  static Kinship of(
      Space space, int[][] states, double[] energies, int[] familyOf, RandomStream random) {
    int size = states.length;
    double[] shares = new double[size];
    Arrays.stream(familyOf).forEach(family -> shares[family] += 1.0 / size);
    double concentration = Arrays.stream(shares).map(share -> share * share).sum();
    if (1 / concentration < FEWEST_FAMILIES) {
      return new Kinship(size, 1 / concentration, size * concentration);
    }
    var energy = new Spread(familyOf);
    var singles = new Spread(familyOf);
    var pairs = new Spread(familyOf);
    energy.add(i -> energies[i] - energies[0]);
    for (int probe = 0; probe < PROBES && space.variables() > 0; probe++) {
      int u = random.nextInt(space.variables());
      int v = random.nextInt(space.variables());
      singles.add(i -> space.number(states[i], u));
      pairs.add(i -> space.number(states[i], u) == space.number(states[i], v) ? 1 : 0);
    }
    double worst = Math.max(energy.ratio(), Math.max(singles.ratio(), pairs.ratio()));
    // Large families pull the mean towards themselves, which hides some variance. The divisor
    // restores it.
    return new Kinship(size, 1 / concentration, Math.max(1, worst / (1 - concentration)));
  }

  /** Returns how many independent reads a random choice of so many replicas is worth. */
  double effectiveSize(int reads) {
    return reads / (1 + (inflation - 1) * reads / size);
  }

  /**
   * Returns whether so many reads are worth at least a share of their number, and have little bias.
   */
  boolean hasMixed(int reads, double share) {
    return families >= FEWEST_FAMILIES
        && effectiveSize(size) >= FEWEST_REPLICAS
        && effectiveSize(reads) >= share * reads;
  }

  /** Returns the standard error of {@code ln Z}, which follows from how uneven the families are. */
  double logZError() {
    return Math.sqrt(Math.max(0, 1 / families - 1.0 / size));
  }

  private static final class Spread {
    private final int[] familyOf;
    private double ofFamilies;
    private double ofReplicas;

    Spread(int[] familyOf) {
      this.familyOf = familyOf;
    }

    void add(IntToDoubleFunction measure) {
      double[] measured = IntStream.range(0, familyOf.length).mapToDouble(measure).toArray();
      double mean = Arrays.stream(measured).sum() / measured.length;
      double[] sums = new double[measured.length];
      for (int i = 0; i < measured.length; i++) {
        sums[familyOf[i]] += measured[i] - mean;
        ofReplicas += (measured[i] - mean) * (measured[i] - mean);
      }
      for (double sum : sums) {
        ofFamilies += sum * sum;
      }
    }

    double ratio() {
      return ofReplicas == 0 ? 0 : ofFamilies / ofReplicas;
    }
  }
}
