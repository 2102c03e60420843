package org.neurosa;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A run in progress: its best state so far, and what the network is doing.
 *
 * @param firingRate spikes per chance to fire, in the last round
 * @param stall the share of all work that was spent since the last gain
 * @param pes what each PE has contributed
 * @param values as in a {@link Result}, and so are {@code status}, {@code bound} and {@code gap}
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
    boolean feasible,
    Status status,
    @Nullable Double bound,
    @Nullable Double gap) {
  public Snapshot {
    pes = List.copyOf(pes);
    values = List.copyOf(values);
    // A snapshot that was stored without a status is read with UNKNOWN.
    status = status == Status.UNKNOWN ? Status.unproven(feasible) : status;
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
