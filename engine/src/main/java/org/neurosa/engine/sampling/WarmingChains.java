package org.neurosa.engine.sampling;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.neurosa.engine.annealer.RandomStream;
import org.neurosa.engine.ising.IsingModel;

/**
 * Vector code is a hundred times slower until the JIT has compiled it. So this sweeps plainly while
 * a thread exercises that code, once for each JVM. Both kernels make the same moves, so no read
 * shows the change.
 */
final class WarmingChains implements Chains {
  private static final int NEURONS = 64;
  private static final double COMPILED_NANOS = 4;
  private static final long PATIENCE_NANOS = 10_000_000_000L;

  private static volatile boolean compiled;
  private static boolean started;

  private Chains chains;
  private @Nullable Supplier<Chains> successor;

  private WarmingChains(Chains plain, Supplier<Chains> successor) {
    chains = plain;
    this.successor = successor;
  }

  /** Throws what loading the vector code throws. */
  static synchronized Chains of(SpinSpace space, int lanes) {
    if (compiled) {
      return vector(space, lanes);
    } else if (!started) {
      SpinSpace ring = ring();
      Chains exercised = vector(ring, LANES);
      exercised.load(new int[LANES][ring.words()]);
      var thread = new Thread(() -> exercise(exercised), "neurosa-warm-up");
      thread.setDaemon(true);
      thread.start();
      started = true;
    }
    return new WarmingChains(new PlainChains(space, lanes, false, ""), () -> vector(space, lanes));
  }

  /** The class is first touched here, since it does not load without the Vector API. */
  private static Chains vector(SpinSpace space, int lanes) {
    return new VectorChains(space, lanes);
  }

  private static SpinSpace ring() {
    return new SpinSpace(
        IsingModel.of(
            pairs -> {
              for (int k = 0; k < 3 * NEURONS; k++) {
                pairs.accept(k / 3, (k / 3 + 1 + k % 3) % NEURONS, 1);
              }
            },
            new double[NEURONS],
            0));
  }

  private static void exercise(Chains vector) {
    var random = new RandomStream(0);
    long start = System.nanoTime();
    for (long now = start, last = Long.MAX_VALUE;
        last > COMPILED_NANOS * 3 * NEURONS * LANES && now - start < PATIENCE_NANOS; ) {
      vector.sweep(1, false, random);
      vector.sweep(1, true, random);
      vector.sweep(Double.POSITIVE_INFINITY, true, random);
      last = System.nanoTime() - now;
      now += last;
    }
    compiled = true;
  }

  @Override
  public String name() {
    return VectorChains.NAME;
  }

  @Override
  public void load(int[][] states) {
    chains.load(states);
  }

  @Override
  public void sweep(double beta, boolean gibbs, RandomStream random) {
    if (successor != null && compiled) {
      int[][] states = chains.states();
      chains = successor.get();
      chains.load(states);
      successor = null;
    }
    chains.sweep(beta, gibbs, random);
  }

  @Override
  public int[][] states() {
    return chains.states();
  }

  @Override
  public double[] energies() {
    return chains.energies();
  }
}
