package org.neurosa.engine.mapping.paper;

import java.util.Arrays;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;

/**
 * A PE's neurons and the synapses that end on them, listed by the source that drives them.
 *
 * <p>A potential is that of the pair's OFF neuron: the gain of turning OFF. The ON neuron's is its
 * negative, so a spin times its potential is the gain of flipping it.
 *
 * @param sources the variables whose spikes matter here, ascending
 * @param own where the PE's own neurons start among the sources
 * @param first the synapses of source {@code s} are {@code first[s]} up to {@code first[s + 1]}
 * @param weight what an ON spike adds to the target's potential, and an OFF spike takes away
 * @param rest the potentials while every spin is OFF
 */
record Wiring(int[] sources, int own, int[] first, int[] target, long[] weight, long[] rest) {

  /** Returns the memory of a wiring together with its neurons' potentials and spins. */
  static long bytes(int neurons, int sources, int synapses) {
    return (2L * Long.BYTES + 1) * neurons
        + 2L * Integer.BYTES * sources
        + (long) (Integer.BYTES + Long.BYTES) * synapses;
  }

  int size() {
    return rest.length;
  }

  /** Returns a variable's place among the sources, or a negative number if it is none. */
  int source(int variable) {
    return Arrays.binarySearch(sources, variable);
  }

  /** Adds the spike that turned a source to {@code spin} to the potentials. */
  void integrate(int source, int spin, long[] potentials) {
    for (int k = first[source], end = first[source + 1]; k < end; k++) {
      potentials[target[k]] += spin * weight[k];
    }
  }

  StateWriter write(StateWriter out) {
    out.putInts(sources).putInt(own).putInts(first).putInts(target);
    return out.putLongs(weight).putLongs(rest);
  }

  static Wiring read(StateReader in) {
    return new Wiring(
        in.getInts(), in.getInt(), in.getInts(), in.getInts(), in.getLongs(), in.getLongs());
  }
}
