package org.neurosa;

import java.util.List;

/**
 * The course of an anneal.
 *
 * @param betas inverse temperatures, in the inverse of the objective's unit; 0 and infinity will do
 * @param gibbs whether a move that costs {@code d} has the chance {@code 1/(1 + exp(beta·d))}, and
 *     not Metropolis's {@code exp(−beta·d)}
 * @param randomOrder whether each update picks its variable at random, and not the next in turn
 */
public record BetaSchedule(
    List<Double> betas, long sweepsPerBeta, boolean gibbs, boolean randomOrder) {
  public BetaSchedule {
    betas = List.copyOf(betas);
    betas.forEach(beta -> Options.require(beta >= 0, Option.BETA, "be at least 0", beta));
    long most = Long.MAX_VALUE / Math.max(1, betas.size());
    Options.require(
        sweepsPerBeta > 0 && sweepsPerBeta <= most,
        Option.SWEEPS,
        "be 1 to " + most + " at each beta",
        sweepsPerBeta);
  }

  /** Makes one with a sweep of Metropolis updates at each beta. */
  public BetaSchedule(List<Double> betas) {
    this(betas, 1, false, false);
  }
}
