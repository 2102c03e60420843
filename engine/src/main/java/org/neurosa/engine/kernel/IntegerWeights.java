package org.neurosa.engine.kernel;

import java.util.Arrays;
import java.util.List;
import org.neurosa.engine.ising.IsingModel;

/**
 * The weights and biases of a {@link IntegerNetwork}: exact where 31 bits allow, and else rounded.
 */
final class IntegerWeights {
  /** Real weights get this many bits, unless that would silence too many synapses. */
  private static final int ROUNDED_BITS = 30;

  private static final int WIDEST_BITS = 60;
  private static final double TOLERATED_LOSS = 0.01;

  /** The errors of many synapses add up, and so do those of weights of only a few units. */
  private static final int HIGHEST_COARSE_DEGREE = 32;

  private static final int FEWEST_UNITS = 16;

  final long[] weight;
  final long[] bias;

  private final int neurons;
  private final int[] first;
  private final int[] target;
  private double unit;
  private long range;
  private int lost;

  IntegerWeights(IsingModel model, boolean coarse) {
    neurons = model.neurons();
    first = model.first;
    target = model.target;
    weight = new long[target.length];
    bias = new long[neurons];
    quantise(model, WIDEST_BITS);
    if (coarse && range > Short.MAX_VALUE && !fitsShorts(model)) {
      quantise(model, WIDEST_BITS);
    }
    if (range > Integer.MAX_VALUE) {
      quantise(model, ROUNDED_BITS);
      if (lost > TOLERATED_LOSS * (weight.length / 2.0 + neurons) || hidesSmallCosts(model)) {
        quantise(model, WIDEST_BITS);
      }
    }
  }

  /** Rounds to 16 bits, which halves a sweep's time. Returns whether most weights stay distinct. */
  private boolean fitsShorts(IsingModel model) {
    if (weight.length > HIGHEST_COARSE_DEGREE * (long) neurons) {
      return false;
    }
    quantise(model, Short.SIZE - 2);
    lost = 0;
    long blurred =
        Arrays.stream(model.coupling)
            .filter(coupling -> Math.abs(coupling) < FEWEST_UNITS * unit)
            .count();
    return range <= Short.MAX_VALUE && 8 * blurred < weight.length && !hidesSmallCosts(model);
  }

  /** Scales by a power of two, so that no potential can reach {@code 2^(bits + 1)}. */
  private void quantise(IsingModel model, int bits) {
    double reach = Double.MIN_NORMAL;
    for (int p = 0; p < neurons; p++) {
      double sum = Math.abs(model.field[p]);
      for (int k = first[p]; k < first[p + 1]; k++) {
        sum += Math.abs(model.coupling[k]);
      }
      reach = Math.max(reach, sum);
    }
    // Rounding adds up to half a unit a synapse, which the spare bit absorbs.
    int shift = bits - 1 - Math.getExponent(reach);
    long divisor = 0;
    lost = 0;
    for (int p = 0; p < neurons; p++) {
      bias[p] = (long) Math.rint(Math.scalb(model.field[p], shift));
      lost += bias[p] == 0 && model.field[p] != 0 ? 1 : 0;
      for (int k = first[p]; k < first[p + 1]; k++) {
        long coupling = (long) Math.rint(Math.scalb(model.coupling[k], shift));
        lost += coupling == 0 && p < target[k] ? 1 : 0;
        weight[k] = 2 * coupling;
        bias[p] -= coupling;
        divisor = gcd(divisor, weight[k]);
      }
      divisor = gcd(divisor, bias[p]);
    }
    divide(Math.max(1, divisor));
    unit = Math.scalb(2.0 * Math.max(1, divisor), -shift);
  }

  private void divide(long divisor) {
    range = 0;
    for (int p = 0; p < neurons; p++) {
      bias[p] = quotient(bias[p], divisor);
      long highest = bias[p];
      long lowest = bias[p];
      for (int k = first[p]; k < first[p + 1]; k++) {
        weight[k] = quotient(weight[k], divisor);
        highest += Math.max(0, weight[k]);
        lowest += Math.min(0, weight[k]);
      }
      range = Math.max(range, Math.max(highest, -lowest));
    }
  }

  /**
   * Under large penalties, the costs are the small differences between potentials. Returns whether
   * rounding would blur them: many biases that differ, but by only a few units.
   */
  private boolean hidesSmallCosts(IsingModel model) {
    double[] biases = new double[neurons];
    for (int p = 0; p < neurons; p++) {
      biases[p] = model.field[p];
      for (int k = first[p]; k < first[p + 1]; k++) {
        biases[p] -= model.coupling[k];
      }
    }
    Arrays.sort(biases);
    double spread = biases[neurons * 5 / 8] - biases[neurons * 3 / 8];
    return spread > 0x1p-16 * unit && spread < 16 * unit;
  }

  /** Divides a multiple. The divisor is mostly a power of two, and a long division is slow. */
  static long quotient(long multiple, long divisor) {
    return Long.bitCount(divisor) == 1
        ? multiple >> Long.numberOfTrailingZeros(divisor)
        : multiple / divisor;
  }

  static long gcd(long a, long b) {
    long larger = Math.abs(b);
    long smaller = a;
    if (larger == smaller) {
      return smaller;
    } else if (Long.bitCount(smaller) == 1) {
      return Long.lowestOneBit(smaller | larger);
    }
    while (smaller != 0) {
      long rest = larger % smaller;
      larger = smaller;
      smaller = rest;
    }
    return larger;
  }

  double unit() {
    return unit;
  }

  /** Returns the largest size that a potential can take. */
  long range() {
    return range;
  }

  /** Warns if weights were too small to show beside the largest. */
  List<String> warnings() {
    return lost == 0
        ? List.of()
        : List.of(
            lost
                + " weights are so small beside the largest that annealing rounds them to zero;"
                + " the final descent and the objective still use them");
  }
}
