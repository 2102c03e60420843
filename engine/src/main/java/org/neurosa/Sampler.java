package org.neurosa;

/**
 * Draws many states of a problem without constraints, in this process. Each method blocks, and
 * throws {@link InvalidInputException} for a problem that has constraints.
 *
 * <pre>{@code
 * Samples samples = new Sampler(SampleOptions.reads(1000).withSeed(1)).boltzmann(problem, 0.5);
 * }</pre>
 */
public final class Sampler {
  private final SampleOptions options;
  private volatile boolean cancelled;

  public Sampler(SampleOptions options) {
    this.options = options;
  }

  /**
   * Draws states with chances in proportion to {@code exp(−beta·objective)}, the sign being turned
   * for a problem that is maximised. The options' sweeps are those at each temperature on the way.
   * Without them, the work is raised until the reads have mixed, within a fixed budget or the time
   * limit.
   */
  public Samples boltzmann(Problem problem, double beta) {
    Options.require(
        beta >= 0 && Double.isFinite(beta), Option.BETA, "be a finite number of at least 0", beta);
    refuse(!options.initial().isEmpty(), Option.INITIAL, "a Boltzmann sample");
    if (options.sweeps() != null) {
      Options.require(options.sweeps() > 0, Option.SWEEPS, "be at least 1", options.sweeps());
    }
    return sampling(problem).boltzmann(beta);
  }

  /**
   * Returns the final states of independent anneals. A time limit leaves out those that it cuts
   * short.
   */
  public Samples anneal(Problem problem, BetaSchedule schedule) {
    refuse(options.sweeps() != null, Option.SWEEPS, "a schedule");
    return sampling(problem).anneal(schedule);
  }

  /**
   * Returns good states from independent anneals, whose temperatures follow from the problem. Each
   * takes the options' sweeps, or its share of the time limit if that is less; with neither, 1,000
   * sweeps. A read that gains nothing is its initial state. Without sweeps and initial states, a
   * problem of up to 2²⁰ states gets exact optima, each with the same chance.
   */
  public Samples minima(Problem problem) {
    return sampling(problem).minima();
  }

  /**
   * Ends present and future calls as a time limit would. Any thread may ask, and so may an
   * interrupt.
   */
  public void cancel() {
    cancelled = true;
  }

  private Engine.Sampling sampling(Problem problem) {
    return Engines.ENGINE.sampling(problem, options, () -> cancelled);
  }

  private static void refuse(boolean given, Option option, String what) {
    if (given) {
      throw new InvalidInputException(what + " has no use for " + option.mention() + ". Drop it.");
    }
  }
}
