package org.neurosa.formats.reader;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import org.neurosa.InvalidInputException;
import org.neurosa.formats.text.Numbers;
import org.neurosa.formats.text.Quote;
import org.neurosa.formats.text.Source;

/** A cursor over the lines of an MPS file, split into fields. */
final class MpsLines {
  /** Where each of the six fixed fields starts and ends. */
  private static final int[] COLUMNS = {1, 3, 4, 12, 14, 22, 24, 36, 39, 47, 49, 61};

  private final Source source;
  private final boolean fixed;
  private final List<String> fields = new ArrayList<>();
  private Predicate<String> isName = word -> false;
  private int following;
  private int line;
  private boolean indented;

  MpsLines(Source source, boolean fixed) {
    this.source = source;
    this.fixed = fixed;
  }

  /**
   * From the third field on, a dollar sign starts a comment, unless it starts one of these names.
   */
  void keepNames(Predicate<String> names) {
    isName = names;
  }

  /** Moves to the next line that is neither blank nor a comment. */
  boolean next() {
    fields.clear();
    while (fields.isEmpty() && following < source.bytes().length) {
      int end = source.endOfLine(following);
      String text = source.text(following, end);
      following = source.nextLine(end);
      line++;
      indented = !text.isEmpty() && isSpace(text.charAt(0));
      if (fixed && indented && !text.isBlank() && !text.contains("'MARKER'")) {
        splitAtColumns(text);
      } else if (!text.startsWith("*")) {
        splitAtSpaces(text);
      }
    }
    return !fields.isEmpty();
  }

  int line() {
    return line;
  }

  boolean isIndented() {
    return indented;
  }

  int size() {
    return fields.size();
  }

  /** Returns a field; past the end of the line, an empty one. */
  String text(int field) {
    return field < fields.size() ? fields.get(field) : "";
  }

  String keyword(int field) {
    return text(field).toUpperCase(Locale.ROOT);
  }

  double value(int field) {
    String text = text(field);
    double value = text.indexOf(',') < 0 ? Numbers.parse(text) : Double.NaN;
    if (!Double.isNaN(value)) {
      return value;
    } else if (text.matches("(?i)[+-]?inf(inity)?")) {
      return text.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
    }
    throw error(Quote.of(text) + " is not a number. Write one such as -1.5.");
  }

  /** Refuses the line unless {@code fits}. */
  void require(boolean fits, String shape) {
    if (!fits) {
      throw error(
          "expected %s, but the line is %s. Correct it."
              .formatted(shape, Quote.of(String.join(" ", fields))));
    }
  }

  InvalidInputException error(String cause) {
    return source.error(line, cause);
  }

  private void splitAtSpaces(String text) {
    int start = 0;
    for (int at = 0; at <= text.length(); at++) {
      if (at == text.length() || isSpace(text.charAt(at))) {
        if (at > start && text.charAt(start) == '$' && isComment(text.substring(start, at))) {
          return;
        } else if (at > start) {
          fields.add(text.substring(start, at));
        }
        start = at + 1;
      }
    }
  }

  private void splitAtColumns(String text) {
    String padded = text + " ".repeat(Math.max(0, COLUMNS[COLUMNS.length - 1] - text.length()));
    for (int i = 0; i < COLUMNS.length; i += 2) {
      int next = i + 2 < COLUMNS.length ? COLUMNS[i + 2] : padded.length();
      String field = padded.substring(COLUMNS[i], COLUMNS[i + 1]).strip();
      if (field.startsWith("$") && isComment(field)) {
        return;
      } else if (!padded.substring(COLUMNS[i + 1], next).isBlank()) {
        throw error(
            "the line leaves the fixed columns, which names with spaces need. Remove the spaces from the names.");
      }
      if (!field.isEmpty()) {
        fields.add(field);
      }
    }
  }

  private boolean isComment(String word) {
    return fields.size() > 1 && !isName.test(word);
  }

  private static boolean isSpace(char c) {
    return c <= ' ' || c == '\u00a0';
  }
}
