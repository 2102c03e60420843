package org.neurosa.engine.mapping;

import org.jspecify.annotations.Nullable;
import org.neurosa.StopReason;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;
import org.neurosa.engine.strategy.Activity;

/**
 * A PE's answer to a grant.
 *
 * @param round the grant's number; for a PE that has ended, the first round it will not answer
 * @param offer the spikes or states that it offers, in its mapping's terms
 * @param end set if the PE has obeyed an END or has failed; its state is then gone
 * @param message why it failed
 */
public record Burst(
    long token,
    int pe,
    long round,
    Activity activity,
    byte[] offer,
    @Nullable StopReason end,
    String message) {

  /** Makes the last word of a PE. */
  public static Burst ended(long token, int pe, long round, StopReason reason, String message) {
    return new Burst(token, pe, round, Activity.NONE, new byte[0], reason, message);
  }

  /** Returns whether this answers a plan. No other burst may create an arbiter. */
  public boolean isFirst() {
    return round == 0;
  }

  public byte[] toBytes() {
    var out = StateWriter.versioned().putLong(token).putInt(pe).putLong(round);
    activity.write(out);
    return out.putBytes(offer).putInt(Grant.code(end)).putString(message).toBytes();
  }

  public static Burst fromBytes(byte[] bytes) {
    var in = StateReader.versioned(bytes);
    return new Burst(
        in.getLong(),
        in.getInt(),
        in.getLong(),
        Activity.read(in),
        in.getBytes(),
        Grant.reason(in.getInt()),
        in.getString());
  }
}
