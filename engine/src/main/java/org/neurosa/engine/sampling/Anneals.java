package org.neurosa.engine.sampling;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.neurosa.BetaSchedule;
import org.neurosa.SampleOptions;
import org.neurosa.Samples;
import org.neurosa.Solution;
import org.neurosa.engine.annealer.RandomStream;
import org.neurosa.engine.annealer.Temperatures;

/** Independent anneals, a block of 64 lanes at a time. Each block has its own random stream. */
final class Anneals {
  /** The share of an anneal for minima that is spent at the temperature 0. */
  private static final double QUENCH = 0.02;

  /**
   * A lane gets no help from resampling, so it starts this many times hotter than the solver's
   * anneals.
   */
  private static final double HOTTER = 2;

  private static final int FEW_SWEEPS = 30;

  private final Values values;
  private final Space space;
  private final Crew crew;
  private final SampleOptions options;
  private final long seed;
  private final int blocks;

  /** Each block's reads and sweeps; no reads if it never started. */
  private final Solution[][] reads;

  private final long[] sweeps;
  private Temperatures ends = new Temperatures(0, 0);

  Anneals(Values values, Space space, Crew crew, SampleOptions options, long seed) {
    this.values = values;
    this.space = space;
    this.crew = crew;
    this.options = options;
    this.seed = seed;
    blocks = Crew.blocks(options.reads());
    reads = new Solution[blocks][0];
    sweeps = new long[blocks];
  }

  Samples follow(BetaSchedule schedule) {
    long total = schedule.betas().size() * schedule.sweepsPerBeta();
    if (total > 0) {
      ends =
          new Temperatures(
              1 / schedule.betas().get(0), 1 / schedule.betas().get(schedule.betas().size() - 1));
    }
    crew.forEachBlock(
        blocks,
        (chains, block) -> {
          if (block == 0 || crew.secondsLeft() > 0) {
            var random = RandomStream.of(seed, block);
            chains.load(starts(block, random));
            long done = 0;
            for (; done < total && crew.secondsLeft() > 0; done++) {
              chains.sweep(
                  schedule.betas().get((int) (done / schedule.sweepsPerBeta())),
                  schedule.gibbs(),
                  random);
            }
            sweeps[block] = done;
            reads[block] = score(chains.states());
          }
        });
    int whole = 0;
    while (whole < blocks && reads[whole].length > 0 && sweeps[whole] == total) {
      whole++;
    }
    if (whole == 0) {
      return samples(
          1,
          "time ran out after %d of the %d sweeps, so these %d reads are unfinished anneals"
              .formatted(sweeps[0], total, reads[0].length));
    }
    return whole == blocks
        ? samples(blocks)
        : samples(
            whole,
            "time ran out after %d of the %d reads"
                .formatted(whole * Chains.LANES, options.reads()));
  }

  /** Cools each block within so many sweeps, or faster if its share of the time demands it. */
  Samples minimise(long mostSweeps) {
    Temperatures usual = space.temperatures();
    double hot = HOTTER * usual.hot();
    ends = new Temperatures(hot, usual.cold());
    double cooling = StrictMath.log(hot / ends.cold()) / (1 - QUENCH);
    crew.forEachBlock(
        blocks,
        (chains, block) -> {
          var random = RandomStream.of(seed, block);
          int[][] starts = starts(block, random);
          chains.load(starts);
          int turnsLeft = (blocks - block + crew.threads() - 1) / crew.threads();
          double left = crew.secondsLeft();
          boolean frozen = mostSweeps == 0;
          while (!frozen) {
            double now = crew.secondsLeft();
            double byTime =
                now <= 0 ? 1 : Double.isInfinite(left) ? 0 : (left - now) * turnsLeft / left;
            double progress = Math.max((double) ++sweeps[block] / (double) mostSweeps, byTime);
            boolean quench = progress > 1 - QUENCH;
            // The quench uses Gibbs's rule, which breaks ties at random. Metropolis's would flip
            // them in every sweep.
            chains.sweep(
                quench ? Double.POSITIVE_INFINITY : StrictMath.exp(cooling * progress) / hot,
                quench,
                random);
            frozen = progress >= 1;
          }
          reads[block] = score(chains.states());
          if (!options.initial().isEmpty()) {
            keepBetter(reads[block], score(starts));
          }
        });
    long fewest = Arrays.stream(sweeps).min().orElseThrow();
    return fewest < Math.min(mostSweeps, FEW_SWEEPS)
        ? samples(
            blocks,
            "the time limit left some reads only %d sweeps, too few to mean much. Allow more time, or ask for fewer reads"
                .formatted(fewest))
        : samples(blocks);
  }

  private void keepBetter(Solution[] lasts, Solution[] starts) {
    Arrays.setAll(
        lasts,
        lane -> values.cost(lasts[lane]) < values.cost(starts[lane]) ? lasts[lane] : starts[lane]);
  }

  private int[][] starts(int block, RandomStream random) {
    int from = block * Chains.LANES;
    return IntStream.range(from, Math.min(options.reads(), from + Chains.LANES))
        .mapToObj(
            read ->
                options.initial().isEmpty()
                    ? space.randomState(random)
                    : space.pack(values.numbers(options.initial().get(read))))
        .toArray(int[][]::new);
  }

  private Solution[] score(int[][] states) {
    return Arrays.stream(states).map(state -> values.read(space, state)).toArray(Solution[]::new);
  }

  private Samples samples(int firstBlocks, String... warnings) {
    List<Solution> all = Arrays.stream(reads, 0, firstBlocks).flatMap(Arrays::stream).toList();
    long fewest = Arrays.stream(sweeps, 0, firstBlocks).min().orElseThrow();
    return new Samples(
        all,
        seed,
        fewest,
        crew.kernel(),
        ends.hot(),
        ends.cold(),
        all.size(),
        Double.NaN,
        Double.NaN,
        List.of(warnings));
  }
}
