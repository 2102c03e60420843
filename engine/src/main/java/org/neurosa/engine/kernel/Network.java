package org.neurosa.engine.kernel;

import java.util.Arrays;
import java.util.List;
import org.neurosa.engine.model.IsingModel;

/**
 * An Ising model in the integers that the kernels work with.
 *
 * <p>A neuron's potential is {@code bias + Σ weight} over its neighbours that are ON, which is the
 * energy that turning it ON costs. One number serves the ON and the OFF neuron of a pair, whose
 * potentials mirror each other.
 */
public final class Network {
  /** Real weights get this many bits, unless that would silence too many synapses. */
  private static final int ROUNDED_BITS = 30;

  private static final int WIDEST_BITS = 60;
  private static final int CALL_COST = 100;
  private static final double TOLERATED_LOSS = 0.01;

  /** Up to here, counting inputs of one size is faster than pushing spikes to potentials. */
  private static final double INPUTS_PER_SYNAPSE = 1.5;

  final int neurons;
  final int[] first;
  final int[] target;
  final long[] weight;
  final long[] bias;

  /** Each neuron's place in its {@linkplain Groups group}, which picks its row of noise. */
  final byte[] slot;

  private final int[] inputs;
  private double unit;
  private long range;
  private int lost;
  private final long quantum;

  /** Quantises a model. A sweep can start and end at its ends, and at each of the breaks. */
  public Network(IsingModel model, int... breaks) {
    neurons = model.neurons();
    first = model.first;
    target = model.target;
    weight = new long[target.length];
    bias = new long[neurons];
    quantise(model, WIDEST_BITS);
    if (range > Integer.MAX_VALUE) {
      quantise(model, ROUNDED_BITS);
      if (lost > TOLERATED_LOSS * (weight.length / 2.0 + neurons) || hidesSmallCosts(model)) {
        quantise(model, WIDEST_BITS);
      }
    }
    quantum = findQuantum();
    inputs = new int[quantum > 0 ? neurons : 0];
    Arrays.setAll(inputs, p -> (int) (strength(p) / quantum));
    slot = Groups.slots(this, breaks);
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
      bias[p] /= divisor;
      long highest = bias[p];
      long lowest = bias[p];
      for (int k = first[p]; k < first[p + 1]; k++) {
        weight[k] /= divisor;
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

  /** Finds the weight of which all weights and fields are small multiples, if counting pays. */
  private long findQuantum() {
    if (range > Integer.MAX_VALUE || isDense()) {
      return 0;
    }
    long common = 0;
    double total = 0;
    for (int p = 0; p < neurons; p++) {
      common = gcd(common, field(p));
      total += (double) strength(p);
      for (int k = first[p]; k < first[p + 1]; k++) {
        common = gcd(common, weight[k]);
      }
    }
    return common > 0 && total <= INPUTS_PER_SYNAPSE * weight.length * common ? common : 0;
  }

  private long strength(int neuron) {
    long sum = Math.abs(field(neuron));
    for (int k = first[neuron]; k < first[neuron + 1]; k++) {
      sum += Math.abs(weight[k]);
    }
    return sum;
  }

  /** Returns how many quanta a neuron's synapses and field add up to. */
  int inputs(int neuron) {
    return inputs[neuron];
  }

  /** Returns a neuron's field, as the weight of a synapse from a neuron that is always ON. */
  long field(int neuron) {
    long sum = 2 * bias[neuron];
    for (int k = first[neuron]; k < first[neuron + 1]; k++) {
      sum += weight[k];
    }
    return sum;
  }

  private static long gcd(long a, long b) {
    long larger = Math.abs(b);
    long smaller = a;
    if (larger == smaller || smaller == 1) {
      return smaller;
    }
    while (smaller != 0) {
      long rest = larger % smaller;
      larger = smaller;
      smaller = rest;
    }
    return larger;
  }

  public int neurons() {
    return neurons;
  }

  /** Returns the energy that one unit of potential stands for. */
  public double unit() {
    return unit;
  }

  /** Warns if weights were too small to show beside the largest. */
  public List<String> warnings() {
    return lost == 0
        ? List.of()
        : List.of(
            lost
                + " weights are so small beside the largest that annealing rounds them to zero;"
                + " the final descent and the objective still use them");
  }

  /** Returns the weight that every synapse is a small multiple of, or 0. */
  long quantum() {
    return quantum;
  }

  /** Returns the narrowest width that holds every potential; 1 if none needs to be stored. */
  public int bits() {
    if (quantum > 0) {
      return 1;
    } else if (range <= Short.MAX_VALUE) {
      return range <= Byte.MAX_VALUE ? 8 : 16;
    }
    return range <= Integer.MAX_VALUE ? 32 : 64;
  }

  /** Returns whether adding whole rows of weights costs less than following the synapses. */
  boolean isDense() {
    return range <= Integer.MAX_VALUE
        && denseCost() < (hasShortPotentials() ? 1L : 2L) * weight.length;
  }

  boolean hasShortPotentials() {
    return range <= Short.MAX_VALUE;
  }

  private long denseCost() {
    return neurons * (150L + neurons / (hasShortPotentials() ? 8 : 4));
  }

  /** Estimates a sweep's cost, in about nanoseconds. It is the same on every CPU and kernel. */
  public long sweepCost() {
    long synapses = weight.length;
    if (isDense()) {
      return denseCost();
    }
    return CALL_COST
        + switch (bits()) {
          case 1 -> 2L * neurons + 2 * synapses / 3;
          case 64 -> 100L * neurons + 10 * synapses;
          default -> (6L * neurons + 2 * synapses / 5) * bits() / 8;
        };
  }
}
