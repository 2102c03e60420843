package org.neurosa;

import java.util.function.BiConsumer;
import java.util.function.Consumer;

/**
 * Solves problems in this process, with the same answers as the Flink job.
 *
 * <pre>{@code
 * Problem problem = Problem.builder(ProblemKind.MAXCUT).term("a", "b", 1).build();
 * Result result = new Solver(Options.defaults().withTimeLimit(Duration.ofSeconds(1)))
 *     .onGain(snapshot -> System.out.println(snapshot.objective()))
 *     .solve(problem);
 * }</pre>
 */
public final class Solver {
  private final Options options;
  private Consumer<Snapshot> gainListener = snapshot -> {};
  private Consumer<Snapshot> progressListener = snapshot -> {};
  private volatile boolean cancelled;

  public Solver(Options options) {
    this.options = options;
  }

  /** Listens to the first answer and to each better one, on the thread that solves. */
  public Solver onGain(Consumer<Snapshot> listener) {
    gainListener = gainListener.andThen(listener);
    return this;
  }

  /** Listens to each gain, and to a heartbeat a few times a second, on the thread that solves. */
  public Solver onProgress(Consumer<Snapshot> listener) {
    progressListener = progressListener.andThen(listener);
    return this;
  }

  /** Solves a problem under the id {@code local}. */
  public Result solve(Problem problem) {
    return solve("local", problem);
  }

  /**
   * Solves a problem, blocking until a limit is met. An interrupt acts as {@link #cancel} does.
   *
   * @throws InvalidInputException if the options do not fit each other or the problem
   */
  public Result solve(String id, Problem problem) {
    BiConsumer<Snapshot, Boolean> listener =
        (snapshot, gained) -> {
          if (gained) {
            gainListener.accept(snapshot);
          }
          progressListener.accept(snapshot);
        };
    return Engines.ENGINE.solve(id, problem, options, listener, () -> cancelled);
  }

  /**
   * Starts a run that keeps answering while its problem changes. The limits say how long it works
   * after the latest change. The listener gets each answer, in order, on any thread and under the
   * run's lock.
   *
   * @throws InvalidInputException if the problem cannot change, or the options do not fit
   */
  public StandingRun stand(Problem problem, Consumer<Revision> listener) {
    return Engines.ENGINE.stand(problem, options, listener);
  }

  /** Makes each {@link #solve}, present and future, return its best so far. Any thread may ask. */
  public void cancel() {
    cancelled = true;
  }
}
