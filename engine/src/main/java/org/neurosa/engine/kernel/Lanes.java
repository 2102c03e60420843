package org.neurosa.engine.kernel;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.neurosa.engine.annealer.RandomStream;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;

/** A PE's 64 lanes: a kernel with its random stream, in units of the objective. */
public final class Lanes {
  private static final int SAMPLED_NEURONS = 64;

  private final IntegerNetwork network;
  private final KernelChoice choice;
  private @Nullable Kernel kernel;
  private RandomStream random;
  private double temperature = Double.NaN;
  private float lift;

  public Lanes(IntegerNetwork network, RandomStream random, KernelChoice choice) {
    this.network = network;
    this.random = random;
    this.choice = choice;
  }

  /** Makes it at its first use, since in a large network that takes long and may be far off. */
  private Kernel kernel() {
    if (kernel == null) {
      kernel = Kernels.create(network, choice);
    }
    return kernel;
  }

  public String kernelName() {
    return kernel().name();
  }

  public RandomStream random() {
    return random;
  }

  public long[] spins() {
    return kernel().store(network.neurons);
  }

  public void setSpins(long[] spins) {
    kernel().load(spins);
  }

  /** Puts one state into every lane. */
  public void setAll(byte[] state) {
    long[] spins = new long[network.neurons];
    Arrays.setAll(spins, p -> state[p] > 0 ? -1 : 0);
    setSpins(spins);
  }

  public void randomise() {
    long[] spins = new long[network.neurons];
    Arrays.setAll(spins, p -> random.nextLong());
    setSpins(spins);
  }

  /**
   * Lifts the thresholds of the next sweeps by a share of each neuron's {@linkplain Reactions
   * reaction}.
   */
  public void setLift(float share) {
    temperature = share == lift ? temperature : Double.NaN;
    lift = share;
  }

  /** Sweeps the ranges of neurons that {@code bounds} lists, as starts and ends. */
  public void sweep(double atTemperature, long sweeps, int... bounds) {
    if (atTemperature != temperature) {
      temperature = atTemperature;
      kernel().setThresholds(temperature / network.unit(), lift);
    }
    for (long i = 0; i < sweeps; i++) {
      for (int range = 0; range < bounds.length; range += 2) {
        kernel().sweep(random.nextLong(), bounds[range], bounds[range + 1]);
      }
    }
  }

  /** Sweeps likewise, and returns the firing rate of a sample of neurons in the last sweep. */
  public double sweepAndMeasure(double atTemperature, long sweeps, int... bounds) {
    sweep(atTemperature, sweeps - 1, bounds);
    long[] before = new long[Math.min(SAMPLED_NEURONS, network.neurons)];
    int step = network.neurons / Math.max(1, before.length);
    for (int i = 0; i < before.length; i++) {
      before[i] = kernel().spins(i * step);
    }
    sweep(atTemperature, 1, bounds);
    double spikes = 0;
    for (int i = 0; i < before.length; i++) {
      spikes += Long.bitCount(before[i] ^ kernel().spins(i * step));
    }
    return spikes / Math.max(1, before.length * Kernel.LANES);
  }

  /** Returns each lane's energy, less that of lane 0. */
  public double[] energies() {
    long[] units = kernel().energies();
    double[] energies = new double[units.length];
    for (int lane = 0; lane < units.length; lane++) {
      energies[lane] = network.unit() * (double) units[lane];
    }
    return energies;
  }

  /** Lists the lanes, that of the lowest energy first. */
  public int[] fromBest() {
    double[] energies = energies();
    return IntStream.range(0, Kernel.LANES)
        .boxed()
        .sorted(Comparator.comparingDouble(lane -> energies[lane]))
        .mapToInt(lane -> lane)
        .toArray();
  }

  /** Lets each lane overwrite those in its mask. */
  public void resample(long[] children) {
    for (int lane = 0; lane < children.length; lane++) {
      if (children[lane] != 0) {
        kernel().copyLane(lane, children[lane]);
      }
    }
  }

  /** Saves 8 bytes a neuron; {@link #load} rebuilds the potentials. */
  public void save(StateWriter out) {
    out.putLong(random.state()).putLongs(kernel == null ? new long[0] : spins());
  }

  public void load(StateReader in) {
    random = new RandomStream(in.getLong());
    long[] spins = in.getLongs();
    if (spins.length > 0) {
      setSpins(spins);
    }
  }
}
