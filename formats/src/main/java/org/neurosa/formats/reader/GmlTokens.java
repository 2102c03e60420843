package org.neurosa.formats.reader;

import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.neurosa.formats.text.FileLimits;
import org.neurosa.formats.text.Quote;
import org.neurosa.formats.text.Source;

/** A cursor over the keys and values of GML. */
final class GmlTokens {
  private static final Pattern ENTITY =
      Pattern.compile("&(#\\d{1,7}|#x\\p{XDigit}{1,6}|\\w{2,4});");
  private static final Map<String, String> NAMED =
      Map.of("amp", "&", "quot", "\"", "apos", "'", "lt", "<", "gt", ">");

  private final Source source;
  private final byte[] bytes;
  private int start;
  private int at;
  private int line;
  private int depth;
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
    key = AttributedGraph.key(source.text(start, at));
    if (key.isEmpty() || !(Character.isLetter(key.charAt(0)) || key.charAt(0) == '_')) {
      throw source.error(line, "expected a key, but found " + Quote.of(key) + ". Correct it.");
    }
    next();
    if (bytes[start] == ']') {
      throw source.error(line, "the key " + Quote.of(key) + " has no value. Add one.");
    }
    return true;
  }

  /** Moves to the next token, which has to exist. */
  void next() {
    skipSpace();
    start = at;
    requireMore();
    int first = bytes[at++];
    if (first == '[' && ++depth > FileLimits.NESTING) {
      throw source.error(line, FileLimits.tooDeep());
    } else if (first == ']') {
      depth--;
    } else if (first == '"') {
      for (requireMore(); bytes[at] != '"'; requireMore()) {
        step();
      }
      at++;
    } else if (first != '[') {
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
    for (skipSpace(); at < bytes.length; skipSpace()) {
      next();
      if (depth <= 0 && source.text(start, at).matches("graph|node|edge")) {
        throw source.error(
            line, "the graph has ended above. Keep one graph in a file, and check its brackets.");
      }
    }
  }

  private static String character(MatchResult entity) {
    String name = entity.group(1);
    String text = NAMED.getOrDefault(name, entity.group());
    if (name.startsWith("#")) {
      boolean hex = name.startsWith("#x");
      int code = Integer.parseInt(name.substring(hex ? 2 : 1), hex ? 16 : 10);
      boolean valid = Character.isValidCodePoint(code) && (code < 0xD800 || code > 0xDFFF);
      text = valid ? Character.toString(code) : text;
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
      throw source.error(line, "the file ends inside a list or a text, so it is cut short.");
    }
  }
}
