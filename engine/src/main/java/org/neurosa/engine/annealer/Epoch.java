package org.neurosa.engine.annealer;

import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;

/**
 * One anneal: a stretch of the FN curve, held at each of some stages, and then a last stage at zero
 * temperature.
 *
 * @param stageSweeps the length of each stage but the last
 * @param resampled whether good lanes overwrite bad ones between stages
 */
public record Epoch(Temperatures ends, int stages, long stageSweeps, boolean resampled) {
  private static final int MOST_STAGES = 100;
  private static final int QUENCH_SWEEPS = 4;

  /** With only 64 lanes, full Boltzmann weights leave too few families to merge. */
  private static final double SELECTION = 0.6;

  /** Cuts about {@code sweeps} into stages that are long beside the cost of changing stage. */
  public static Epoch of(Temperatures ends, long sweeps, long sweepCost, boolean resampled) {
    long shortestStage = Math.max(16, 100_000 / sweepCost);
    int stages = (int) Math.max(Math.min(sweeps, 8), Math.min(MOST_STAGES, sweeps / shortestStage));
    return new Epoch(ends, stages, sweeps / stages, resampled);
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

  public void write(StateWriter out) {
    ends.write(out);
    out.putInt(stages).putLong(stageSweeps).putBoolean(resampled);
  }

  public static Epoch read(StateReader in) {
    return new Epoch(Temperatures.read(in), in.getInt(), in.getLong(), in.getBoolean());
  }
}
