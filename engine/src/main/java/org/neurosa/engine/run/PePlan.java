package org.neurosa.engine.run;

import org.neurosa.Mapping;
import org.neurosa.engine.model.IsingModel;
import org.neurosa.engine.state.StateReader;
import org.neurosa.engine.state.StateWriter;

/**
 * The unchanging part of a PE's state. It is immutable, and caches what follows from its model, so
 * a state backend should share it and not copy it.
 *
 * @param model the whole network, or this PE's slice
 * @param settings what else the mapping tells this PE
 */
public record PePlan(
    long token, int pe, int pes, Mapping mapping, long seed, IsingModel model, byte[] settings) {

  /** Returns the grant that the plan stands for. */
  public Grant firstGrant() {
    return new Grant(token, pe, 0, 0, new int[0], new int[0], new byte[0], null);
  }

  public byte[] toBytes() {
    var out = StateWriter.versioned().putLong(token).putInt(pe).putInt(pes);
    model.write(out.putInt(mapping.ordinal()).putLong(seed));
    return out.putBytes(settings).toBytes();
  }

  public static PePlan fromBytes(byte[] bytes) {
    var in = StateReader.versioned(bytes);
    return new PePlan(
        in.getLong(),
        in.getInt(),
        in.getInt(),
        Mapping.values()[in.getInt()],
        in.getLong(),
        IsingModel.read(in),
        in.getBytes());
  }
}
