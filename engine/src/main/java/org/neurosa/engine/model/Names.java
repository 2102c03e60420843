package org.neurosa.engine.model;

import java.util.Arrays;
import java.util.Locale;
import org.neurosa.InvalidInputException;

/** How users spell the constants of an enum: in lower case, with hyphens. */
public final class Names {
  private Names() {}

  public static String of(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** Finds the constant called {@code name}, or says which values of {@code what} exist. */
  public static <E extends Enum<E>> E parse(Class<E> type, String what, String name) {
    for (E constant : type.getEnumConstants()) {
      if (of(constant).equalsIgnoreCase(name)) {
        return constant;
      }
    }
    var known = Arrays.stream(type.getEnumConstants()).map(Names::of).toList();
    throw new InvalidInputException(
        "unknown " + what + " '" + name + "'. Choose one of: " + String.join(", ", known) + ".");
  }
}
