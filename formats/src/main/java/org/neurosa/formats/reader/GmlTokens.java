package org.neurosa.formats.reader;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.text.StringEscapeUtils;
import org.neurosa.InvalidInputException;
import org.neurosa.formats.text.FileLimits;
import org.neurosa.formats.text.Quote;
import org.neurosa.formats.text.Source;

/** A cursor over the keys and values of GML. */
final class GmlTokens {
  private static final Pattern ENTITY =
      Pattern.compile("&(#\\d{1,7}|#[xX]\\p{XDigit}{1,6}|\\w{2,8});");

  private final Source source;
  private final byte[] bytes;
  private int start;
  private int at;
  private int line;
  private final Deque<Integer> openLines = new ArrayDeque<>();

  /** Where a text first ran over a line's end and a bracket: the sign of a missing quote. */
  private int runawayLine;

  private String key = "";

  GmlTokens(Source source, int offset) {
    this.source = source;
    this.bytes = source.bytes();
    this.at = offset;
    this.line = source.lineAt(offset);
  }

  /** Moves to the value of the list's next key, or past the list's end. */
  boolean nextKey() {
    next();
    if (bytes[start] == ']') {
      return false;
    }
    key = source.text(start, at);
    if (key.isEmpty() || !(Character.isLetter(key.charAt(0)) || key.charAt(0) == '_')) {
      throw error(line, "expected a key, but found " + Quote.of(key) + ". Correct it.");
    }
    next();
    if (bytes[start] == ']') {
      throw error(line, "the key " + Quote.of(key) + " has no value. Add one.");
    }
    return true;
  }

  /** Moves to the next token, which has to exist. */
  void next() {
    skipSpace();
    start = at;
    requireMore();
    int first = bytes[at++];
    if (first == '[') {
      openLines.push(line);
      if (openLines.size() > FileLimits.NESTING) {
        throw error(line, FileLimits.tooDeep());
      }
    } else if (first == ']') {
      openLines.poll();
    } else if (first == '"') {
      skipText();
    } else {
      while (at < bytes.length && !isSpace() && bytes[at] != '[' && bytes[at] != ']') {
        at++;
      }
    }
  }

  String key() {
    return key;
  }

  int line() {
    return line;
  }

  boolean opensList() {
    return bytes[start] == '[';
  }

  String value() {
    if (bytes[start] != '"') {
      return source.text(start, at);
    }
    return ENTITY.matcher(source.text(start + 1, at - 1)).replaceAll(GmlTokens::character);
  }

  /** Editors append keys of their own, but more of a graph would be left unread. */
  void requireEnd() {
    int last = line;
    for (skipSpace(); at < bytes.length; skipSpace()) {
      next();
      if (openLines.isEmpty() && source.text(start, at).matches("graph|node|edge")) {
        throw error(
            line,
            "the graph has ended above, at the ']' on line "
                + last
                + ". Keep one graph in a file, and check its brackets.");
      }
    }
  }

  /** Returns an error at the innermost open bracket. */
  InvalidInputException unclosed(String rest) {
    return error(
        openLines.isEmpty() ? line : openLines.element(), "the '[' here is not closed " + rest);
  }

  /** After a missing quote, texts and keys change places, so that quote is the real fault. */
  private InvalidInputException error(int place, String cause) {
    return runawayLine == 0
        ? source.error(place, cause)
        : source.error(
            runawayLine, "a text opens here and is not closed on its line. Add its '\"'.");
  }

  private void skipText() {
    int firstLine = line;
    boolean bracket = false;
    while (at < bytes.length && bytes[at] != '"') {
      bracket |= bytes[at] == '[' || bytes[at] == ']';
      step();
    }
    if (at++ >= bytes.length) {
      throw error(firstLine, "a text opens here and is never closed, or the file is cut short.");
    }
    if (bracket && line > firstLine && runawayLine == 0) {
      runawayLine = firstLine;
    }
  }

  private static String character(MatchResult entity) {
    String name = entity.group(1);
    String text = name.equals("apos") ? "'" : entity.group();
    if (name.startsWith("#")) {
      boolean hex = name.startsWith("#x") || name.startsWith("#X");
      int code = Integer.parseInt(name.substring(hex ? 2 : 1), hex ? 16 : 10);
      boolean valid = Character.isValidCodePoint(code) && (code < 0xD800 || code > 0xDFFF);
      text = valid ? Character.toString(code) : text;
    } else {
      text = StringEscapeUtils.unescapeHtml4(text);
    }
    return Matcher.quoteReplacement(text);
  }

  private void skipSpace() {
    while (at < bytes.length && (isSpace() || bytes[at] == '#')) {
      if (bytes[at] == '#') {
        at = source.endOfLine(at);
      } else {
        step();
      }
    }
  }

  private boolean isSpace() {
    return bytes[at] >= 0 && bytes[at] <= ' ';
  }

  private void step() {
    boolean lineEnd = bytes[at] == '\n' || bytes[at] == '\r';
    at = lineEnd ? source.nextLine(at) : at + 1;
    line += lineEnd && at < bytes.length ? 1 : 0;
  }

  private void requireMore() {
    if (at >= bytes.length) {
      throw unclosed("before the file ends. Add its ']', or check for a file that is cut short.");
    }
  }
}
