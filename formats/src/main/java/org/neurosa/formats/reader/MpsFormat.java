package org.neurosa.formats.reader;

import java.util.List;
import java.util.regex.Pattern;
import org.neurosa.InvalidInputException;
import org.neurosa.TooLargeException;

/** MPS, free or in fixed columns. The two differ only where a name holds a space. */
final class MpsFormat implements Format {
  private static final Pattern ROWS =
      Pattern.compile("(?im)^\\h*+ROWS\\h*+\\R(?:\\s|\\*.*+)*+[NLGE]\\h");

  @Override
  public List<String> names() {
    return List.of("mps");
  }

  @Override
  public boolean recognises(Input input) {
    return ROWS.matcher(input.source().head()).find();
  }

  @Override
  public Parsed read(Input input) {
    var free = new MpsLines(input.source(), false);
    try {
      return new MpsReader(input, free).read();
    } catch (TooLargeException e) {
      throw e;
    } catch (InvalidInputException asFree) {
      var fixed = new MpsLines(input.source(), true);
      try {
        return new MpsReader(input, fixed).read();
      } catch (InvalidInputException asFixed) {
        // Of the free and the fixed layout, the one that reads more lines is likelier to be meant.
        throw fixed.line() > free.line() ? asFixed : asFree;
      }
    }
  }
}
