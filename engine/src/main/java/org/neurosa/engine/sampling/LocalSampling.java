package org.neurosa.engine.sampling;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.neurosa.BetaSchedule;
import org.neurosa.Engine;
import org.neurosa.Problem;
import org.neurosa.SampleOptions;
import org.neurosa.Samples;
import org.neurosa.SizeLimits;
import org.neurosa.Solution;
import org.neurosa.engine.annealer.RandomStream;
import org.neurosa.engine.annealer.Temperatures;
import org.neurosa.engine.formulation.Formulation;
import org.neurosa.engine.formulation.Pins;
import org.neurosa.engine.formulation.SpinEncoding;
import org.neurosa.engine.ising.IsingModel;
import org.neurosa.engine.kernel.KernelChoice;

/**
 * One call of a sampler: it chooses the method and the kernel, and holds the work to its limits.
 */
public final class LocalSampling implements Engine.Sampling {
  private static final long USUAL_SWEEPS = 1000;

  /** The first attempt at a Boltzmann sample. Each later one takes about five times the work. */
  private static final int FIRST_SWEEPS = 10;

  private static final double FIRST_STRIDE = 0.3;
  private static final int GROWTH = 5;

  /** Without a time limit, no attempt follows that would take more than about these nanoseconds. */
  private static final double MOST_WORK = 2e10;

  /**
   * The reads should be worth the first share of their number, and get a warning below the second.
   */
  private static final double WANTED_SHARE = 0.8;

  private static final double TOLERATED_SHARE = 0.5;

  private final long started = System.nanoTime();
  private final Problem problem;
  private final SampleOptions options;
  private final KernelChoice kernels;
  private final BooleanSupplier cancelled;
  private final Values values;
  private final long seed;

  public LocalSampling(
      Problem problem, SampleOptions options, KernelChoice kernels, BooleanSupplier cancelled) {
    this.problem = problem;
    this.options = options;
    this.kernels = kernels;
    this.cancelled = cancelled;
    values = new Values(problem);
    long bytesPerRead = 150 + (problem.kind().hasValues() ? 30L : 1L) * problem.variables();
    SizeLimits.checkHeap(options.reads() * bytesPerRead, "a sample of so many reads");

    seed = Objects.requireNonNullElseGet(options.seed(), RandomStream::freshSeed);
  }

  @Override
  public Samples anneal(BetaSchedule schedule) {
    Space space = space(SpinSpace::keepsWeights);
    try (Crew crew = crew(space, options.reads(), schedule.randomOrder())) {
      return new Anneals(values, space, crew, options, seed).follow(schedule);
    }
  }

  @Override
  public Samples minima() {
    if (options.sweeps() == null
        && options.initial().isEmpty()
        && ExactDraws.covers(problem, values)) {
      return exact(Double.POSITIVE_INFINITY);
    }
    long sweeps =
        Objects.requireNonNullElse(
            options.sweeps(), options.timeLimit() == null ? USUAL_SWEEPS : Long.MAX_VALUE);
    Space space = space(SpinSpace::keepsWeights);
    try (Crew crew = crew(space, options.reads(), false)) {
      return new Anneals(values, space, crew, options, seed).minimise(sweeps);
    }
  }

  @Override
  public Samples boltzmann(double beta) {
    return ExactDraws.covers(problem, values) ? exact(beta) : byPopulation(beta);
  }

  private Samples exact(double beta) {
    var space = new TermSpace(problem, values);
    var states = new ExactDraws(space, asSpins().orElse(null), beta);
    var random = RandomStream.of(seed, 0);
    List<Solution> reads =
        IntStream.range(0, options.reads())
            .mapToObj(read -> values.read(space, states.draw(random)))
            .toList();
    if (Double.isInfinite(beta)) {
      Temperatures ends = space.temperatures();
      return new Samples(
          reads,
          seed,
          0,
          "exact",
          ends.hot(),
          ends.cold(),
          reads.size(),
          Double.NaN,
          Double.NaN,
          List.of());
    }
    double logZ = states.logZ() - beta * origin(space);
    return new Samples(
        reads, seed, 0, "exact", 1 / beta, 1 / beta, reads.size(), logZ, 0, List.of());
  }

