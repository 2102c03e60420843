package org.neurosa.engine.network;

import java.util.ArrayList;
import java.util.List;
import org.neurosa.engine.ising.Spins;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;

/** The map between the variables of a problem and the neurons of its core. */
public final class Reduction {
  private final int[] kept;
  private final List<Removed> removed;

  /** A neuron whose best spin follows from those of its two neighbours. */
  record Removed(int neuron, double field, int a, double toA, int b, double toB) {
    double localField(int spinA, int spinB) {
      return field + toA * spinA + toB * spinB;
    }
  }

  /** Takes the variable behind each neuron of the core, and the others in the order of removal. */
  Reduction(int[] kept, List<Removed> removed) {
    this.kept = kept;
    this.removed = removed;
  }

  /** Takes the core's part of a state. */
  public byte[] project(int[] state) {
    byte[] spins = new byte[kept.length];
    for (int p = 0; p < kept.length; p++) {
      spins[p] = (byte) (2 * state[kept[p]] - 1);
    }
    return spins;
  }

  /** Completes the spins of the core to a state, with the best values for the removed neurons. */
  public int[] expand(byte[] spins) {
    byte[] whole = new byte[kept.length + removed.size()];
    for (int p = 0; p < kept.length; p++) {
      whole[kept[p]] = spins[p];
    }
    for (int i = removed.size() - 1; i >= 0; i--) {
      Removed neuron = removed.get(i);
      whole[neuron.neuron] =
          (byte) (neuron.localField(whole[neuron.a], whole[neuron.b]) < 0 ? 1 : -1);
    }
    return Spins.toState(whole);
  }

  void write(StateWriter out) {
    out.putInts(kept).putInt(removed.size());
    for (Removed neuron : removed) {
      out.putInt(neuron.neuron).putDouble(neuron.field);
      out.putInt(neuron.a).putDouble(neuron.toA).putInt(neuron.b).putDouble(neuron.toB);
    }
  }

  static Reduction read(StateReader in) {
    int[] kept = in.getInts();
    var removed = new ArrayList<Removed>();
    for (int left = in.getInt(); left > 0; left--) {
      removed.add(
          new Removed(
              in.getInt(),
              in.getDouble(),
              in.getInt(),
              in.getDouble(),
              in.getInt(),
              in.getDouble()));
    }
    return new Reduction(kept, removed);
  }
}
