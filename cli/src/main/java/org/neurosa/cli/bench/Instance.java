package org.neurosa.cli.bench;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.neurosa.InvalidInputException;
import org.neurosa.Sense;
import org.neurosa.engine.model.Names;
import org.neurosa.formats.ProblemReader;
import org.neurosa.formats.ProblemText;
import org.neurosa.formats.ReadOptions;
import org.neurosa.formats.Reading;

/**
 * A problem file, and what its folder's table says of it.
 *
 * @param bestKnown NaN if there is no table
 * @param sense null if the table leaves it to the file
 */
public record Instance(String name, Path file, double bestKnown, @Nullable Sense sense) {
  /** Forgives the rounding in a sum of real weights. */
  private static final double TOLERANCE = 1e-12;

  /** Reads the problem, in the table's sense. */
  public Reading read(ReadOptions options) {
    byte[] content = ProblemText.load(file);
    Reading reading = ProblemReader.read(file.toString(), content, options);
    if (sense == Sense.MAX && reading.problem().sense() == Sense.MIN) {
      var maximizing =
          new ReadOptions(
              options.problem(),
              options.format(),
              true,
              options.indexBase(),
              options.weightColumn());
      reading = ProblemReader.read(file.toString(), content, maximizing);
    }
    if (sense != null && reading.problem().sense() != sense) {
      throw new InvalidInputException(
          "%s: its sense in the table is %s, but it reads as a %s to maximise. Check --problem and --maximize."
              .formatted(file, Names.of(sense), reading.problem().kind()));
    }
    return reading;
  }

  /** Returns by how much an objective is better than another: below 0 if it is worse. */
  public static double gap(Sense sense, double objective, double other) {
    double gap = sense == Sense.MAX ? objective - other : other - objective;
    return Math.abs(gap) <= TOLERANCE * Math.abs(other) ? 0 : gap;
  }
}
