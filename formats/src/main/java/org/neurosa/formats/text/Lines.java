package org.neurosa.formats.text;

import java.util.Arrays;

/** Splits lines into words at white space, on the bytes and without allocating. */
public final class Lines extends Rows {
  private final byte[] bytes;
  private final boolean numeric;
  private int[] bounds = new int[16];
  private int size;
  private int start;
  private int end;
  private int following;
  private int line;
  private boolean commas;
  private boolean semicolons;

  private Lines(Source source, boolean numeric) {
    super(source);
    this.bytes = source.bytes();
    this.numeric = numeric;
  }

  /** Lines that may hold labels. A comment starts with #, or at the start of a line with %. */
  public static Lines ofWords(Source source) {
    return new Lines(source, false);
  }

  /**
   * Lines of keywords and numbers. A first word {@code c} starts a comment too, and the commas,
   * semicolons and quotes that a spreadsheet adds count as white space.
   */
  public static Lines ofNumbers(Source source) {
    return new Lines(source, true);
  }

  /** Moves to the next line that is not a comment. It may be blank. */
  public boolean nextOrBlank() {
    while (following < bytes.length) {
      start = following;
      end = source.endOfLine(start);
      following = source.nextLine(end);
      line++;
      checkLength(source, line, end - start);
      boolean commented = split(false);
      if (numeric && size > 0 && hasSeparatingCommas()) {
        commented = split(true);
      }
      if (size == 0 ? !commented : !startsComment()) {
        return true;
      }
    }
    size = 0;
    return false;
  }

  /** Moves past a title to the first line that holds only numbers. */
  public boolean nextNumeric() {
    for (int titles = 0; titles <= FileLimits.TITLE_LINES && next(); titles++) {
      if (isNumeric()) {
        return true;
      }
    }
    return false;
  }

  /** Returns whether a word is the given keyword, in either case. */
  public boolean is(int cell, String keyword) {
    if (cell >= size || bounds[2 * cell + 1] - bounds[2 * cell] != keyword.length()) {
      return false;
    }
    for (int i = 0; i < keyword.length(); i++) {
      if (Character.toLowerCase((char) bytes[bounds[2 * cell] + i]) != keyword.charAt(i)) {
        return false;
      }
    }
    return true;
  }

  /** Returns whether commas or semicolons separate the words of this line. */
  public boolean isDelimited() {
    return commas || semicolons;
  }

  /** Returns the whole line. */
  public String raw() {
    return source.text(start, end);
  }

  @Override
  public int line() {
    return line;
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public String text(int cell) {
    return cell < size ? source.text(bounds[2 * cell], bounds[2 * cell + 1]) : "";
  }

  @Override
  public double number(int cell) {
    return cell < size ? Numbers.parse(bytes, bounds[2 * cell], bounds[2 * cell + 1]) : Double.NaN;
  }

  @Override
  public int digits(int cell) {
    return cell < size ? Numbers.digits(bytes, bounds[2 * cell], bounds[2 * cell + 1]) : -1;
  }

  @Override
  boolean advance() {
    while (nextOrBlank()) {
      if (size > 0) {
        return true;
      }
    }
    return false;
  }

  @Override
  boolean contains(int cell, char mark) {
    for (int at = bounds[2 * cell]; at < bounds[2 * cell + 1]; at++) {
      if (bytes[at] == mark) {
        return true;
      }
    }
    return false;
  }

  @Override
  boolean hasSemicolons() {
    return semicolons;
  }

  static void checkLength(Source source, int line, int length) {
    if (length > FileLimits.LINE_BYTES) {
      throw source.error(
          line,
          "the line is past the limit of "
              + (FileLimits.LINE_BYTES >> 20)
              + " MB a line. Check that the file has its line breaks.");
    }
  }

  /** Returns whether a comment ends the line. */
  private boolean split(boolean atCommas) {
    commas = atCommas;
    semicolons = false;
    size = 0;
    int at = start;
    while (at < end) {
      int gap = gap(at);
      if (gap > 0) {
        at += gap;
        continue;
      }
      if ((bytes[at] == '#' && !startsTag(at)) || (bytes[at] == '%' && (numeric || size == 0))) {
        return true;
      }
      if (2 * size == bounds.length) {
        bounds = Arrays.copyOf(bounds, 2 * bounds.length);
      }
      bounds[2 * size] = at;
      do {
        at++;
      } while (at < end && gap(at) == 0);
      bounds[2 * size++ + 1] = at;
    }
    return false;
  }

  /** An edge needs a second end, so after one label, a word such as #jazz is no comment. */
  private boolean startsTag(int at) {
    return !numeric
        && size == 1
        && at + 1 < end
        && gap(at + 1) == 0
        && bytes[at + 1] != '#'
        && Double.isNaN(number(0));
  }

  /** Returns the length of the separator at an offset, or 0. */
  private int gap(int at) {
    int b = bytes[at];
    if (b > ',' && b != ';') {
      return 0;
    }
    if (b < 0) {
      return wideSpace(at);
    }
    semicolons |= numeric && b == ';';
    return b <= ' ' || (numeric && (b == ';' || b == '"' || (b == ',' && commas))) ? 1 : 0;
  }

  /** Text copied from a page has no-break and other typeset spaces. */
  private int wideSpace(int at) {
    int lead = bytes[at] & 0xFF;
    if (lead == 0xC2) {
      return bytes[at + 1] == (byte) 0xA0 ? 2 : 0;
    }
    if (lead >> 4 != 0xE) {
      return 0;
    }
    int c = (lead & 0xF) << 12 | (bytes[at + 1] & 0x3F) << 6 | (bytes[at + 2] & 0x3F);
    return Character.isSpaceChar(c) || c == 0xFEFF ? 3 : 0;
  }

  /** Where white space alone leaves one word, or a loose comma, commas are not decimal marks. */
  private boolean hasSeparatingCommas() {
    return size == 1 ? contains(0, ',') : bytes[bounds[1] - 1] == ',' || bytes[bounds[2]] == ',';
  }

  private boolean startsComment() {
    int first = bounds[0];
    boolean slashes = bytes[first] == '/' && first + 1 < end && bytes[first + 1] == '/';
    return slashes || (numeric && is(0, "c"));
  }
}
