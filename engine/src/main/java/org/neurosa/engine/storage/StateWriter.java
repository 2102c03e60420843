package org.neurosa.engine.storage;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;

/** Writes state and messages as big-endian bytes. Arrays and strings start with their length. */
public final class StateWriter {
  /** The version of everything that the engine stores. */
  public static final int VERSION = 3;

  private static final int MAX_ARRAY_BYTES = Integer.MAX_VALUE - 8;

  private ByteBuffer buffer = ByteBuffer.allocate(64);

  /** Starts bytes that stand on their own, and so begin with the version. */
  public static StateWriter versioned() {
    return new StateWriter().putInt(VERSION);
  }

  public StateWriter putBoolean(boolean value) {
    room(1).put((byte) (value ? 1 : 0));
    return this;
  }

  public StateWriter putInt(int value) {
    room(4).putInt(value);
    return this;
  }

  public StateWriter putLong(long value) {
    room(8).putLong(value);
    return this;
  }

  public StateWriter putDouble(double value) {
    room(8).putDouble(value);
    return this;
  }

  public StateWriter putBytes(byte[] values) {
    putInt(values.length).room(values.length).put(values);
    return this;
  }

  public StateWriter putInts(int[] values) {
    putInt(values.length).span(4L * values.length).asIntBuffer().put(values);
    return this;
  }

  public StateWriter putLongs(long[] values) {
    putInt(values.length).span(8L * values.length).asLongBuffer().put(values);
    return this;
  }

  public StateWriter putDoubles(double[] values) {
    putInt(values.length).span(8L * values.length).asDoubleBuffer().put(values);
    return this;
  }

  public StateWriter putFloats(float[] values) {
    span(4L * values.length).asFloatBuffer().put(values);
    return this;
  }

  public StateWriter putString(String value) {
    return putBytes(value.getBytes(StandardCharsets.UTF_8));
  }

  public StateWriter putStrings(List<String> values) {
    putInt(values.size());
    values.forEach(this::putString);
    return this;
  }

  /** Writes spins of ±1 as one bit each. */
  public StateWriter putSpins(byte[] spins) {
    byte[] packed = new byte[(spins.length + 7) / 8];
    for (int p = 0; p < spins.length; p++) {
      packed[p >> 3] |= (byte) ((spins[p] + 1) >> 1 << (p & 7));
    }
    return putInt(spins.length).putBytes(packed);
  }

  /** Writes a value for each variable: as spins are written, if all are 0 or 1. */
  public StateWriter putState(int[] state) {
    byte[] packed = new byte[(state.length + 7) / 8];
    int seen = 0;
    for (int p = 0; p < state.length; p++) {
      packed[p >> 3] |= (byte) (state[p] << (p & 7));
      seen |= state[p];
    }
    return seen >>> 1 == 0 ? putInt(state.length).putBytes(packed) : putInt(-1).putInts(state);
  }

  public byte[] toBytes() {
    return Arrays.copyOf(buffer.array(), buffer.position());
  }

  private ByteBuffer span(long bytes) {
    ByteBuffer span = room(bytes).slice();
    buffer.position(buffer.position() + (int) bytes);
    return span;
  }

  private ByteBuffer room(long bytes) {
    if (buffer.remaining() < bytes) {
      long grown = Math.min(buffer.capacity() * 3L / 2, MAX_ARRAY_BYTES);
      long size = Math.max(buffer.position() + bytes + 64, grown);
      buffer = ByteBuffer.allocate(Math.toIntExact(size)).put(buffer.flip());
    }
    return buffer;
  }
}
