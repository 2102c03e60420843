package org.neurosa.engine.kernel;

/** The firing rule one lane at a time, with potentials of 64 bits. It runs any network. */
final class PlainKernel implements Kernel {
  private final IntegerNetwork network;
  private final Reactions reactions;
  private final String reason;
  private final long[] spins;
  private final long[] potentials;
  private final long[] thresholds = new long[2 * NoiseTable.SIZE];
  private float lift;

  /** Makes a kernel whose name ends with {@code reason}: why no faster one is in use. */
  PlainKernel(IntegerNetwork network, String reason) {
    this.reason = reason;
    this.network = network;
    reactions = network.reactions();
    spins = new long[network.neurons];
    potentials = new long[Math.multiplyExact(network.neurons, LANES)];
  }

  @Override
  public void sweep(long seed, int from, int to) {
    long draw = seed;
    for (int p = from; p < to; p++) {
      draw = network.slot[p] == 0 ? NoiseTable.next(draw) : draw;
      int noise = (NoiseTable.offset(draw) + network.slot[p] * 2 * LANES) % thresholds.length;
      long lifted = reactions.lift(p, lift);
      long fired = 0;
      for (int lane = 0; lane < LANES; lane++) {
        long potential = potentials[p * LANES + lane];
        long cost = (spins[p] >>> lane & 1) == 0 ? potential : -potential;
        fired |= (cost * reactions.fineness - lifted <= thresholds[noise + lane] ? 1L : 0L) << lane;
      }
      fire(p, fired);
    }
  }

  /** Flips a spin in some lanes, and lets its neighbours integrate the ON and OFF spikes. */
  private void fire(int p, long lanes) {
    spins[p] ^= lanes;
    for (long left = lanes; left != 0; left &= left - 1) {
      int lane = Long.numberOfTrailingZeros(left);
      long spike = 2 * (spins[p] >>> lane & 1) - 1;
      for (int k = network.first[p]; k < network.first[p + 1]; k++) {
        potentials[network.target[k] * LANES + lane] += spike * network.weight[k];
      }
    }
  }

  @Override
  public String name() {
    return "plain-64" + reason;
  }

  @Override
  public void load(long[] words) {
    for (int i = 0; i < potentials.length; i++) {
      potentials[i] = network.bias[i / LANES];
    }
    for (int p = 0; p < spins.length; p++) {
      spins[p] = 0;
      fire(p, words[p]);
    }
  }

  @Override
  public long spins(int neuron) {
    return spins[neuron];
  }

  @Override
  public void setThresholds(double temperature, float share) {
    lift = share;
    NoiseTable.thresholds(
        temperature * reactions.fineness,
        Long.MAX_VALUE,
        (at, twin, value) -> thresholds[at] = thresholds[twin] = value);
  }

  @Override
  public long[] energies() {
    // Sums of 60-bit potentials overflow, so their high and low halves are added apart.
    long[] high = new long[LANES];
    long[] low = new long[LANES];
    for (int p = 0; p < spins.length; p++) {
      for (int lane = 0; lane < LANES; lane++) {
        long twice = (spins[p] >>> lane & 1) * (potentials[p * LANES + lane] + network.bias[p]);
        high[lane] += twice >> 32;
        low[lane] += twice & 0xffffffffL;
      }
    }
    long[] energies = new long[LANES];
    for (int lane = 0; lane < LANES; lane++) {
      long upper = high[lane] - high[0] + ((low[lane] - low[0]) >> 32);
      long lower = (low[lane] - low[0]) & 0xffffffffL;
      energies[lane] = (Math.max(-1L << 30, Math.min(1L << 30, upper)) << 31) + lower / 2;
    }
    return energies;
  }

  @Override
  public void copyLane(int parent, long lanes) {
    Kernel.copyBits(spins, parent, lanes);
    for (int p = 0; p < spins.length; p++) {
      for (long left = lanes; left != 0; left &= left - 1) {
        potentials[p * LANES + Long.numberOfTrailingZeros(left)] = potentials[p * LANES + parent];
      }
    }
  }
}
