package org.neurosa.engine.kernel;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A network as {@link BitKernel} reads it: for each group, rows of eight inputs.
 *
 * <p>An input is the index of the word that it wants its neuron to equal: a neighbour's spins, or
 * for a positive weight their complement. A synapse of twice the weight is two inputs, and a field
 * is an input from a constant. A row holds one input for each neuron of a group; a hub's inputs
 * fill whole rows.
 */
final class BitWiring {
  /** Where the complements start. Between the neurons and here lie the constant and padding. */
  final int complement;

  final int groups;
  final boolean[] hub;
  final int[] firstNeuron;
  final int[] firstInput;
  final int[] inputs;

  /** All ones for a neuron with an odd number of inputs. */
  final long[] odd;

  final int mostInputs;

  /** Each synapse and field once, as a neuron and its input; padded to whole pairs of rows. */
  final int[] pairs;

  BitWiring(Network network) {
    int neurons = network.neurons;
    complement = neurons + Groups.SIZE;
    firstNeuron =
        IntStream.rangeClosed(0, neurons)
            .filter(p -> p == neurons || network.slot[p] == 0)
            .toArray();
    groups = firstNeuron.length - 1;
    firstInput = new int[groups + 1];
    hub = new boolean[groups];
    int most = 0;
    for (int group = 0; group < groups; group++) {
      int width = Groups.width(network.inputs(firstNeuron[group]));
      hub[group] = width > Groups.MOST_INPUTS;
      int size = hub[group] ? (width + 15) & -16 : width * Groups.SIZE;
      firstInput[group + 1] = Math.addExact(firstInput[group], size);
      most = Math.max(most, width);
    }
    mostInputs = most;
    inputs = new int[firstInput[groups]];
    odd = new long[complement];
    for (int group = 0; group < groups; group++) {
      for (int p = firstNeuron[group]; p < firstNeuron[group + 1]; p++) {
        odd[p] = -(network.inputs(p) & 1);
        wire(network, group, p);
      }
    }
    pairs = listPairs(network);
  }

  private void wire(Network network, int group, int p) {
    int stride = hub[group] ? 1 : Groups.SIZE;
    int at = firstInput[group] + network.slot[p];
    at = connect(inputs, at, stride, network.neurons, network.field(p) / network.quantum());
    for (int k = network.first[p]; k < network.first[p + 1]; k++) {
      at = connect(inputs, at, stride, network.target[k], network.weight[k] / network.quantum());
    }
    // Padding is the neuron itself, which it always equals, and its complement, in turns.
    for (int pad = 0; at < firstInput[group + 1]; at += stride, pad++) {
      inputs[at] = p + (pad & 1) * complement;
    }
  }

  private int[] listPairs(Network network) {
    long ends = 0;
    for (int p = 0; p < network.neurons; p++) {
      ends += network.inputs(p) + Math.abs(network.field(p) / network.quantum());
    }
    int[] list = new int[Math.toIntExact((ends + 31) & -32)];
    for (int p = 0, at = 0; p < network.neurons; p++) {
      int end = connect(list, at, 2, network.neurons, network.field(p) / network.quantum());
      for (int k = network.first[p]; k < network.first[p + 1]; k++) {
        if (network.target[k] > p) {
          end = connect(list, end, 2, network.target[k], network.weight[k] / network.quantum());
        }
      }
      for (; at < end; at += 2) {
        list[at + 1] = p;
      }
    }
    return list;
  }

  private int connect(int[] into, int from, int stride, int source, long multiple) {
    int at = from;
    for (long left = Math.abs(multiple); left > 0; left--, at += stride) {
      into[at] = source + (multiple > 0 ? complement : 0);
    }
    return at;
  }

  int groupOf(int neuron) {
    return Arrays.binarySearch(firstNeuron, neuron);
  }
}
