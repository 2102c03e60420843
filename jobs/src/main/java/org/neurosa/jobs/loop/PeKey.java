package org.neurosa.jobs.loop;

import java.nio.ByteBuffer;
import org.apache.flink.runtime.state.KeyGroupRangeAssignment;
import org.jspecify.annotations.Nullable;

/**
 * Names one PE of one run, and decides where it lives. Flink gives each subtask a range of key
 * groups, so PEs in evenly spaced groups are spread evenly at any parallelism.
 */
public record PeKey(long token, int pe, int pes) {
  /** The job's maximum parallelism. It has many divisors, and savepoints depend on it. */
  public static final int KEY_GROUPS = 720;

  /** For each key group, a hash code that Flink assigns to it. */
  private static final int[] HASH_CODES = hashCodes();

  private static int[] hashCodes() {
    int[] codes = new int[KEY_GROUPS];
    for (int code = 1, missing = KEY_GROUPS; missing > 0; code++) {
      int group = KeyGroupRangeAssignment.computeKeyGroupForKeyHash(code, KEY_GROUPS);
      if (codes[group] == 0) {
        codes[group] = code;
        missing--;
      }
    }
    return codes;
  }

  @Override
  public int hashCode() {
    long group = Math.floorMod(token, KEY_GROUPS) + (long) pe * KEY_GROUPS / pes;
    return HASH_CODES[(int) (group % KEY_GROUPS)];
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof PeKey key && token == key.token && pe == key.pe && pes == key.pes;
  }

  public byte[] toBytes() {
    return ByteBuffer.allocate(16).putLong(token).putInt(pe).putInt(pes).array();
  }

  public static PeKey fromBytes(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    return new PeKey(in.getLong(), in.getInt(), in.getInt());
  }
}
