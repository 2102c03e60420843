package org.neurosa.engine.kernel;

import static org.neurosa.engine.kernel.IntegerWeights.gcd;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.neurosa.engine.ising.IsingModel;

/**
 * An Ising model as the kernels see it: in integers, and with what decides which kernel suits it.
 *
 * <p>A neuron's potential is {@code bias + Σ weight} over its neighbours that are ON, which is the
 * energy that turning it ON costs. One number serves the ON and the OFF neuron of a pair, whose
 * potentials mirror each other.
 */
public final class IntegerNetwork {
  private static final int CALL_COST = 100;

  /** Up to here, counting inputs of one size is faster than pushing spikes to potentials. */
  static final double INPUTS_PER_SYNAPSE = 1.5;

  final int neurons;
  final int[] first;
  final int[] target;
  final long[] weight;
  final long[] bias;

  /** Each neuron's place in its {@linkplain Batches batch}, which picks its row of noise. */
  final byte[] slot;

  /** Made at first use, since a single lane needs none. */
  private @Nullable Reactions reactions;

  private final int[] inputs;
  private final IntegerWeights integers;
  private final long range;
  private final long quantum;

  /** Quantises a model. A sweep can start and end at its ends, and at each of the breaks. */
  public IntegerNetwork(IsingModel model, int... breaks) {
    this(model, false, breaks);
  }

  /** Quantises a model more coarsely where that is faster, for a search whose merges are exact. */
  public static IntegerNetwork coarse(IsingModel model) {
    return new IntegerNetwork(model, true, new int[0]);
  }

  private IntegerNetwork(IsingModel model, boolean coarse, int[] breaks) {
    neurons = model.neurons();
    first = model.first;
    target = model.target;
    integers = new IntegerWeights(model, coarse);
    weight = integers.weight;
    bias = integers.bias;
    range = integers.range();
    quantum = findQuantum();
    inputs = new int[quantum > 0 ? neurons : 0];
    Arrays.setAll(inputs, p -> (int) (strength(p) / quantum));
    slot = Batches.slots(this, breaks);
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

  /** Returns the sum of the sizes of a neuron's weights and field. */
  long strength(int neuron) {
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

  /** Returns the bounds of sweeps that leave out a neuron, and with it the others of its batch. */
  public int[] boundsWithout(int neuron) {
    int end = neuron + 1;
    while (end < neurons && slot[end] > 0) {
      end++;
    }
    return new int[] {0, neuron - slot[neuron], end, neurons};
  }

  public int neurons() {
    return neurons;
  }

  /** Returns the energy that one unit of potential stands for. */
  public double unit() {
    return integers.unit();
  }

  /** Returns the mean strength of its neurons, in units of the objective. */
  public double meanStrength() {
    return reactions().strength * unit();
  }

  synchronized Reactions reactions() {
    if (reactions == null) {
      reactions = new Reactions(this);
    }
    return reactions;
  }

  public List<String> warnings() {
    return integers.warnings();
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
  public boolean isDense() {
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
    // Each of these steps in size takes the lanes further out of the cache.
    return CALL_COST
        + (1 + Math.min(3, neurons >> 18))
            * switch (bits()) {
              case 1 -> 2L * neurons + 2 * synapses / 3;
              case 64 -> 100L * neurons + 10 * synapses;
              default -> (6L * neurons + 2 * synapses / 5) * bits() / 8;
            };
  }
}
