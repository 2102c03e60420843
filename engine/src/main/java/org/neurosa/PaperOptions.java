package org.neurosa;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Settings of the {@code lockstep} and {@code paper} mappings. Null leaves the paper's value.
 *
 * @param schedule {@code fn}, {@code exp} or {@code inverse}
 * @param scheduleTable the user's own schedule, as alternating steps and temperatures; or empty
 * @param noise {@code exponential}, {@code gaussian} or {@code uniform}
 * @param dt how much the annealer's time grows with each neuron tested
 * @param thresholdBits 64, 32, 16 or 8
 * @param arbiter {@code any} or {@code pe-first}
 * @param bernoulli the probability η that the Bernoulli term lets a neuron fire
 * @param dropRate the share of spikes that never arrive
 * @param lateRate the share of spikes that arrive late
 * @param peMemory the bytes that one PE may use; it decides the number of PEs
 */
public record PaperOptions(
    @Nullable String schedule,
    List<Double> scheduleTable,
    @Nullable String noise,
    @Nullable Double t0,
    @Nullable Double c,
    @Nullable Double dt,
    @Nullable Integer thresholdBits,
    boolean coldStart,
    @Nullable String arbiter,
    @Nullable Double bernoulli,
    @Nullable Double dropRate,
    @Nullable Double lateRate,
    @Nullable Long peMemory) {
  /** Everything as in the paper. */
  public static final PaperOptions DEFAULTS =
      new PaperOptions(
          null, List.of(), null, null, null, null, null, false, null, null, null, null, null);

  public PaperOptions {
    scheduleTable = List.copyOf(scheduleTable);
  }
}
