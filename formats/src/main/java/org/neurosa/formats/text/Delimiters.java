package org.neurosa.formats.text;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.ToIntFunction;

/** Finds what separates the cells of a table, from its first lines. */
final class Delimiters {
  /** Stands for any run of white space. */
  static final char BLANK = ' ';

  private static final int LINES = 100;
  private static final int CHARACTERS = 1 << 20;

  private final List<String> lines = new ArrayList<>();

  Delimiters(Source source) {
    var cursor = Lines.ofWords(source);
    boolean quoted = false;
    for (int read = 0; read < CHARACTERS && lines.size() < LINES && cursor.next(); ) {
      String line = cursor.raw();
      // The lines of a cell that spans several say nothing about the delimiter.
      boolean spans = quoted;
      for (int i = 0; i < line.length(); i++) {
        quoted = isQuoted(quoted, i == 0 ? ' ' : line.charAt(i - 1), line.charAt(i));
      }
      if (lines.isEmpty() || !(spans || quoted)) {
        lines.add(line);
      }
      read += line.length();
    }
  }

  /** Returns whether a line is the one that tells a spreadsheet the delimiter. */
  static boolean isDirective(String line) {
    return line.length() == 5 && line.startsWith("sep=") && ",;|\t".indexOf(line.charAt(4)) >= 0;
  }

  /** Follows quotes from one character to the next. One inside a word, as in 5", opens nothing. */
  static boolean isQuoted(boolean wasQuoted, int previous, int character) {
    return character == '"' ? !wasQuoted && " \t,;|\"".indexOf(previous) >= 0 : wasQuoted;
  }

  char choose() {
    if (!lines.isEmpty() && isDirective(lines.get(0))) {
      return lines.get(0).charAt(4);
    }
    char best = BLANK;
    int agreeing = 0;
    for (char delimiter : "\t;,|".toCharArray()) {
      List<Integer> widths = widths(line -> width(line, delimiter));
      long split = widths.stream().filter(width -> width > 1).count();
      // Title lines may outnumber the rows of a tiny table, so a delimiter also counts if it splits
      // the last line.
      boolean usual = 2 * split > lines.size() || (split > 1 && widths.get(lines.size() - 1) > 1);
      int count = Collections.frequency(widths, mode(widths.stream().filter(w -> w > 1).toList()));
      if (usual && count > agreeing) {
        best = delimiter;
        agreeing = count;
      }
    }
    return best == '\t' && tabsAreJustSpace(agreeing) ? BLANK : best;
  }

  int usualWidth(char delimiter) {
    return mode(widths(line -> width(line, delimiter)));
  }

  boolean hasQuotedWords() {
    return lines.stream().anyMatch(line -> line.startsWith("\"") || line.contains(" \""));
  }

  /** Returns the commonest value, and of several the one that comes last; 0 for none. */
  static int mode(List<Integer> values) {
    int mode = 0;
    for (int value : values) {
      if (Collections.frequency(values, value) >= Collections.frequency(values, mode)) {
        mode = value;
      }
    }
    return mode;
  }

  static int width(String line, char delimiter) {
    if (delimiter == ',' && hasOnlyDecimalCommas(line)) {
      return 1;
    }
    int width = 1;
    boolean quoted = false;
    char last = ' ';
    for (int i = 0; i < line.length(); i++) {
      char c = line.charAt(i);
      quoted = isQuoted(quoted, last, c);
      boolean padding = c == '\t' && (last == ',' || last == ';');
      width += c == delimiter && !quoted && !padding ? 1 : 0;
      last = c;
    }
    return width;
  }

  /** Tabs are mere space if they are mixed with spaces, or stand singly between numbers. */
  private boolean tabsAreJustSpace(int agreeingByTabs) {
    List<Integer> widths = widths(line -> words(line).length);
    int width = mode(widths);
    boolean numeric =
        lines.stream().allMatch(line -> Arrays.stream(words(line)).allMatch(Numbers::isNumber));
    int agreeing = Collections.frequency(widths, width);
    return agreeing > agreeingByTabs
        || (numeric && agreeing == lines.size() && width >= usualWidth('\t'));
  }

  private static boolean hasOnlyDecimalCommas(String line) {
    String[] words = words(line);
    return Arrays.stream(words).allMatch(word -> !word.contains(",") || isDecimal(word))
        && (words.length > 2 || (words.length == 2 && Numbers.isNumber(words[0])));
  }

  private static boolean isDecimal(String word) {
    return Numbers.isNumber(word) && !word.endsWith(",") && !word.startsWith(",");
  }

  private List<Integer> widths(ToIntFunction<String> width) {
    return lines.stream().map(width::applyAsInt).toList();
  }

  private static String[] words(String line) {
    return line.strip().split("\\s+", -1);
  }
}
