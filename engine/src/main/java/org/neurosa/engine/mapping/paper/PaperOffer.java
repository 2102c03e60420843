package org.neurosa.engine.mapping.paper;

import java.util.ArrayList;
import java.util.List;
import org.neurosa.engine.mapping.Burst;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;

/**
 * What a PE of the {@code paper} mapping offers after a round.
 *
 * @param better its lowest state, if that is new
 * @param good the round's best states, if the user asked for several solutions
 * @param tests the steps to trace
 */
record PaperOffer(List<byte[]> better, List<byte[]> good, List<Test> tests) {
  /** One step. Its {@code spike} is the new spin, or 0 if the neuron did not fire. */
  record Test(
      long step, int neuron, int spike, double threshold, double temperature, long energy) {}

  static PaperOffer of(Burst burst) {
    var in = new StateReader(burst.offer());
    var offer = new PaperOffer(readStates(in), readStates(in), new ArrayList<>());
    while (in.hasMore()) {
      offer.tests.add(
          new Test(
              in.getLong(),
              in.getInt(),
              in.getInt(),
              in.getDouble(),
              in.getDouble(),
              in.getLong()));
    }
    return offer;
  }

  private static List<byte[]> readStates(StateReader in) {
    var states = new ArrayList<byte[]>();
    for (int left = in.getInt(); left > 0; left--) {
      states.add(in.getSpins());
    }
    return states;
  }

  byte[] toBytes() {
    var out = new StateWriter();
    for (List<byte[]> states : List.of(better, good)) {
      out.putInt(states.size());
      states.forEach(out::putSpins);
    }
    for (Test test : tests) {
      out.putLong(test.step()).putInt(test.neuron()).putInt(test.spike());
      out.putDouble(test.threshold()).putDouble(test.temperature()).putLong(test.energy());
    }
    return out.toBytes();
  }
}
