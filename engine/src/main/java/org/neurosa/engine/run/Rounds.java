package org.neurosa.engine.run;

/** How much a PE sweeps in a round: little at first, and then for some tens of milliseconds. */
public final class Rounds {
  /** In the units of {@code Network.sweepCost}, which are about nanoseconds. */
  private static final long FULL_COST = 20_000_000;

  private static final int GROWING_ROUNDS = 8;

  private Rounds() {}

  public static long sweeps(long round, long sweepCost) {
    long affordable = (FULL_COST >> Math.max(0, GROWING_ROUNDS - round)) / sweepCost;
    // A tiny problem is solved in its first sweeps, which are slow until the kernel is compiled.
    return Math.max(1, Math.min(affordable, 16L << Math.min(round, Integer.SIZE)));
  }
}
