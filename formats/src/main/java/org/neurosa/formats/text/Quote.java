package org.neurosa.formats.text;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Makes a user's text fit for a one-line message on a terminal. */
public final class Quote {
  private static final int LENGTH = 60;

  private Quote() {}

  /** Returns the start of the text in quotes. */
  public static String of(String text) {
    return "'" + plain(start(text, LENGTH)) + "'";
  }

  /** Returns the first line of another library's message, which may repeat the user's text. */
  public static String cause(@Nullable String message) {
    return plain(start(String.valueOf(message).lines().findFirst().orElse(""), 200));
  }

  /** Returns one of the engine's messages, which may repeat a long label. */
  static String message(String message) {
    return plain(start(message, 450));
  }

  /** Returns the text with control characters, and those that reorder a line, spelled out. */
  public static String plain(String text) {
    var safe = new StringBuilder();
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (Character.isISOControl(c)
          || (c >= 0x2028 && c <= 0x202E)
          || (c >= 0x2066 && c <= 0x2069)) {
        safe.append(String.format(Locale.ROOT, "\\u%04x", (int) c));
      } else {
        safe.append(c);
      }
    }
    return safe.toString();
  }

  private static String start(String text, int length) {
    if (text.length() <= length) {
      return text;
    }
    int end = Character.isLowSurrogate(text.charAt(length)) ? length - 1 : length;
    return text.substring(0, end) + "...";
  }
}
