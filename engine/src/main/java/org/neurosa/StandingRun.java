package org.neurosa;

/**
 * A run in this process that keeps its answer current while its problem changes. Any thread may use
 * it.
 *
 * <pre>{@code
 * try (StandingRun run = new Solver(options).stand(problem, System.out::println)) {
 *   run.change(Change.builder().set("a", "b", 2).build());
 *   Result now = run.current();
 * }
 * }</pre>
 */
public interface StandingRun extends AutoCloseable {
  /**
   * Applies a change, and returns its revision once the listener has had a first answer for it. A
   * retry under the same id does nothing, and returns the present revision.
   *
   * @throws InvalidInputException if the change is bad, or a different one had its id; nothing of
   *     it is applied, and the run goes on
   * @throws IllegalStateException if the run has been closed or has failed
   */
  long change(Change change);

  /** Returns the present answer, whole. */
  Result current();

  /**
   * Returns the present problem, with its variables in the order of {@link #current}. After them
   * comes one for each bound of a soft row.
   */
  Problem problem();

  /** Waits until the run rests or has ended, and returns its answer then. */
  Result awaitRest() throws InterruptedException;

  /** Ends the run. {@link #current} keeps its last answer. */
  @Override
  void close();
}
