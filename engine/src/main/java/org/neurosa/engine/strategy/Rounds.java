package org.neurosa.engine.strategy;

/** How much a PE sweeps in a round: little at first, and then for some tens of milliseconds. */
public final class Rounds {
  /** In the units of {@code IntegerNetwork.sweepCost}, which are about nanoseconds. */
  private static final long YOUNG_COST = 20_000_000;

  private static final int DOUBLING_ROUNDS = 8;

  /** From here on, rounds grow slowly, so that a long run spends less on trips through Kafka. */
  private static final int YOUNG_ROUNDS = 32;

  private static final int OLD_ROUNDS = 3 * YOUNG_ROUNDS;

  private Rounds() {}

  /** Returns what a round may cost. */
  public static long cost(long round) {
    return round < YOUNG_ROUNDS
        ? YOUNG_COST >> Math.max(0, DOUBLING_ROUNDS - round)
        : YOUNG_COST * Math.min(round, OLD_ROUNDS) / YOUNG_ROUNDS;
  }

  public static long sweeps(long round, long sweepCost) {
    // A tiny problem is solved in its first sweeps, which are slow until the kernel is compiled.
    return Math.max(1, Math.min(cost(round) / sweepCost, 16L << Math.min(round, Integer.SIZE)));
  }
}
