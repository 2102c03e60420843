package org.neurosa.engine.run;

import org.jspecify.annotations.Nullable;
import org.neurosa.StopReason;
import org.neurosa.engine.state.StateReader;
import org.neurosa.engine.state.StateWriter;

/**
 * The arbiter's word to one PE: the spikes it accepted, and leave to work another round.
 *
 * @param number the round that the PE may work; the plan is grant 0
 * @param round the arbitrated round whose spikes these are; every PE gets all of them
 * @param on the neurons that turned ON, ascending
 * @param off the neurons that turned OFF, ascending
 * @param control what else the mapping tells this PE
 * @param end set if the run is over, and the PE should free its state
 */
public record Grant(
    long token,
    int pe,
    long number,
    long round,
    int[] on,
    int[] off,
    byte[] control,
    @Nullable StopReason end) {

  /** Applies the accepted spikes to a copy of the committed state. */
  public void applyTo(byte[] spins) {
    for (int neuron : on) {
      spins[neuron] = 1;
    }
    for (int neuron : off) {
      spins[neuron] = -1;
    }
  }

  public byte[] toBytes() {
    var out = StateWriter.versioned().putLong(token).putInt(pe).putLong(number).putLong(round);
    out.putInts(on).putInts(off).putBytes(control);
    return out.putInt(code(end)).toBytes();
  }

  public static Grant fromBytes(byte[] bytes) {
    var in = StateReader.versioned(bytes);
    return new Grant(
        in.getLong(),
        in.getInt(),
        in.getLong(),
        in.getLong(),
        in.getInts(),
        in.getInts(),
        in.getBytes(),
        reason(in.getInt()));
  }

  static int code(@Nullable StopReason reason) {
    return reason == null ? -1 : reason.ordinal();
  }

  static @Nullable StopReason reason(int code) {
    return code < 0 ? null : StopReason.values()[code];
  }
}
