package org.neurosa.formats.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.regex.Pattern;

/** Parses decimal numbers, with a point or a comma. Anything else, NaN too, gives NaN. */
public final class Numbers {
  private static final int LONGEST = 1100;

  /** A double holds these powers exactly, so one product or quotient is rounded correctly. */
  private static final double[] POWERS = {
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16,
    1e17, 1e18, 1e19, 1e20, 1e21, 1e22
  };

  private static final long EXACT = 1L << 53;

  private static final Pattern WHOLE = Pattern.compile("[+-]?[0-9]++(\\.0*+)?");

  private Numbers() {}

  public static boolean isNumber(String text) {
    return !Double.isNaN(parse(text));
  }

  /** Returns whether a value is one of 0, 1, 2 and so on. */
  public static boolean isNatural(double value) {
    return value >= 0 && value == Math.rint(value) && value < Double.POSITIVE_INFINITY;
  }

  public static double parse(String text) {
    byte[] bytes = text.getBytes(UTF_8);
    return parse(bytes, 0, bytes.length);
  }

  static double parse(byte[] bytes, int from, int to) {
    if (to - from > LONGEST) {
      return Double.NaN;
    }
    double value = parseAscii(bytes, from, to);
    if (Double.isNaN(value) && from < to && bytes[from] < 0) {
      // A typeset minus sign, or full-width digits.
      String text = new String(bytes, from, to - from, UTF_8).replace('−', '-');
      byte[] plain = Normalizer.normalize(text, Normalizer.Form.NFKC).getBytes(UTF_8);
      return parseAscii(plain, 0, plain.length);
    }
    return value;
  }

  /** Returns what {@code value} lacks of a whole number that has more digits than a double. */
  public static double remainder(String text, double value) {
    return Math.abs(value) >= (double) EXACT
            && Double.isFinite(value)
            && WHOLE.matcher(text).matches()
        ? new BigDecimal(text).subtract(new BigDecimal(value)).doubleValue()
        : 0;
  }

  static int digits(byte[] bytes, int from, int to) {
    if (from == to || to - from > 9 || (bytes[from] == '0' && to - from > 1)) {
      return -1;
    }
    int value = 0;
    for (int at = from; at < to; at++) {
      if (bytes[at] < '0' || bytes[at] > '9') {
        return -1;
      }
      value = 10 * value + bytes[at] - '0';
    }
    return value;
  }

  /** Returns the value of up to nine digits with no leading zero, or else −1. */
  public static int digits(String text) {
    if (text.isEmpty() || text.charAt(0) > '9') {
      return -1;
    }
    byte[] bytes = text.getBytes(UTF_8);
    return digits(bytes, 0, bytes.length);
  }

  private static double parseAscii(byte[] bytes, int from, int to) {
    int at = afterSign(bytes, from, to);
    long mantissa = 0;
    int digits = 0;
    int whole = -1;
    for (; at < to; at++) {
      int digit = bytes[at] - '0';
      if (digit >= 0 && digit <= 9) {
        mantissa = Math.min(EXACT, 10 * mantissa + digit);
        digits++;
      } else if (whole < 0 && (bytes[at] == '.' || bytes[at] == ',')) {
        whole = digits;
      } else {
        break;
      }
    }
    int exponent = at == to ? 0 : exponent(bytes, at, to, whole >= 0);
    if (digits == 0 || exponent == Integer.MIN_VALUE) {
      return Double.NaN;
    }
    int scale = exponent - (whole < 0 ? 0 : digits - whole);
    if (mantissa == EXACT || Math.abs(scale) >= POWERS.length) {
      String text = new String(bytes, from, to - from, ISO_8859_1);
      return Double.parseDouble(text.replace(',', '.').replace('D', 'e').replace('d', 'e'));
    }
    double size = scale < 0 ? mantissa / POWERS[-scale] : mantissa * POWERS[scale];
    return bytes[from] == '-' ? -size : size;
  }

  /**
   * Returns the least integer if the bytes are not an exponent. Fortran's D counts only after a
   * decimal mark, since 3D2 is more likely a label.
   */
  private static int exponent(byte[] bytes, int from, int to, boolean afterMark) {
    int first = afterSign(bytes, from + 1, to);
    int letter = bytes[from] | 0x20;
    if (!(letter == 'e' || (letter == 'd' && afterMark)) || first == to) {
      return Integer.MIN_VALUE;
    }
    int exponent = 0;
    for (int at = first; at < to; at++) {
      if (bytes[at] < '0' || bytes[at] > '9') {
        return Integer.MIN_VALUE;
      }
      exponent = Math.min(100_000, 10 * exponent + bytes[at] - '0');
    }
    return bytes[from + 1] == '-' ? -exponent : exponent;
  }

  private static int afterSign(byte[] bytes, int at, int to) {
    return at < to && (bytes[at] == '-' || bytes[at] == '+') ? at + 1 : at;
  }
}
