package org.neurosa.engine.kernel;

import java.util.Arrays;

/** 64 counters, one a lane, as bit planes. */
final class BitCounter {
  private final long[] planes = new long[Integer.SIZE];

  /** Returns the carry of a full adder: the majority of its inputs. */
  static long carry(long sum, long a, long b) {
    return (a & b) | ((a ^ b) & sum);
  }

  void clear() {
    Arrays.fill(planes, 0);
  }

  /** Adds {@code 2^plane} in some lanes. */
  void add(int plane, long lanes) {
    long carry = lanes;
    for (int at = plane; carry != 0; at++) {
      long before = planes[at];
      planes[at] = before ^ carry;
      carry &= before;
    }
  }

  /** Adds a number whose {@code count} planes lie {@code stride} apart. */
  void add(long[] number, int from, int stride, int count) {
    long carry = 0;
    for (int plane = 0; plane < count; plane++) {
      long bit = number[from + plane * stride];
      long before = planes[plane];
      planes[plane] = before ^ bit ^ carry;
      carry = carry(carry, before, bit);
    }
    add(count, carry);
  }

  /** Returns the lanes that have reached {@code bound}, of counters below {@code 2^count}. */
  long atLeast(int bound, int count) {
    long enough = -1;
    for (int plane = 0; plane < count; plane++) {
      enough = carry(enough, planes[plane], (bound >> plane & 1) - 1L);
    }
    return enough;
  }

  long value(int lane) {
    long value = 0;
    for (int plane = 0; plane < planes.length; plane++) {
      value |= (planes[plane] >>> lane & 1) << plane;
    }
    return value;
  }
}
