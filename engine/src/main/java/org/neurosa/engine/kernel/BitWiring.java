package org.neurosa.engine.kernel;

import static org.neurosa.engine.kernel.IntegerWeights.quotient;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A network as {@link BitKernel} reads it: for each batch, rows of eight inputs.
 *
 * <p>An input is the index of the word that it wants its neuron to equal: a neighbour's spins, or
 * for a positive weight their complement. A synapse of twice the weight is two inputs, and a field
 * is an input from a constant. A row holds one input for each neuron of a batch; a hub's inputs
 * fill whole rows.
 */
final class BitWiring {
  /** Where the complements start. Between the neurons and here lie the constant and padding. */
  final int complement;

  final int batches;
  final boolean[] hub;
  final int[] firstNeuron;
  final int[] firstInput;
  final int[] inputs;

  /** All ones for a neuron with an odd number of inputs. */
  final long[] odd;

  final int mostInputs;

  /** Each synapse and field once, as a neuron and its input; padded to whole pairs of rows. */
  final int[] pairs;

  BitWiring(IntegerNetwork network) {
    int neurons = network.neurons;
    complement = neurons + Batches.SIZE;
    firstNeuron =
        IntStream.rangeClosed(0, neurons)
            .filter(p -> p == neurons || network.slot[p] == 0)
            .toArray();
    batches = firstNeuron.length - 1;
    firstInput = new int[batches + 1];
    hub = new boolean[batches];
    int most = 0;
    for (int batch = 0; batch < batches; batch++) {
      int width = Batches.width(network.inputs(firstNeuron[batch]));
      hub[batch] = width > Batches.MOST_INPUTS;
      int size = hub[batch] ? (width + 15) & -16 : width * Batches.SIZE;
      firstInput[batch + 1] = Math.addExact(firstInput[batch], size);
      most = Math.max(most, width);
    }
    mostInputs = most;
    inputs = new int[firstInput[batches]];
    odd = new long[complement];
    for (int batch = 0; batch < batches; batch++) {
      for (int p = firstNeuron[batch]; p < firstNeuron[batch + 1]; p++) {
        odd[p] = -(network.inputs(p) & 1);
        wire(network, batch, p);
      }
    }
    pairs = listPairs(network);
  }

  private void wire(IntegerNetwork network, int batch, int p) {
    int stride = hub[batch] ? 1 : Batches.SIZE;
    int at = firstInput[batch] + network.slot[p];
    at = connect(inputs, at, stride, network.neurons, network.field(p) / network.quantum());
    for (int k = network.first[p]; k < network.first[p + 1]; k++) {
      at =
          connect(
              inputs,
              at,
              stride,
              network.target[k],
              quotient(network.weight[k], network.quantum()));
    }
    // Padding is the neuron itself, which it always equals, and its complement, in turns.
    for (int pad = 0; at < firstInput[batch + 1]; at += stride, pad++) {
      inputs[at] = p + (pad & 1) * complement;
    }
  }

  private int[] listPairs(IntegerNetwork network) {
    long ends = 0;
    for (int p = 0; p < network.neurons; p++) {
      ends += network.inputs(p) + Math.abs(network.field(p) / network.quantum());
    }
    int[] list = new int[Math.toIntExact((ends + 31) & -32)];
    for (int p = 0, at = 0; p < network.neurons; p++) {
      int end = connect(list, at, 2, network.neurons, network.field(p) / network.quantum());
      for (int k = network.first[p]; k < network.first[p + 1]; k++) {
        if (network.target[k] > p) {
          end =
              connect(
                  list, end, 2, network.target[k], quotient(network.weight[k], network.quantum()));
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

  int batchOf(int neuron) {
    return Arrays.binarySearch(firstNeuron, neuron);
  }
}
