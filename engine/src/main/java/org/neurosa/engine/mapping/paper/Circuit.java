package org.neurosa.engine.mapping.paper;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.neurosa.InvalidInputException;
import org.neurosa.Mapping;
import org.neurosa.Option;
import org.neurosa.Sense;
import org.neurosa.SizeLimits;
import org.neurosa.engine.formulation.Encoding;
import org.neurosa.engine.formulation.SpinEncoding;
import org.neurosa.engine.ising.IsingModel;
import org.neurosa.engine.ising.Spins;

/**
 * The neurons of a problem that are free to fire, numbered from 0, and their weights as whole
 * quanta. Sums of integers do not drift, however many spikes they integrate.
 */
final class Circuit {
  /** All weights together are about 2 to this power quanta. */
  private static final int QUANTUM_BITS = 52;

  private final SpinEncoding encoding;
  private final IsingModel model;
  private final int[] variables;
  private final double meanWeight;
  private final int shift;
  private final double restingEnergy;

  Circuit(Mapping mapping, Encoding any) {
    encoding = SpinEncoding.requiredBy(mapping, any);
    model = encoding.model();
    variables =
        IntStream.range(0, model.neurons()).filter(v -> encoding.pinnedSpins()[v] == 0).toArray();
    double couplings = 0;
    for (double coupling : model.coupling) {
      couplings += Math.abs(coupling);
    }
    double fields = 0;
    for (int v : variables) {
      fields += Math.abs(model.field[v]);
    }
    // An edge of weight 1 in a cut is a coupling of ½.
    double mean = couplings > 0 ? couplings / model.coupling.length : fields / Math.max(1, size());
    meanWeight = mean > 0 ? 2 * mean : 1;
    shift = QUANTUM_BITS - Math.getExponent(couplings + fields + meanWeight);
    restingEnergy = model.energy(expand(Spins.allOff(size())));
  }

  int size() {
    return variables.length;
  }

  /** Returns the problem's variable that a neuron stands for. */
  int variable(int neuron) {
    return variables[neuron];
  }

  /** Returns the neuron of a variable, or a negative number if it is pinned. */
  int neuron(int variable) {
    return Arrays.binarySearch(variables, variable);
  }

  /** Returns the size of weight for which the paper's constants hold: 1 for its graphs. */
  double meanWeight() {
    return meanWeight;
  }

  double toQuanta(double weight) {
    return Math.scalb(weight, shift);
  }

  /** Returns the objective of a {@link WholeNetwork#energy()}, less a set's penalties. */
  double objective(long energy) {
    double value = restingEnergy + Math.scalb((double) energy, -shift);
    return encoding.problem().sense() == Sense.MAX ? 0 - value : value;
  }

  /** Adds the pinned variables to the neurons' spins. */
  byte[] expand(byte[] spins) {
    byte[] all = encoding.pinnedSpins().clone();
    for (int p = 0; p < spins.length; p++) {
      all[variables[p]] = spins[p];
    }
    return all;
  }

  /** Returns the whole network in a state of the problem's variables. */
  WholeNetwork network(int[] state) {
    var network = new WholeNetwork(wiring(0, size()));
    for (int p = 0; p < size(); p++) {
      if (state[variables[p]] > 0) {
        network.flip(p);
      }
    }
    return network;
  }

  /** Wires the neurons {@code from} up to {@code to} with the synapses that end on them. */
  Wiring wiring(int from, int to) {
    int[] fanOut = new int[model.neurons()];
    for (int p = from; p < to; p++) {
      for (int k = model.first[variables[p]]; k < model.first[variables[p] + 1]; k++) {
        fanOut[model.target[k]]++;
      }
    }
    int[] sources =
        IntStream.range(0, size())
            .filter(p -> fanOut[variables[p]] > 0 || (p >= from && p < to))
            .map(p -> variables[p])
            .toArray();
    int[] first = new int[sources.length + 1];
    int[] next = new int[model.neurons()];
    for (int s = 0; s < sources.length; s++) {
      next[sources[s]] = first[s];
      first[s + 1] = first[s] + fanOut[sources[s]];
    }
    int[] target = new int[first[sources.length]];
    long[] weight = new long[target.length];
    long[] rest = new long[to - from];
    for (int p = from; p < to; p++) {
      int v = variables[p];
      rest[p - from] = 2 * Math.round(toQuanta(model.field[v]));
      for (int k = model.first[v]; k < model.first[v + 1]; k++) {
        long coupling = Math.round(toQuanta(model.coupling[k]));
        int synapse = next[model.target[k]]++;
        target[synapse] = p - from;
        weight[synapse] = 4 * coupling;
        rest[p - from] -= 2 * coupling;
      }
    }
    int own = from == to ? 0 : Arrays.binarySearch(sources, variables[from]);
    return new Wiring(sources, own, first, target, weight, rest);
  }

  /** Fills one PE after another, and returns the first neuron of each, then the number of all. */
  int[] pack(long bytesPerPe) {
    IntStream.Builder bounds = IntStream.builder().add(0);
    int[] heardOn = new int[model.neurons()];
    int pe = 1;
    long used = 0;
    for (int p = 0; p < size(); p++) {
      int v = variables[p];
      long alone = Wiring.bytes(1, 1 + model.degree(v), model.degree(v));
      if (alone > bytesPerPe) {
        throw new InvalidInputException(
            "variable %s and its %d synapses need %d bytes, but %s is %d. Raise it."
                .formatted(
                    encoding.problem().label(v),
                    model.degree(v),
                    alone,
                    Option.PE_MEMORY.mention(),
                    bytesPerPe));
      }
      used += Wiring.bytes(1, hear(v, pe, heardOn), model.degree(v));
      if (used > bytesPerPe) {
        bounds.add(p);
        used = Wiring.bytes(1, hear(v, ++pe, heardOn), model.degree(v));
      }
    }
    if (pe > SizeLimits.PES) {
      throw new InvalidInputException(
          "a %s of %d bytes takes %d PEs, past the limit of %d. Raise it."
              .formatted(Option.PE_MEMORY.mention(), bytesPerPe, pe, SizeLimits.PES));
    }
    return bounds.add(size()).build().toArray();
  }

  /** Marks a variable and its neighbours as sources of a PE, and counts those that are new. */
  private int hear(int variable, int pe, int[] heardOn) {
    int fresh = heardOn[variable] == pe ? 0 : 1;
    heardOn[variable] = pe;
    for (int k = model.first[variable]; k < model.first[variable + 1]; k++) {
      fresh += heardOn[model.target[k]] == pe ? 0 : 1;
      heardOn[model.target[k]] = pe;
    }
    return fresh;
  }
}
