package org.neurosa;

import java.util.List;

/**
 * A run in progress: its best state so far, and what the network is doing.
 *
 * @param firingRate spikes per chance to fire, in the last round
 * @param stall the share of all work that was spent since the last gain
 * @param pes what each PE has contributed
 * @param values as in a {@link Result}
 */
public record Snapshot(
    String id,
    long round,
    double objective,
    String assignment,
    long foundAtRound,
    long foundAtMillis,
    long elapsedMillis,
    long sweeps,
    long steps,
    long updates,
    double temperature,
    double firingRate,
    double stall,
    List<Contribution> pes,
    List<Double> values,
    boolean feasible) {
  public Snapshot {
    pes = List.copyOf(pes);
    values = List.copyOf(values);
  }

  /** Makes one of a kind whose answers are bits, and always feasible. */
  public Snapshot(
      String id,
      long round,
      double objective,
      String assignment,
      long foundAtRound,
      long foundAtMillis,
      long elapsedMillis,
      long sweeps,
      long steps,
      long updates,
      double temperature,
      double firingRate,
      double stall,
      List<Contribution> pes) {
    this(
        id,
        round,
        objective,
        assignment,
        foundAtRound,
        foundAtMillis,
        elapsedMillis,
        sweeps,
        steps,
        updates,
        temperature,
        firingRate,
        stall,
        pes,
        List.of(),
        true);
  }

  /**
   * One PE's part in a run.
   *
   * @param spikes how many of its spikes were accepted
   * @param gains how often it improved the best state
   * @param recentNeurons the neurons of its latest accepted spikes, at most 32, oldest first
   */
  public record Contribution(long spikes, long gains, List<Integer> recentNeurons) {
    public Contribution {
      recentNeurons = List.copyOf(recentNeurons);
    }
  }
}
