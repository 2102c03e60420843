package org.neurosa.engine.mapping;

import org.jspecify.annotations.Nullable;
import org.neurosa.StopReason;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;

/**
 * The arbiter's word to one PE: the spikes it accepted, and leave to work another round.
 *
 * @param number the round that the PE may work. Grant 0 is the plan, and is sent only to the PEs of
 *     a run that an older engine began, which start afresh with it
 * @param round the arbitrated round whose spikes these are; every PE gets all of them
 * @param on the neurons that turned ON, ascending
 * @param off the neurons that turned OFF, ascending
 * @param control what else the mapping tells this PE
 * @param end set if the run is over, and the PE should free its state
 * @param variables those that took a value other than 0 or 1, ascending
 * @param values the value of each of them
 */
public record Grant(
    long token,
    int pe,
    long number,
    long round,
    int[] on,
    int[] off,
    byte[] control,
    @Nullable StopReason end,
    int[] variables,
    int[] values) {

  /**
   * The generation of the search. A release raises it when a seed may take other paths. The grants
   * and the saved search of one generation mean nothing to another.
   */
  public static final int ENGINE = 3;

  /** Makes a grant whose spikes are all ON or OFF. */
  public Grant(
      long token,
      int pe,
      long number,
      long round,
      int[] on,
      int[] off,
      byte[] control,
      @Nullable StopReason end) {
    this(token, pe, number, round, on, off, control, end, new int[0], new int[0]);
  }

  /** Makes a PE's grant 0, which a plan stands for. */
  public static Grant first(long token, int pe, long round) {
    return new Grant(token, pe, 0, round, new int[0], new int[0], new byte[0], null);
  }

  /**
   * Returns the same grant for another PE. It shares the arrays, since {@code equals} compares them
   * by identity.
   */
  public Grant forPe(int other) {
    return new Grant(token, other, number, round, on, off, control, end, variables, values);
  }

  public boolean hasSpikes() {
    return on.length + off.length + variables.length > 0;
  }

  /** Applies the accepted spikes to a copy of the committed state. */
  public void applyTo(int[] state) {
    for (int variable : on) {
      state[variable] = 1;
    }
    for (int variable : off) {
      state[variable] = 0;
    }
    for (int i = 0; i < variables.length; i++) {
      state[variables[i]] = values[i];
    }
  }

  public byte[] toBytes() {
    var out = StateWriter.versioned().putLong(token).putInt(pe).putLong(number).putLong(round);
    out.putInts(on).putInts(off).putBytes(control);
    return out.putInt(code(end)).putInts(variables).putInts(values).toBytes();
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
        reason(in.getInt()),
        in.version() > 1 ? in.getInts() : new int[0],
        in.version() > 1 ? in.getInts() : new int[0]);
  }

  static int code(@Nullable StopReason reason) {
    return reason == null ? -1 : reason.ordinal();
  }

  static @Nullable StopReason reason(int code) {
    return code < 0 ? null : StopReason.values()[code];
  }
}
