package org.neurosa.engine.standing;

import java.util.List;
import org.neurosa.InvalidInputException;
import org.neurosa.Mapping;
import org.neurosa.Option;
import org.neurosa.Options;
import org.neurosa.PaperOptions;
import org.neurosa.Problem;
import org.neurosa.engine.mapping.Limits;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;

/**
 * What a standing run starts with. Its limits count from the latest change.
 *
 * @param moveCost until a change sets another
 */
public record StandingPlan(
    long token,
    String id,
    long seed,
    int pes,
    Limits limits,
    double moveCost,
    List<String> warnings,
    boolean exact) {
  /**
   * Plans a run. {@code defaultSeed} and {@code defaultPes} apply where the options name none.
   *
   * @throws InvalidInputException if a standing run has no use for one of the options
   */
  public static StandingPlan of(
      long token, String id, Problem problem, Options options, long defaultSeed, int defaultPes) {
    if (options.mapping() != Mapping.ENSEMBLE
        || options.top() > 0
        || !options.paper().equals(PaperOptions.DEFAULTS)) {
      throw new InvalidInputException(
          "a standing run has one answer, and uses the ensemble mapping. Drop %s, %s and the paper's options."
              .formatted(Option.TOP.mention(), Option.MAPPING.mention()));
    }
    return new StandingPlan(
        token,
        id,
        options.seed().orElse(defaultSeed),
        options.pes().orElse(defaultPes),
        Limits.of(options),
        options.moveCost(),
        problem.warnings(),
        options.exact());
  }

  public StateWriter write(StateWriter out) {
    limits.write(out.putLong(token).putString(id).putLong(seed).putInt(pes));
    return out.putDouble(moveCost).putStrings(warnings).putBoolean(exact);
  }

  public static StandingPlan read(StateReader in) {
    return new StandingPlan(
        in.getLong(),
        in.getString(),
        in.getLong(),
        in.getInt(),
        Limits.read(in),
        in.getDouble(),
        in.getStrings(),
        in.version() <= 2 || in.getBoolean());
  }
}
