package org.neurosa.formats.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.neurosa.InvalidInputException;

/**
 * A cursor over algebraic text, in which a line break is mostly white space. It always rests on the
 * first byte of a token, or at the end.
 */
public final class Tokens {
  /** Text copied from a page has these. Each stands for ASCII of as many bytes. */
  private static final Map<String, String> TYPESET =
      Map.of("\u00a0", "  ", "−", "  -", "≤", "<= ", "≥", ">= ");

  private static final boolean[] ENDS_NAME = new boolean[128];

  static {
    Arrays.fill(ENDS_NAME, 0, ' ' + 1, true);
    "+-*^<>=:]\\".chars().forEach(c -> ENDS_NAME[c] = true);
  }

  private final Source source;
  private final byte[] bytes;
  private final char comment;
  private int at;
  private int line = 1;
  private int previousLine;
  private double remainder;

  /**
   * Starts on a text whose comments run from the mark {@code comment} to the end of the line. A
   * star may be meant as a product, so it starts a comment only at a line's start or after a
   * semicolon.
   */
  public Tokens(Source source, char comment) {
    this.source = source;
    this.bytes = inAscii(source.bytes());
    this.comment = comment;
    moveTo(0);
    previousLine = 0;
  }

  public boolean atEnd() {
    return at == bytes.length;
  }

  public int line() {
    return atEnd() ? previousLine : line;
  }

  /** Returns whether no token stands before this one on its line. */
  public boolean startsLine() {
    return line > previousLine || atEnd();
  }

  public boolean isIndented() {
    return at > 0 && (bytes[at - 1] == ' ' || bytes[at - 1] == '\t');
  }

  /** Returns the token's first byte, or 0 at the end. */
  public int peek() {
    return byteAt(at);
  }

  /** Moves past a symbol, if it is next. */
  public boolean accept(char symbol) {
    boolean found = peek() == symbol;
    if (found) {
      moveTo(at + 1);
    }
    return found;
  }

  /** Moves past some ASCII, if it is next. */
  public boolean accept(String symbols) {
    for (int i = 0; i < symbols.length(); i++) {
      if (byteAt(at + i) != symbols.charAt(i)) {
        return false;
      }
    }
    moveTo(at + symbols.length());
    return true;
  }

  /** Moves past any signs, and returns their product, or 0 if there is none. */
  public int sign() {
    int sign = 0;
    while (peek() == '+' || (peek() == '-' && byteAt(at + 1) != '>')) {
      sign = (sign == 0 ? 1 : sign) * (peek() == '-' ? -1 : 1);
      moveTo(at + 1);
    }
    return sign;
  }

  public boolean isNumber() {
    return isDigit(at) || (peek() == '.' && isDigit(at + 1));
  }

  /** Reads a number with no sign. A name may follow it with no space. */
  public double number() {
    int end = afterDigits(at);
    end = byteAt(end) == '.' ? afterDigits(end + 1) : end;
    int exponent = byteAt(end + 1) == '+' || byteAt(end + 1) == '-' ? end + 2 : end + 1;
    end = (byteAt(end) | 0x20) == 'e' && isDigit(exponent) ? afterDigits(exponent) : end;
    double value = Numbers.parse(bytes, at, end);
    if (Double.isNaN(value) || byteAt(end) == ',' || byteAt(end) == '.') {
      throw expected("a number such as 1500.25, with no mark for thousands");
    }
    remainder = value < 0x1p53 ? 0 : Numbers.remainder(text(at, end), value);
    moveTo(end);
    return value;
  }

  /** Returns the {@linkplain Numbers#remainder remainder} of the last number. */
  public double remainder() {
    return remainder;
  }

  public boolean isName() {
    int first = peek();
    return first < 0 || !(ENDS_NAME[first] || isDigit(at) || "[/.,;".indexOf(first) >= 0);
  }

  /** Returns the name that is next, without moving. Within its brackets, it may hold operators. */
  public String peekName() {
    return text(at, endOfName());
  }

