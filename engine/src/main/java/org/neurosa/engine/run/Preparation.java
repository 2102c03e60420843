package org.neurosa.engine.run;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.neurosa.Result;
import org.neurosa.engine.spelling.Components;

/** Adds to a result what came before its clock started. Only a driver knows that. */
public final class Preparation {
  private Preparation() {}

  public static Result read(Result result, long millis) {
    return with(result, "readMillis", millis);
  }

  /** Takes the time from the end of reading to the result. */
  public static Result planned(Result result, long millisInAll) {
    return with(result, "planMillis", Math.max(0, millisInAll - result.elapsedMillis()));
  }

  private static Result with(Result result, String field, long millis) {
    Map<String, @Nullable Object> values = Components.of(result);
    values.put(field, millis);
    return Components.make(Result.class, (name, type) -> values.get(name));
  }
}