  /**
   * Anneals ever larger populations ever more slowly, until one has mixed or the budget is spent.
   */
  Samples byPopulation(double beta) {
    Space space = space(spins -> spins.isExactAt(beta));
    // A small problem can afford many more replicas than reads, which sharpens ln Z.
    int size =
        Math.max(options.reads(), (int) Math.max(256, Math.min(4096, 1e6 / space.sweepCost())));
    long sweeps = Objects.requireNonNullElse(options.sweeps(), (long) FIRST_SWEEPS);
    double stride = FIRST_STRIDE;
    try (Crew crew = crew(space, size, false)) {
      Samples last = null;
      for (int attempt = 0; ; attempt++) {
        double before = crew.secondsSpent();
        SizeLimits.checkHeap(bytes(space, size), "a sample of so many reads");
        var population = new Population(space, crew, size, RandomStream.of(seed, attempt));
        population.cool(beta, stride, sweeps);
        if (last != null && population.wasHurried()) {
          return last;
        }
        Kinship kinship = population.kinship();
        last = samples(space, crew, population, kinship, beta);
        boolean affordable =
            Double.isInfinite(crew.secondsLeft())
                ? GROWTH * space.sweepCost() * size * (double) population.sweeps() < MOST_WORK
                : GROWTH * (crew.secondsSpent() - before) < crew.secondsLeft();
        if (kinship.hasMixed(options.reads(), WANTED_SHARE)
            || options.sweeps() != null
            || !affordable
            || bytes(space, 2 * size) > Runtime.getRuntime().maxMemory() / 2) {
          return last;
        }
        size *= 2;
        sweeps *= 2;
        stride *= 0.8;
      }
    }
  }

  private static long bytes(Space space, int replicas) {
    return replicas * (100 + 4L * space.words());
  }

  private Samples samples(
      Space space, Crew crew, Population population, Kinship kinship, double beta) {
    int reads = options.reads();
    double worth = kinship.effectiveSize(reads);
    var warnings = new ArrayList<String>();
    if (!kinship.hasMixed(reads, TOLERATED_SHARE)) {
      warnings.add(
          String.format(
              Locale.ROOT,
              "the lanes have not mixed: the %,d reads are worth about %,.0f independent ones, and they and ln Z may be biased. Allow more time, or lower beta",
              reads,
              worth));
    } else if (population.wasHurried()) {
      warnings.add("time ran short, so the lanes may not have mixed. Allow more time");
    }
    return new Samples(
        IntStream.range(0, reads)
            .mapToObj(read -> values.read(space, population.state(read)))
            .toList(),
        seed,
        population.sweeps(),
        crew.kernel(),
        Double.POSITIVE_INFINITY,
        1 / beta,
        worth,
        values.logStates() + population.logMeanWeight() - beta * origin(space),
        kinship.logZError(),
        warnings);
  }

  /** Returns the cost of the state from which energies are counted. */
  private double origin(Space space) {
    return values.cost(values.read(space, new int[space.words()]));
  }

  private Optional<IsingModel> asSpins() {
    return !problem.kind().hasValues()
            && Formulation.of(problem.kind()).encode(problem, Pins.NONE)
                instanceof SpinEncoding encoding
        ? Optional.of(encoding.model())
        : Optional.empty();
  }

  private Space space(Predicate<SpinSpace> preciseEnough) {
    return asSpins()
        .map(SpinSpace::new)
        .filter(preciseEnough)
        .map(Space.class::cast)
        .orElseGet(() -> new TermSpace(problem, values));
  }

  private Crew crew(Space space, int lanes, boolean randomOrder) {
    int threads = Math.min(options.threads(), Crew.blocks(lanes));
    int width = Math.min(lanes, Chains.LANES);
    long bytesPerThread = (space instanceof SpinSpace ? 5L : 16L) * width * space.variables();
    SizeLimits.checkHeap(bytesPerThread, "sampling a problem of this size");
    // Threads change no read, so a large problem does with fewer.
    threads =
        (int)
            Math.max(
                1, Math.min(threads, Runtime.getRuntime().maxMemory() / 2 / (1 + bytesPerThread)));
    return new Crew(
        threads,
        () -> space.chains(width, randomOrder, kernels),
        started,
        options.timeLimit(),
        cancelled);
  }
}
