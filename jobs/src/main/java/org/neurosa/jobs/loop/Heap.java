package org.neurosa.jobs.loop;

/**
 * Keeps runs from filling the heap. A full heap would strike any thread, also those of Flink and
 * Kafka, and so end the job instead of one run.
 */
final class Heap {
  /** What Flink, Kafka's clients and checkpoints need beside the runs, as a part of the heap. */
  private static final int RESERVE_DIVISOR = 10;

  private Heap() {}

  static boolean hasRoomFor(long bytes) {
    if (bytes > free()) {
      // What counts as used may be garbage.
      System.gc();
    }
    return bytes <= free();
  }

  private static long free() {
    Runtime jvm = Runtime.getRuntime();
    long used = jvm.totalMemory() - jvm.freeMemory();
    return jvm.maxMemory() - jvm.maxMemory() / RESERVE_DIVISOR - used;
  }
}
