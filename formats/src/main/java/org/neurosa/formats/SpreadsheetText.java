package org.neurosa.formats;

import java.util.regex.Pattern;

/**
 * Keeps a label text in a spreadsheet, which would run {@code =1+1}, shorten {@code 007} and take
 * {@code 1-2} or {@code MARCH1} for a date. A leading apostrophe prevents all of these.
 */
public final class SpreadsheetText {
  /** Numbers that come back as they went in, and words. */
  private static final Pattern SAFE = Pattern.compile("(?s)0|[1-9]\\d{0,10}|[\\p{L}_].*");

  private static final Pattern CONVERTED =
      Pattern.compile(
          "(?i)true|false|(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)"
              + "[a-z]{0,6}[-./ ]*\\d[-./, \\d]*");

  private SpreadsheetText() {}

  /** Returns the cell that holds a label. */
  public static String protect(String label) {
    return SAFE.matcher(label).matches() && !CONVERTED.matcher(label).matches()
        ? label
        : "'" + label;
  }

  /** An apostrophe that {@link #protect} would not have added belongs to the label. */
  static String restore(String cell) {
    return cell.startsWith("'") && protect(cell.substring(1)).equals(cell)
        ? cell.substring(1)
        : cell;
  }
}
