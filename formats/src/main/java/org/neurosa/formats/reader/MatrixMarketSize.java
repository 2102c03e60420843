package org.neurosa.formats.reader;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.neurosa.formats.text.Lines;

/** Finds the size of a Matrix Market file where collections such as Network Repository leave it. */
final class MatrixMarketSize {
  private static final Pattern IN_COMMENT =
      Pattern.compile("(?m)^%++\\h*+(\\d{1,9})\\h++\\1\\h++(\\d{1,18})\\h*+$");

  /** The line {@code % n n entries}. */
  record Commented(long rows, long entries, int line) {}

  private MatrixMarketSize() {}

  /** Returns the size in a comment, unless the first line of numbers is the size line. */
  static Optional<Commented> inComment(Input input) {
    Matcher comment = IN_COMMENT.matcher(input.source().head());
    if (!comment.find()) {
      return Optional.empty();
    }
    var size =
        new Commented(
            Long.parseLong(comment.group(1)),
            Long.parseLong(comment.group(2)),
            input.source().lineInHead(comment.start()));
    var lines = Lines.ofNumbers(input.source());
    if (!lines.nextNumeric() || !isSizeLine(lines)) {
      return Optional.of(size);
    }
    // The first entry, such as "1 1 5", may look like a size too.
    long stated = lines.digits(2);
    long below = 0;
    while (lines.next()) {
      below++;
    }
    return below != stated && below + 1 == size.entries() ? Optional.of(size) : Optional.empty();
  }

  /**
   * Returns whether a file without a banner starts with {@code n n entries}. Above weighted entries
   * that line could be an entry itself, so there it has to count them.
   */
  static boolean startsFile(Input input) {
    var lines = Lines.ofNumbers(input.source());
    if (!lines.nextNumeric() || !isSizeLine(lines) || lines.isDelimited()) {
      return false;
    }
    int n = lines.digits(0);
    int stated = lines.digits(2);
    int width = 0;
    long rows = 0;
    for (; lines.next(); rows++) {
      width = rows == 0 ? lines.size() : width;
      int low = Math.min(lines.digits(0), lines.digits(1));
      int high = Math.max(lines.digits(0), lines.digits(1));
      if (lines.size() != width || width > 3 || low < 1 || high > n) {
        return false;
      }
    }
    return rows > 0 && (rows == stated || (width == 2 && stated > rows));
  }

  private static boolean isSizeLine(Lines line) {
    return line.size() == 3
        && line.digits(0) > 0
        && line.digits(0) == line.digits(1)
        && line.digits(2) >= 0;
  }
}
