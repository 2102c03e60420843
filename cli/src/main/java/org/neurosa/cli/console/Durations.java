package org.neurosa.cli.console;

import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.neurosa.InvalidInputException;
import org.neurosa.Options;

/** Durations as people write them. Every option of type {@link Duration} is read by this. */
public final class Durations {
  private static final Pattern PART = Pattern.compile("\\G(\\d+\\.?\\d*|\\.\\d+) *([a-z]+|$) *");
  private static final Map<String, Integer> MILLIS =
      Map.of(
          "ms",
          1,
          "",
          1000,
          "s",
          1000,
          "sec",
          1000,
          "m",
          60_000,
          "min",
          60_000,
          "h",
          3_600_000,
          "d",
          86_400_000);

  private Durations() {}

  /** Reads {@code 500ms}, {@code 1.5s}, {@code 1h30m}, {@code 2d}, seconds, or {@code none}. */
  public static Duration parse(String text) {
    String clean = text.strip().toLowerCase(Locale.ROOT);
    if (clean.equals("none")) {
      return Options.NO_TIME_LIMIT;
    }
    Matcher part = PART.matcher(clean);
    double millis = 0;
    int end = 0;
    while (part.find()) {
      Integer unit = MILLIS.get(part.group(2));
      if (unit == null || (end > 0 && part.group(2).isEmpty())) {
        break;
      }
      millis += Double.parseDouble(part.group(1)) * unit;
      end = part.end();
    }
    if (end < clean.length() || millis < 1) {
      throw new InvalidInputException(
          "'" + text + "' is not a time of 1 ms or more. Write 500ms, 10s, 5m, 1h30m, 2d or none.");
    }
    return Duration.ofMillis(Math.round(millis));
  }

  /** Writes a time at the precision that a reader wants. */
  public static String format(long millis) {
    long seconds = millis / 1000;
    if (seconds < 60) {
      return String.format(Locale.ROOT, seconds < 10 ? "%.2f s" : "%.1f s", millis / 1000.0);
    }
    return seconds < 3600
        ? seconds / 60 + " min " + seconds % 60 + " s"
        : seconds / 3600 + " h " + seconds / 60 % 60 + " min";
  }
}
