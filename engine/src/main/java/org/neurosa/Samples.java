package org.neurosa;

import java.util.List;

/**
 * What a {@link Sampler} drew.
 *
 * @param reads in no particular order, except that each follows from its initial state
 * @param sweeps the fewest that a read has had
 * @param kernel {@code exact} where all states were listed, and else starts with {@code vector} or
 *     {@code plain}
 * @param hot the first temperature, in units of the objective; for exact optima, that of an anneal
 * @param effectiveSize how many independent reads these are worth
 * @param logZ the natural logarithm of the sum of all states' Boltzmann weights; NaN for anneals
 * @param logZError an estimate of its standard error, which holds only if there is no warning
 */
public record Samples(
    List<Solution> reads,
    long seed,
    long sweeps,
    String kernel,
    double hot,
    double cold,
    double effectiveSize,
    double logZ,
    double logZError,
    List<String> warnings) {
  public Samples {
    reads = List.copyOf(reads);
    warnings = List.copyOf(warnings);
  }
}
