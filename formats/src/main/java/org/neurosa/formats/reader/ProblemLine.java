package org.neurosa.formats.reader;

import java.util.Optional;
import org.neurosa.Option;
import org.neurosa.formats.text.FileLimits;
import org.neurosa.formats.text.Lines;

/** The header {@code p KIND ...} of DIMACS and qbsolv files. */
final class ProblemLine {
  private ProblemLine() {}

  /** Returns a cursor on the header, if the file has one. */
  static Optional<Lines> find(Input input) {
    var lines = Lines.ofNumbers(input.source());
    for (int titles = 0; titles <= FileLimits.TITLE_LINES && lines.next(); titles++) {
      if (lines.is(0, "p") && lines.size() > 2) {
        return Optional.of(lines);
      }
    }
    return Optional.empty();
  }

  static Lines require(Input input, String shape) {
    var first = Lines.ofNumbers(input.source());
    first.next();
    return find(input)
        .orElseThrow(
            () ->
                first.error(
                    "the header "
                        + shape
                        + " is missing. Add it, or pass "
                        + Option.FORMAT.mention()
                        + "."));
  }
}
