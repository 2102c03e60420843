package org.neurosa.formats.reader;

import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.neurosa.formats.text.Numbers;
import org.neurosa.formats.text.Quote;
import org.neurosa.formats.text.Source;

/**
 * Warns about titles and comments that may be edges. A list without counts has no other way to
 * notice that it lost one. Call it once the edges are read, since their labels are the evidence.
 */
final class SkippedLines {
  private static final Pattern SEPARATORS = Pattern.compile("[\\h,;|\"]+");
  private static final int WORDS = 12;

  record Line(int number, String text) {}

  private SkippedLines() {}

  /** A title is suspect if it names a vertex, and is not a sentence that merely holds a number. */
  static void warnAboutTitles(List<Line> titles, ParsedProblem parsed) {
    for (Line title : titles) {
      if (namesVertex(words(title.text()), parsed.variables())) {
        parsed
            .diagnostics()
            .warnOnce(
                ("line %s, %s, is skipped as a title, but may be an edge. Write it like"
                        + " the other rows, or start it with '# '.")
                    .formatted(title.number(), Quote.of(title.text())),
                "such titles");
      }
    }
  }

  /** Prose has a space after its mark, and a row that is commented out starts with a vertex. */
  static void warnAboutComments(Source source, Predicate<String> isRow, ParsedProblem parsed) {
    byte[] bytes = source.bytes();
    Variables variables = parsed.variables();
    for (int start = 0, line = 1; start < bytes.length; line++) {
      int end = source.endOfLine(start);
      if (end - start > 1 && (bytes[start] == '#' || bytes[start] == '%')) {
        String text = source.text(start, end).strip();
        List<String> words = words(text);
        String tag = words.get(0).substring(1);
        boolean label = !tag.isEmpty() && Character.isLetter(tag.codePointAt(0));
        boolean known =
            variables.has(words.get(0))
                || (!variables.has(tag)
                    && words.size() > 1
                    && (variables.has(words.get(1))
                        || Numbers.isNumber(words.get(words.size() - 1))));
        if (label && known && isRow.test(text)) {
          parsed
              .diagnostics()
              .warnOnce(
                  ("line %s, %s, is skipped as a comment, but may be an edge. Separate"
                          + " the columns with commas, or put a space after a comment's mark.")
                      .formatted(line, Quote.of(text)),
                  "such comments");
        }
      }
      start = source.nextLine(end);
    }
  }

  static List<String> words(String text) {
    return Arrays.stream(SEPARATORS.split(text, WORDS)).filter(word -> !word.isEmpty()).toList();
  }

  private static boolean namesVertex(List<String> words, Variables variables) {
    for (int from = 0; from < words.size(); from++) {
      for (int to = from + 1; to <= words.size(); to++) {
        String phrase = String.join(" ", words.subList(from, to));
        if (variables.has(phrase) && (from == 0 || !Numbers.isNumber(phrase))) {
          return true;
        }
      }
    }
    return false;
  }
}
