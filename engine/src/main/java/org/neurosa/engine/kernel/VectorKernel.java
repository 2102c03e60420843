package org.neurosa.engine.kernel;

/**
 * What the Vector API kernels share. Lanes are cut into blocks of one hardware vector, and a block
 * holds all neurons, so a sweep of it stays in the cache. A spin is −1 if ON and 0 if OFF, so it
 * doubles as a mask.
 *
 * <p>The JIT compiles vector code well only for one element type, so the build makes a subclass for
 * each from {@code src/main/templates/WidthKernel.java}.
 */
abstract class VectorKernel implements Kernel {
  private static final int HIGHEST_GATHERED_DEGREE = 16;

  final IntegerNetwork network;
  final Reactions reactions;
  final int[] first;
  final int[] target;
  private final int width;

  /** With few synapses, reading them all costs less than to test for spikes and push those. */
  private final boolean gathers;

  VectorKernel(IntegerNetwork network, int width) {
    this.network = network;
    reactions = network.reactions();
    this.width = width;
    gathers = network.target.length <= HIGHEST_GATHERED_DEGREE * (long) network.neurons;
    first = network.first;
    target = network.target;
  }

  /** Sweeps the block that starts at array index {@code base} and at lane {@code lane}. */
  abstract void sweep(int base, int lane, long seed, int from, int to);

  /**
   * Sweeps that block and the next, and sums each neuron's inputs afresh, so the potentials go
   * stale.
   */
  abstract void gatherAndFire(int base, int lane, long seed, int from, int to);

  /** Sets a neuron's spins in one block from the low bits of {@code word}. */
  abstract void unpack(int at, long word);

  abstract long pack(int at);

  /** Computes a neuron's potentials in one block from its neighbours' spins. */
  abstract void integrate(int base, int neuron);

  /** Returns twice the energy of the lane that starts at array index {@code start}. */
  abstract long twiceEnergy(int start);

  abstract void copy(int fromStart, int toStart);

  private int start(int lane) {
    return (lane & -width) * network.neurons + lane % width;
  }

  @Override
  public final void sweep(long draw, int from, int to) {
    for (int lane = 0; lane < LANES; lane += gathers ? 2 * width : width) {
      if (gathers) {
        gatherAndFire(start(lane), lane, draw, from, to);
      } else {
        sweep(start(lane), lane, draw, from, to);
      }
    }
  }

  @Override
  public final void load(long[] spins) {
    for (int lane = 0; lane < LANES; lane += width) {
      int base = start(lane);
      for (int p = 0; p < network.neurons; p++) {
        unpack(base + p * width, spins[p] >>> lane);
      }
    }
    integrateAll();
  }

  private void integrateAll() {
    for (int lane = 0; lane < LANES; lane += width) {
      int base = start(lane);
      for (int p = 0; p < network.neurons; p++) {
        integrate(base, p);
      }
    }
  }

  @Override
  public final long spins(int neuron) {
    long word = 0;
    for (int lane = 0; lane < LANES; lane += width) {
      word |= pack(lane * network.neurons + neuron * width) << lane;
    }
    return word;
  }

  @Override
  public final long[] energies() {
    if (gathers) {
      integrateAll();
    }
    long[] energies = new long[LANES];
    long reference = twiceEnergy(0);
    for (int lane = 1; lane < LANES; lane++) {
      energies[lane] = (twiceEnergy(start(lane)) - reference) / 2;
    }
    return energies;
  }

  @Override
  public final void copyLane(int parent, long lanes) {
    for (long left = lanes; left != 0; left &= left - 1) {
      copy(start(parent), start(Long.numberOfTrailingZeros(left)));
    }
  }
}
