package org.neurosa.engine.annealer;

import org.neurosa.engine.state.StateReader;
import org.neurosa.engine.state.StateWriter;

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

  /** Cuts about {@code sweeps} into stages of at least {@code shortestStage}, if it can. */
  public static Epoch of(Temperatures ends, long sweeps, long shortestStage, boolean resampled) {
    int stages = (int) Math.max(4, Math.min(MOST_STAGES, sweeps / shortestStage));
    return new Epoch(ends, stages, Math.max(1, sweeps / stages), resampled);
  }

  /** Returns a stage's temperature. The stretch ends at {@code t = C}, so 1/T is almost linear. */
  public double temperature(int stage) {
    if (stage >= stages) {
      return 0;
    }
    var annealer = new FnAnnealer(ends.cold() * StrictMath.log(2), 1);
    double start = annealer.timeOf(ends.hot());
    return annealer.temperature(start + (annealer.c() - start) * stage / (stages - 1));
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

  /** Returns how much 1/T rises after a stage, or 0 if the lanes are not resampled there. */
  public double selection(int stage) {
    return resampled && stage + 1 < stages
        ? 1 / temperature(stage + 1) - 1 / temperature(stage)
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
