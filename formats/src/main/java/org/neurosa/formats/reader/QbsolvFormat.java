package org.neurosa.formats.reader;

import java.util.List;
import org.neurosa.ProblemKind;
import org.neurosa.formats.text.Lines;

/** The {@code .qubo} files of qbsolv. */
final class QbsolvFormat implements Format {
  private static final String HEADER = "'p qubo 0 maxNodes nNodes nCouplers'";

  @Override
  public List<String> names() {
    return List.of("qbsolv", "qubo");
  }

  @Override
  public boolean recognises(Input input) {
    return ProblemLine.find(input).filter(header -> header.is(1, "qubo")).isPresent();
  }

  @Override
  public ParsedProblem read(Input input) {
    Lines lines = ProblemLine.require(input, HEADER);
    EntryLine.requireSize(lines, 6, HEADER);
    ParsedProblem parsed = ParsedProblem.ofModel(input, ProblemKind.QUBO, lines.line());
    long diagonal = lines.natural(4, "nNodes");
    long couplers = lines.natural(5, "nCouplers");
    input.checkSize(diagonal, couplers, lines.line());
    parsed.declare(lines.natural(3, "maxNodes"), diagonal + couplers, 0, lines.line());
    while (lines.next()) {
      EntryLine.read(lines, 0, true, parsed);
    }
    return parsed;
  }
}
