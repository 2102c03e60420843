package org.neurosa.jobs.loop;

import org.neurosa.Mapping;
import org.neurosa.Options;
import org.neurosa.Problem;
import org.neurosa.engine.run.Planner;

/**
 * How the job shares out its heap. It follows from the settings and the heap's limit, never from
 * what is free at the moment, so equal requests get equal verdicts.
 *
 * @param allRuns what the open runs may need together
 * @param oneRun what one run may need
 * @param request the size of the largest request
 * @param heldParts how much of the unfinished uploads is kept in the heap
 */
public record MemoryBudget(long allRuns, long oneRun, long request, long heldParts) {
  /** What Flink, Kafka's clients, and an embedded broker and monitor need with no run at all. */
  private static final long IDLE_BYTES = 64L << 20;

  /** The rest is for reading and planning one request, and for the garbage collector. */
  private static final double RUNS_SHARE = 0.6;

  /** Decoding a request takes five copies of it, and an embedded monitor decodes it too. */
  private static final int HEAP_PER_REQUEST_BYTE = 24;

  private static final long MAX_REQUEST_BYTES = 1L << 30;

  /** The largest run leaves this part of the budget free, so that small runs can pass it. */
  private static final int SPARE_DIVISOR = 32;

  /** A checkpoint holds a few serialised copies of a PE's plan and of the arbiter's at a time. */
  private static final long COPY_BYTES_PER_COUPLING = 120;

  private static final long COPY_BYTES_PER_VARIABLE = 64;

  /** A PE's tables, its place in Flink's state, and its grants and bursts on their way. */
  private static final long FIXED_BYTES_PER_PE = 256 << 10;

  /** Returns what a run needs: what the engine holds, and the copies that the job makes. */
  public static long bytesOf(Problem problem, Mapping mapping, int pes) {
    return Planner.estimateBytes(problem, Options.defaults().withMapping(mapping), pes)
        + COPY_BYTES_PER_COUPLING * couplings(problem, mapping)
        + COPY_BYTES_PER_VARIABLE * problem.variables()
        + FIXED_BYTES_PER_PE * pes;
  }

  /**
   * Returns what the standing runs may need together. They never end by themselves, so others keep
   * a share.
   */
  long allStandingRuns() {
    return allRuns / 2;
  }

  long oneStandingRun() {
    return Math.min(oneRun, allStandingRuns());
  }

  /** Returns the size of a problem in pairs of variables, as it is read or as it is annealed. */
  static long couplings(Problem problem, Mapping mapping) {
    return Math.max(problem.terms(), Planner.couplings(problem, mapping));
  }

  /** Returns the budget of a job that reads its requests in a heap of at most {@code ownHeap}. */
  public static MemoryBudget of(RequestSettings settings, long ownHeap) {
    long heap = settings.heapBytes() > 0 ? settings.heapBytes() : ownHeap;
    long allRuns = Math.max((long) (heap * RUNS_SHARE) - IDLE_BYTES, heap / 4);
    if (settings.heapBytes() == 0 && settings.hasRunBytes()) {
      // Other TaskManagers' heaps are not visible from here, so an explicit limit is trusted.
      allRuns = Math.max(allRuns, settings.runBytes() + settings.runBytes() / (SPARE_DIVISOR - 1));
    }
    long oneRun = Math.min(settings.runBytes(), allRuns - allRuns / SPARE_DIVISOR);
    long request = Math.min(Math.min(heap, ownHeap) / HEAP_PER_REQUEST_BYTE, MAX_REQUEST_BYTES);
    return new MemoryBudget(allRuns, oneRun, request, Math.min(request, settings.runBytes() / 8));
  }
}
