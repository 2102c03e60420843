package org.neurosa.connectors.records;

import java.util.Map;
import org.neurosa.InvalidInputException;
import org.neurosa.Option;
import org.neurosa.schemas.MalformedRecordException;

/** A request that can start no run. The message names the cause and the fix. */
public final class RejectedException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  private final Rejection.Code code;

  public RejectedException(Rejection.Code code, String message) {
    super(message);
    this.code = code;
  }

  public static RejectedException of(MalformedRecordException cause) {
    Rejection.Code code =
        switch (cause.fault()) {
          case SYNTAX, UNKNOWN_SCHEMA -> Rejection.Code.MALFORMED;
          case UNKNOWN_FIELD -> Rejection.Code.UNKNOWN_FIELD;
          case VALUE -> Rejection.Code.INVALID_REQUEST;
        };
    return new RejectedException(code, String.valueOf(cause.getMessage()));
  }

  public Rejection.Code code() {
    return code;
  }

  /** Returns why input cannot be used, with each option named as the field of a request. */
  public static String messageOf(InvalidInputException cause) {
    return cause.message(RejectedException::field);
  }

  /** Writes an option as the field of a request. Double quotes tell it from a user's own names. */
  public static String field(Option option, String value) {
    String name =
        Map.of(Option.FIXED, "fix", Option.TIME_LIMIT, "timeLimitMillis")
            .getOrDefault(option, option.toString());
    if (value.isEmpty()) {
      return "\"" + name + "\"";
    }
    return "\"" + name + "\": " + (value.matches("-?[0-9]+") ? value : "\"" + value + "\"");
  }
}
