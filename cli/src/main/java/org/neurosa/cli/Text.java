package org.neurosa.cli;

import java.math.BigDecimal;

/** Numbers and users' text, as a terminal should get them. */
public final class Text {
  private Text() {}

  /** Replaces the characters by which a label or an id could steer a terminal or forge a line. */
  public static String printable(String text) {
    var safe = new StringBuilder(text.length());
    text.codePoints().forEach(c -> safe.appendCodePoint(steers(c) ? '?' : c));
    return safe.toString();
  }

  /** Writes an objective exactly, and a whole one without a fraction. */
  public static String number(double value) {
    double size = Math.abs(value);
    return size == 0 || (size >= 1e-4 && size < 1e16)
        ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()
        : Double.toString(value);
  }

  private static boolean steers(int c) {
    boolean bidirectional = (c >= 0x202a && c <= 0x202e) || (c >= 0x2066 && c <= 0x2069);
    return bidirectional || Character.isISOControl(c);
  }
}