  public String name() {
    int end = endOfName();
    String name = text(at, end);
    moveTo(end);
    return name;
  }

  /** Moves past a word and its colon, and returns the word; or returns null and stays. */
  public @Nullable String label() {
    int colon = colonOfLabel();
    if (colon < 0) {
      return null;
    }
    String label = text(at, colon).strip();
    moveTo(colon + 1);
    return label;
  }

  public boolean isLabel() {
    return colonOfLabel() >= 0;
  }

  /** Returns up to {@code length} bytes of what is left of the line, without its comment. */
  public String peekLine(int length) {
    int end = at;
    while (end < bytes.length
        && end - at < length
        && !isBreak(end)
        && (end == at || bytes[end] != comment)) {
      end++;
    }
    return text(at, end).stripTrailing();
  }

  /** Moves past some ASCII that {@link #peekLine} has shown. */
  public void skip(int length) {
    moveTo(at + length);
  }

  public InvalidInputException error(String cause) {
    return source.error(line(), cause);
  }

  /** Returns the error that something else should be next. */
  public InvalidInputException expected(String what) {
    return error(
        "expected "
            + what
            + (atEnd()
                ? ", but the file ends. It may be cut short."
                : ", but found " + Quote.of(peekLine(80)) + ". Correct the line."));
  }

  private int endOfName() {
    int end = at;
    while (end < bytes.length && (bytes[end] < 0 || !ENDS_NAME[bytes[end]])) {
      if (bytes[end] == ';' && byteAt(end + 1) <= ' ') {
        break;
      }
      end = afterBrackets(end);
    }
    return end;
  }

  /** Steps over one byte, or over brackets that open there and close before any white space. */
  private int afterBrackets(int from) {
    int depth = 0;
    int limit = Math.min(bytes.length, from + FileLimits.LABEL_CHARACTERS / 10);
    for (int end = from; end < limit && !isSpace(end); end++) {
      int b = bytes[end];
      depth += b == '[' || b == '(' ? 1 : b == ']' || b == ')' ? -1 : 0;
      if (depth <= 0) {
        return end + 1;
      }
    }
    return from + 1;
  }

  private int colonOfLabel() {
    int end = at;
    while (end < bytes.length && !isSpace(end) && bytes[end] != ':' && bytes[end] != comment) {
      end = afterBrackets(end);
    }
    while (byteAt(end) == ' ' || byteAt(end) == '\t') {
      end++;
    }
    return byteAt(end) == ':' ? end : -1;
  }

  private void moveTo(int offset) {
    previousLine = line;
    at = offset;
    boolean mayComment = comment != '*' || at == 0 || bytes[at - 1] == ';';
    while (at < bytes.length && (isSpace(at) || (mayComment && bytes[at] == comment))) {
      if (bytes[at] == comment) {
        at = source.endOfLine(at);
      } else if (isBreak(at)) {
        at = source.nextLine(at);
        line++;
        mayComment = true;
      } else {
        at++;
      }
    }
  }

  private int afterDigits(int from) {
    int end = from;
    while (isDigit(end)) {
      end++;
    }
    return end;
  }

  private boolean isDigit(int offset) {
    return byteAt(offset) >= '0' && byteAt(offset) <= '9';
  }

  private boolean isSpace(int offset) {
    return bytes[offset] >= 0 && bytes[offset] <= ' ';
  }

  private boolean isBreak(int offset) {
    return bytes[offset] == '\n' || bytes[offset] == '\r';
  }

  private int byteAt(int offset) {
    return offset < bytes.length ? bytes[offset] : 0;
  }

  private String text(int from, int to) {
    return new String(bytes, from, to - from, UTF_8);
  }

  private static byte[] inAscii(byte[] bytes) {
    for (byte b : bytes) {
      if (b < 0) {
        String text = new String(bytes, UTF_8);
        for (var typeset : TYPESET.entrySet()) {
          text = text.replace(typeset.getKey(), typeset.getValue());
        }
        return text.getBytes(UTF_8);
      }
    }
    return bytes;
  }
}
