package org.neurosa.engine.mapping.partitioned;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.neurosa.engine.ising.IsingModel;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;

/** The net spikes of border neurons in a round, each with a mask of the lanes that it flipped. */
record BorderSpikes(int[] neurons, long[] lanes) {
  static final BorderSpikes NONE = new BorderSpikes(new int[0], new long[0]);

  /** Collects spikes one by one. */
  static final class Builder {
    private final IntStream.Builder neurons = IntStream.builder();
    private final LongStream.Builder lanes = LongStream.builder();

    void add(int neuron, long mask) {
      neurons.add(neuron);
      lanes.add(mask);
    }

    BorderSpikes build() {
      return new BorderSpikes(neurons.build().toArray(), lanes.build().toArray());
    }
  }

  /** Returns, for each PE, the spikes of its ghosts. */
  static List<BorderSpikes> route(List<BorderSpikes> fired, IsingModel whole, int[] owner) {
    List<Builder> inboxes = Stream.generate(Builder::new).limit(fired.size()).toList();
    for (BorderSpikes spikes : fired) {
      for (int i = 0; i < spikes.neurons.length; i++) {
        for (int pe : SliceMap.rivalsOf(whole, owner, spikes.neurons[i])) {
          inboxes.get(pe).add(spikes.neurons[i], spikes.lanes[i]);
        }
      }
    }
    return inboxes.stream().map(Builder::build).toList();
  }

  StateWriter write(StateWriter out) {
    return out.putInts(neurons).putLongs(lanes);
  }

  static BorderSpikes read(StateReader in) {
    return new BorderSpikes(in.getInts(), in.getLongs());
  }
}
