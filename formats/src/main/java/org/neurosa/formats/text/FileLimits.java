package org.neurosa.formats.text;

import java.util.Locale;
import org.neurosa.SizeLimits;
import org.neurosa.TooLargeException;

/** The limits on a file's shape. Those on a problem's size belong to the engine. */
public final class FileLimits {
  /** Of a file, packed or unpacked. The text has to fit one array. */
  public static final int BYTES = 2_000_000_000;

  /** Of a line, in the formats in which lines have a meaning. */
  public static final int LINE_BYTES = 32 << 20;

  public static final int LABEL_CHARACTERS = 10_000;
  public static final int NESTING = 100;

  /** The lines of free text that may stand above a header. */
  public static final int TITLE_LINES = 20;

  private FileLimits() {}

  /** Refuses a text that is past the limit, or that would leave no heap for its problem. */
  public static void checkBytes(String name, long bytes, String what) {
    if (bytes > BYTES) {
      throw new TooLargeException(
          String.format(
              Locale.ROOT,
              "%s: %s is past the limit of %,d bytes. Split the problem.",
              Quote.plain(name),
              what,
              BYTES));
    }
    if (bytes > Runtime.getRuntime().maxMemory() / 3) {
      throw pastHeap(name, what);
    }
  }

  public static TooLargeException pastHeap(String name, String what) {
    return new TooLargeException(
        Quote.plain(name) + ": " + what + " is too big for " + SizeLimits.heapLimit(0));
  }

  /** The cause of an error about nesting. */
  public static String tooDeep() {
    return "the nesting is past the limit of " + NESTING + " levels. Flatten or remove this part.";
  }
}
