package org.neurosa.cli.bench;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.neurosa.InvalidInputException;
import org.neurosa.ProblemKind;
import org.neurosa.Sense;
import org.neurosa.engine.input.ReadOptions;
import org.neurosa.engine.names.Names;
import org.neurosa.formats.ProblemReader;
import org.neurosa.formats.ProblemText;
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
    Reading reading;
    try {
      reading = read(options, options.problem(), options.maximize());
    } catch (InvalidInputException unclear) {
      if (sense == null || options.problem() != null) {
        throw unclear;
      }
      // A graph needs no sense, so a table that gives one settles what the file is.
      reading = read(options, ProblemKind.QUBO, options.maximize());
    }
    if (sense == Sense.MAX && reading.problem().sense() == Sense.MIN) {
      reading = read(options, reading.problem().kind(), true);
    }
    if (sense != null && reading.problem().sense() != sense) {
      throw new InvalidInputException(
          "%s: its sense in the table is %s, but it reads as a %s to maximise. Check --problem and --maximize."
              .formatted(file, Names.of(sense), reading.problem().kind()));
    }
    return reading;
  }

  private Reading read(ReadOptions options, @Nullable ProblemKind kind, boolean maximize) {
    return ProblemReader.read(
        file.toString(),
        ProblemText.load(file),
        new ReadOptions(
            kind, options.format(), maximize, options.indexBase(), options.weightColumn()));
  }

  /** Returns by how much an objective is better than another: below 0 if it is worse. */
  public static double gap(Sense sense, double objective, double other) {
    double gap = sense == Sense.MAX ? objective - other : other - objective;
    return Math.abs(gap) <= TOLERANCE * Math.abs(other) ? 0 : gap;
  }
}
