package org.neurosa;

import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/**
 * What this package asks of the engine, which builds on it and so is found as a service. Users
 * neither call nor implement it, and it may change in any release.
 */
@Internal
public interface Engine {
  Meaning meaningOf(ProblemKind kind);

  /** Runs to the end. The listener hears of each snapshot, and whether it is a gain. */
  Result solve(
      String id,
      Problem problem,
      Options options,
      BiConsumer<Snapshot, Boolean> listener,
      BooleanSupplier cancelled);

  StandingRun stand(Problem problem, Options options, Consumer<Revision> listener);

  Sampling sampling(Problem problem, SampleOptions options, BooleanSupplier cancelled);

  /** One call of a {@link Sampler}. */
  interface Sampling {
    Samples boltzmann(double beta);

    Samples anneal(BetaSchedule schedule);

    Samples minima();
  }

  /** What the terms of a kind of problem mean. */
  interface Meaning {
    boolean isGraph();

    boolean isSet();

    /** Returns the sense that a problem has unless it is asked to maximise. */
    Sense sense();

    boolean hasLinearTerms();

    Diagonal diagonal();

    boolean hasValues();

    boolean hasDomains();

    /** Refuses a problem that has parts which this kind lacks, or that it cannot solve. */
    void check(Problem problem);

    Domain domain(Problem problem, Domain declared);

    double[] values(Problem problem, CharSequence assignment);

    double objective(Problem problem, double[] values);

    List<Violation> violations(Problem problem, double[] values);

    Optional<String> violation(Problem problem, double[] values);
  }

  /** What becomes of a term that pairs a variable with itself. */
  enum Diagonal {
    LINEAR,
    CONSTANT,
    KEPT,
    IGNORED
  }
}
