package org.neurosa.engine.spelling;

import java.util.Arrays;
import java.util.Locale;
import java.util.function.Function;

/** How users spell the constants of an enum: in lower case, with hyphens. */
public final class Names {
  private Names() {}

  public static String of(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** Finds the constant called {@code name}, or throws an error that lists the known ones. */
  public static <E extends Enum<E>> E parse(
      Class<E> type, String what, String name, Function<String, RuntimeException> error) {
    for (E constant : type.getEnumConstants()) {
      if (of(constant).equalsIgnoreCase(name)) {
        return constant;
      }
    }
    var known = Arrays.stream(type.getEnumConstants()).map(Names::of).toList();
    throw error.apply(
        "unknown " + what + " '" + name + "'. Choose one of: " + String.join(", ", known) + ".");
  }
}
