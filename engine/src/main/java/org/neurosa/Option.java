package org.neurosa;

import java.util.Arrays;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.neurosa.engine.spelling.Names;

/**
 * An option that an error can name. Each way in has its own name for it, such as {@code
 * --time-limit} or {@code timeLimitMillis}; see {@link InvalidInputException#message}.
 */
@Internal
public enum Option {
  PROBLEM,
  FORMAT,
  MAXIMIZE,
  GROUPS,
  INDEX_BASE,
  WEIGHT_COLUMN,
  TIME_LIMIT,
  SWEEPS,
  STEPS,
  TARGET,
  STALL,
  SEED,
  PES,
  MAPPING,
  INITIAL,
  FIXED,
  TOP,
  SCHEDULE,
  NOISE,
  T0,
  C,
  DT,
  THRESHOLD_BITS,
  ARBITER,
  BERNOULLI,
  DROP_RATE,
  LATE_RATE,
  PE_MEMORY,
  TRACE_EVERY,
  STANDING,
  MOVE_COST,
  BETA,
  READS,
  GAP,
  EXACT;

  /** Unicode keeps these two characters for a program's own use, so no text has them by chance. */
  private static final String OPEN = "\uFDD0";

  private static final String CLOSE = "\uFDD1";

  private static final Pattern MENTION =
      Pattern.compile(OPEN + "(\\w+)=([^" + CLOSE + "]*)" + CLOSE);

  /** How one way in writes an option. */
  public interface Naming {
    /** As Java does: {@code timeLimit}, or {@code format=edges}. */
    Naming JAVA = (option, value) -> value.isEmpty() ? option.toString() : option + "=" + value;

    /** Returns a text with a name for each of its {@linkplain Option#mention mentions}. */
    default String apply(String text) {
      return replaceMentions(text, this);
    }

    /** Writes an option with a value, or alone if {@code value} is empty. */
    String name(Option option, String value);
  }

  /** Stands for this option in the message of an {@link InvalidInputException}. */
  public String mention() {
    return mention("");
  }

  /** Stands for this option with a value, likewise. */
  public String mention(Object value) {
    return OPEN + name() + "=" + value + CLOSE;
  }

  /** Returns the name in Java, such as {@code timeLimit}. */
  @Override
  public String toString() {
    return Pattern.compile("-(.)")
        .matcher(Names.of(this))
        .replaceAll(match -> match.group(1).toUpperCase(Locale.ROOT));
  }

  private static String replaceMentions(String text, Naming naming) {
    return MENTION
        .matcher(text)
        .replaceAll(
            match ->
                Matcher.quoteReplacement(
                    Arrays.stream(values())
                        .filter(option -> option.name().equals(match.group(1)))
                        .findFirst()
                        .map(option -> naming.name(option, match.group(2)))
                        .orElse(match.group())));
  }
}
