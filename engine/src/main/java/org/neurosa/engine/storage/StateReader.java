package org.neurosa.engine.storage;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;

/** Reads what a {@link StateWriter} wrote. */
public final class StateReader {
  private final ByteBuffer buffer;
  private int version;

  /** Opens bytes of the present version. */
  public StateReader(byte[] bytes) {
    this(bytes, StateWriter.VERSION);
  }

  /** Opens bytes that were nested in others of this version. */
  public StateReader(byte[] bytes, int version) {
    buffer = ByteBuffer.wrap(bytes);
    this.version = version;
  }

  /** Opens bytes that begin with their version, which may be that of any release so far. */
  public static StateReader versioned(byte[] bytes) {
    var in = new StateReader(bytes);
    in.version = in.getInt();
    if (in.version < 1 || in.version > StateWriter.VERSION) {
      throw new IllegalStateException(
          "The stored state has version %d, and this NeuroSA reads 1 to %d. Open it with the release that wrote it, or a newer one."
              .formatted(in.version, StateWriter.VERSION));
    }
    return in;
  }

  /** Returns the version in which these bytes were written. */
  public int version() {
    return version;
  }

  public boolean hasMore() {
    return buffer.hasRemaining();
  }

  public boolean getBoolean() {
    return buffer.get() != 0;
  }

  public int getInt() {
    return buffer.getInt();
  }

  public long getLong() {
    return buffer.getLong();
  }

  public double getDouble() {
    return buffer.getDouble();
  }

  public byte[] getBytes() {
    byte[] values = new byte[getInt()];
    buffer.get(values);
    return values;
  }

  public int[] getInts() {
    int[] values = new int[getInt()];
    span(4 * values.length).asIntBuffer().get(values);
    return values;
  }

  public long[] getLongs() {
    long[] values = new long[getInt()];
    span(8 * values.length).asLongBuffer().get(values);
    return values;
  }

  public double[] getDoubles() {
    double[] values = new double[getInt()];
    span(8 * values.length).asDoubleBuffer().get(values);
    return values;
  }

  /** Fills an array of the length that was written. */
  public void getFloats(float[] into) {
    span(4 * into.length).asFloatBuffer().get(into);
  }

  public String getString() {
    return new String(getBytes(), StandardCharsets.UTF_8);
  }

  public List<String> getStrings() {
    var values = new ArrayList<String>();
    for (int left = getInt(); left > 0; left--) {
      values.add(getString());
    }
    return values;
  }

  public byte[] getSpins() {
    byte[] spins = new byte[getInt()];
    byte[] packed = getBytes();
    for (int p = 0; p < spins.length; p++) {
      spins[p] = (byte) (2 * (packed[p >> 3] >> (p & 7) & 1) - 1);
    }
    return spins;
  }

  public int[] getState() {
    int variables = getInt();
    if (variables < 0) {
      return getInts();
    }
    int[] state = new int[variables];
    byte[] packed = getBytes();
    for (int p = 0; p < variables; p++) {
      state[p] = packed[p >> 3] >> (p & 7) & 1;
    }
    return state;
  }

  private ByteBuffer span(int bytes) {
    ByteBuffer span = buffer.slice();
    buffer.position(buffer.position() + bytes);
    return span;
  }
}
