package org.neurosa.engine.mapping;

import java.time.Duration;
import org.neurosa.InvalidInputException;
import org.neurosa.Option;
import org.neurosa.Options;
import org.neurosa.Sense;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;

/**
 * When a run ends.
 *
 * @param millis the time limit, or {@link #NONE}
 * @param work the limit on sweeps or steps, or {@link #NONE}
 * @param target the objective that is good enough, or NaN
 * @param stall the share of work since the last gain that ends the run, or NaN
 * @param stallByDefault whether the user left it to the solver to see that it is done
 * @param gap the gap that is small enough, or NaN
 */
public record Limits(
    long millis, long work, double target, double stall, boolean stallByDefault, double gap) {
  public static final long NONE = Long.MAX_VALUE;
  private static final long DEFAULT_MILLIS = 10_000;
  private static final double DEFAULT_STALL = 0.9;

  /** Lets a target typed in decimals match a sum of binary fractions. */
  private static final double TARGET_TOLERANCE = 1e-13;

  public static Limits of(Options options) {
    boolean steps = options.mapping().countsSteps();
    if ((steps ? options.sweeps() : options.steps()).isPresent()) {
      throw new InvalidInputException(
          "the %s mapping would ignore %s. Its work limit is %s."
              .formatted(
                  options.mapping(),
                  (steps ? Option.SWEEPS : Option.STEPS).mention(),
                  (steps ? Option.STEPS : Option.SWEEPS).mention()));
    }
    long work = (steps ? options.steps() : options.sweeps()).orElse(NONE);
    boolean open = options.timeLimit().isEmpty() && work == NONE;
    boolean byDefault =
        open && options.target().isEmpty() && options.gap().isEmpty() && options.stall().isEmpty();
    return new Limits(
        options.timeLimit().map(Duration::toMillis).orElse(open ? DEFAULT_MILLIS : NONE),
        work,
        options.target().orElse(Double.NaN),
        options.stall().orElse(byDefault ? DEFAULT_STALL : Double.NaN),
        byDefault,
        options.gap().orElse(Double.NaN));
  }

  /**
   * Returns whether it limits work and not time, so that a seed has to repeat the run whatever
   * searches it.
   */
  public boolean isWorkAlone() {
    return work != NONE && millis == NONE;
  }

  public boolean isOnTarget(Sense sense, double objective) {
    return sense.prefers(objective, target)
        || Math.abs(objective - target) <= TARGET_TOLERANCE * Math.abs(target);
  }

  public void write(StateWriter out) {
    out.putLong(millis)
        .putLong(work)
        .putDouble(target)
        .putDouble(stall)
        .putBoolean(stallByDefault)
        .putDouble(gap);
  }

  public static Limits read(StateReader in) {
    return new Limits(
        in.getLong(),
        in.getLong(),
        in.getDouble(),
        in.getDouble(),
        in.getBoolean(),
        in.version() > 2 ? in.getDouble() : Double.NaN);
  }
}
