package org.neurosa.engine.state;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;

/** Reads what a {@link StateWriter} wrote. */
public final class StateReader {
  private final ByteBuffer buffer;

  public StateReader(byte[] bytes) {
    buffer = ByteBuffer.wrap(bytes);
  }

  /** Opens bytes that begin with the version. */
  public static StateReader versioned(byte[] bytes) {
    var in = new StateReader(bytes);
    int version = in.getInt();
    if (version != StateWriter.VERSION) {
      throw new IllegalStateException(
          "The stored state has version " + version + ". Open it with a newer NeuroSA.");
    }
    return in;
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

  private ByteBuffer span(int bytes) {
    ByteBuffer span = buffer.slice();
    buffer.position(buffer.position() + bytes);
    return span;
  }
}
