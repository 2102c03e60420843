package org.neurosa.engine.annealer;

import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;

/**
 * One anneal: a stretch of the FN curve, held at each of some stages, and then a last stage at zero
 * temperature.
 *
 * @param stageSweeps the length of each stage but the last
 * @param resampled whether good lanes overwrite bad ones between stages
 * @param lift the share of each neuron's reaction field by which its threshold is lifted at first
 */
public record Epoch(
    Temperatures ends, int stages, long stageSweeps, boolean resampled, double lift) {
  /** The lift that suits networks with hubs. */
  public static final double FULL_LIFT = 0.6;

  /** A fully lifted anneal starts at this share of the mean strength. */
  private static final double LIFTED_HEAT = 0.15;

  /** The lift is gone after this share of the stages, and falls by this power of what is left. */
  private static final double LIFTED_SHARE = 0.92;

  private static final double LIFT_FALL = 1.25;

  /**
   * A stage of a lifted anneal weighs a lane by exp(−this · z / √stages), where z is its energy in
   * standard deviations.
   */
  private static final double LIFTED_SELECTION = 3.2;

  private static final int MOST_STAGES = 100;
  private static final int QUENCH_SWEEPS = 4;

  /** With only 64 lanes, full Boltzmann weights leave too few families to merge. */
  private static final double SELECTION = 0.6;

  /** Cuts about {@code sweeps} into stages that are long beside the cost of changing stage. */
  public static Epoch of(Temperatures ends, long sweeps, long sweepCost, boolean resampled) {
    long shortestStage = Math.max(16, 100_000 / sweepCost);
    int stages = (int) Math.max(Math.min(sweeps, 8), Math.min(MOST_STAGES, sweeps / shortestStage));
    return new Epoch(ends, stages, sweeps / stages, resampled, 0);
  }

  /**
   * Does the same for resampled lanes whose thresholds are lifted, so that they need less heat.
   *
   * @param strength the mean strength of the neurons
   * @param leftOut the first share of the way, which the anneal skips
   */
  public static Epoch lifted(
      Temperatures ends,
      double strength,
      double lift,
      double leftOut,
      long sweeps,
      long sweepCost) {
    double cooler =
        StrictMath.pow(LIFTED_HEAT * strength / ends.hot(), Math.sqrt(lift / FULL_LIFT));
    var range =
        new Temperatures(Math.max(ends.cold(), ends.hot() * Math.min(1, cooler)), ends.cold());
    Epoch plain = of(range.from(leftOut), sweeps, sweepCost, true);
    return new Epoch(plain.ends, plain.stages, plain.stageSweeps, true, lift * liftLeft(leftOut));
  }

  private static double liftLeft(double share) {
    return StrictMath.pow(Math.max(0, 1 - share / LIFTED_SHARE), LIFT_FALL);
  }

  public float lift(int stage) {
    return lift == 0 ? 0 : (float) (lift * liftLeft(stage / (stages - 1.0)));
  }

  /**
   * Returns a stage's temperature. The stretch ends at {@code t = C}, and the annealer's time grows
   * by the same factor at each stage, so every scale of weights gets about the same share of work.
   */
  public double temperature(int stage) {
    if (stage >= stages) {
      return 0;
    }
    var annealer = new FnAnnealer(ends.cold() * StrictMath.log(2), 1);
    double left = 1 - stage / (stages - 1.0);
    return annealer.temperature(StrictMath.pow(annealer.timeOf(ends.hot()), left));
  }

  public long sweeps() {
    return stages * stageSweeps + QUENCH_SWEEPS;
  }

  /** Returns the stage that the sweep of this number belongs to. */
  public int stageAt(long sweep) {
    return (int) Math.min(stages, sweep / stageSweeps);
  }

  /** Returns the number of the first sweep after a stage. */
  public long endOf(int stage) {
    return stage < stages ? (stage + 1) * stageSweeps : sweeps();
  }

  /** Returns the 1/T with which lanes are weighed after a stage, or 0 if they are not. */
  public double selection(int stage) {
    return resampled && stage + 1 < stages
        ? SELECTION * (1 / temperature(stage + 1) - 1 / temperature(stage))
        : 0;
  }

  /**
   * Does the same for lanes with these energies. Lifted lanes are not in equilibrium, so their
   * spread sets the scale.
   */
  public double selection(int stage, double[] energies) {
    if (lift == 0 || stage + 1 >= stages) {
      return selection(stage);
    }
    double mean = 0;
    for (double energy : energies) {
      mean += energy / energies.length;
    }
    double variance = 0;
    for (double energy : energies) {
      variance += (energy - mean) * (energy - mean) / energies.length;
    }
    return variance == 0 ? 0 : LIFTED_SELECTION / Math.sqrt(stages * variance);
  }

  public void write(StateWriter out) {
    ends.write(out);
    out.putInt(stages).putLong(stageSweeps).putBoolean(resampled).putDouble(lift);
  }

  public static Epoch read(StateReader in) {
    return new Epoch(
        Temperatures.read(in), in.getInt(), in.getLong(), in.getBoolean(), in.getDouble());
  }
}
