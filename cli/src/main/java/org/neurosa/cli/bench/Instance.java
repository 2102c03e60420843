package org.neurosa.cli.bench;

import java.math.BigDecimal;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.neurosa.InvalidInputException;
import org.neurosa.Option;
import org.neurosa.ProblemKind;
import org.neurosa.Sense;
import org.neurosa.engine.reading.ReadOptions;
import org.neurosa.engine.spelling.Names;
import org.neurosa.formats.ProblemReader;
import org.neurosa.formats.ProblemText;
import org.neurosa.formats.Reading;

/**
 * A problem file, and what its folder's table says of it.
 *
 * @param bestKnown NaN if there is no table, or no value in it
 * @param sense null if the table leaves it to the file
 * @param problem null if the table leaves it to the options
 * @param groups likewise
 */
public record Instance(
    String name,
    Path file,
    double bestKnown,
    @Nullable Sense sense,
    @Nullable ProblemKind problem,
    @Nullable Integer groups) {
  /** Forgives the rounding in a sum of real weights. */
  private static final double TOLERANCE = 1e-12;

  /** Tables give a larger value to this many digits, and fill it up with zeros. */
  private static final int PUBLISHED_DIGITS = 10;

  /** Reads the problem, in the table's sense. */
  public Reading read(ReadOptions options) {
    ProblemKind kind = problem != null ? problem : options.problem();
    Reading reading =
        kind != null || sense == null
            ? read(options, kind, options.maximize())
            : readBySense(options);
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

  /** A cut needs no sense, so a table that gives one settles what the file is. */
  private Reading readBySense(ReadOptions options) {
    try {
      Reading reading = read(options, null, options.maximize());
      boolean coloured = sense == Sense.MIN && reading.format().equals("dimacs");
      return coloured ? read(options, ProblemKind.COLOURING, options.maximize()) : reading;
    } catch (InvalidInputException unclear) {
      if (!unclear.options().contains(Option.PROBLEM)) {
        throw unclear;
      }
      return read(options, ProblemKind.QUBO, options.maximize());
    }
  }

  private Reading read(ReadOptions options, @Nullable ProblemKind kind, boolean maximize) {
    return ProblemReader.read(
        file.toString(),
        ProblemText.load(file),
        new ReadOptions(
            kind,
            options.format(),
            maximize,
            options.indexBase(),
            options.weightColumn(),
            groups != null ? groups : options.groups()));
  }

  /** Returns by how much an objective is better than another: below 0 if it is worse. */
  public static double gap(Sense sense, double objective, double other) {
    double gap = sense == Sense.MAX ? objective - other : other - objective;
    boolean rounded =
        Math.abs(other) >= 1e10
            && BigDecimal.valueOf(other).stripTrailingZeros().precision() <= PUBLISHED_DIGITS;
    return Math.abs(gap) <= (rounded ? 1e-9 : TOLERANCE) * Math.abs(other) ? 0 : gap;
  }
}
