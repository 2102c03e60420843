package org.neurosa;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How many states to draw, and with how much work.
 *
 * @param seed gives the same reads on any machine, unless a time limit has a say; null for a fresh
 *     one
 * @param sweeps see each method of {@link Sampler}; null for its default
 * @param timeLimit for the whole call, or null
 * @param threads the most that work at once; they have no effect on the reads
 * @param initial none, or an assignment for each read to start from
 */
public record SampleOptions(
    int reads,
    @Nullable Long seed,
    @Nullable Long sweeps,
    @Nullable Duration timeLimit,
    int threads,
    List<String> initial) {
  public SampleOptions {
    Options.require(
        reads > 0 && reads <= SizeLimits.READS, Option.READS, "be 1 to " + SizeLimits.READS, reads);
    Options.require(
        threads > 0 && threads <= SizeLimits.PES, Option.PES, "be 1 to " + SizeLimits.PES, threads);
    if (sweeps != null) {
      Options.require(sweeps >= 0, Option.SWEEPS, "be at least 0", sweeps);
    }
    if (timeLimit != null) {
      Options.require(
          timeLimit.compareTo(Duration.ZERO) > 0, Option.TIME_LIMIT, "be above 0", timeLimit);
    }
    initial = List.copyOf(initial);
    Options.require(
        initial.isEmpty() || initial.size() == reads,
        Option.INITIAL,
        "number as many as the " + reads + " reads",
        initial.size());
  }

  /** Asks for this many reads, on all cores. */
  public static SampleOptions reads(int count) {
    int cores = Math.min(SizeLimits.PES, Runtime.getRuntime().availableProcessors());
    return new SampleOptions(count, null, null, null, cores, List.of());
  }

  public SampleOptions withSeed(long value) {
    return new SampleOptions(reads, value, sweeps, timeLimit, threads, initial);
  }

  public SampleOptions withSweeps(long count) {
    return new SampleOptions(reads, seed, count, timeLimit, threads, initial);
  }

  public SampleOptions withTimeLimit(Duration limit) {
    return new SampleOptions(reads, seed, sweeps, limit, threads, initial);
  }

  public SampleOptions withThreads(int count) {
    return new SampleOptions(reads, seed, sweeps, timeLimit, count, initial);
  }

  public SampleOptions withInitial(List<String> assignments) {
    return new SampleOptions(reads, seed, sweeps, timeLimit, threads, assignments);
  }
}
