package org.neurosa.engine.mapping.paper;

import org.neurosa.engine.mapping.Burst;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;

/**
 * What a lockstep PE offers in a step.
 *
 * @param active how many of its neurons are above their thresholds
 * @param variable one of them, picked evenly; or −1
 * @param threshold what that one passed, or NaN
 */
record Candidate(int active, int variable, double threshold) {
  static final Candidate NONE = new Candidate(0, -1, Double.NaN);

  static Candidate of(Burst burst) {
    var in = new StateReader(burst.offer());
    return new Candidate(in.getInt(), in.getInt(), in.getDouble());
  }

  byte[] toBytes() {
    return new StateWriter().putInt(active).putInt(variable).putDouble(threshold).toBytes();
  }
}
