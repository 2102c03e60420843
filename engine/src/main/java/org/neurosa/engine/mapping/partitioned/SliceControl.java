package org.neurosa.engine.mapping.partitioned;

import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;

/**
 * What all PEs do in a round. It travels in each grant, followed by that PE's ghosts' spikes.
 *
 * @param children the lanes that each lane overwrites first; empty for no resampling
 * @param ranks of the PEs; a neuron may fire unless a neighbour's PE ranks higher
 * @param collectedLane the lane to merge the others into and send afterwards, or −1
 * @param mergedLanes how many lanes to merge into it
 */
record SliceControl(
    Start start,
    long[] children,
    int[] ranks,
    double temperature,
    long sweeps,
    int collectedLane,
    int mergedLanes) {

  /** Which spins the round starts from. */
  enum Start {
    CURRENT,
    RANDOM,
    COMMITTED
  }

  byte[] toBytes(BorderSpikes ghosts) {
    var out = new StateWriter().putInt(start.ordinal()).putLongs(children).putInts(ranks);
    return ghosts
        .write(out.putDouble(temperature).putLong(sweeps).putInt(collectedLane).putInt(mergedLanes))
        .toBytes();
  }

  static SliceControl read(StateReader in) {
    return new SliceControl(
        Start.values()[in.getInt()],
        in.getLongs(),
        in.getInts(),
        in.getDouble(),
        in.getLong(),
        in.getInt(),
        in.getInt());
  }
}
