package org.neurosa.engine.mapping.partitioned;

import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;

/**
 * The burst of a partitioned PE.
 *
 * @param energies each lane's share of the energy, up to a constant; the PEs' shares add up
 * @param collected its own neurons' spins in the whole network's order, if they were asked for
 */
record SliceOffer(BorderSpikes spikes, double[] energies, byte[] collected) {
  byte[] toBytes() {
    return spikes.write(new StateWriter()).putDoubles(energies).putSpins(collected).toBytes();
  }

  static SliceOffer fromBytes(byte[] bytes) {
    var in = new StateReader(bytes);
    return new SliceOffer(BorderSpikes.read(in), in.getDoubles(), in.getSpins());
  }
}
