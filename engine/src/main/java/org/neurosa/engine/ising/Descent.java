package org.neurosa.engine.ising;

import java.util.function.Predicate;

/** Greedy descent on the original weights, which the kernels see only in integers. */
public final class Descent {
  /** Rounding could otherwise let a pair of flips undo each other for ever. */
  private static final int MOST_PASSES = 100;

  private Descent() {}

  /** Flips single neurons for as long as that lowers the energy. */
  public static void descend(IsingModel model, byte[] spins) {
    boolean[] settled = new boolean[spins.length];
    boolean moved = true;
    for (int pass = 0; moved && pass < MOST_PASSES; pass++) {
      moved = false;
      for (int p = 0; p < spins.length; p++) {
        if (!settled[p] && spins[p] * model.localField(p, spins) > 0) {
          Spins.flip(spins, p);
          moved = true;
          for (int k = model.first[p]; k < model.first[p + 1]; k++) {
            settled[model.target[k]] = false;
          }
        }
        settled[p] = true;
      }
    }
  }

  /** Descends until {@code repair}, which says whether it changed the state, has nothing to do. */
  public static void settle(IsingModel model, byte[] spins, Predicate<byte[]> repair) {
    int pass = 0;
    do {
      descend(model, spins);
    } while (repair.test(spins) && ++pass < MOST_PASSES);
  }
}
