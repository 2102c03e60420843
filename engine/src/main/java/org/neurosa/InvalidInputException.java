package org.neurosa;

import java.util.LinkedHashSet;
import java.util.List;

/** A problem, file or option that cannot be used. The message names the cause and the fix. */
public class InvalidInputException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  /** Takes a message, in which {@link Option#mention} stands for each option. */
  public InvalidInputException(String message) {
    super(message);
  }

  public InvalidInputException(String message, Throwable cause) {
    super(message, cause);
  }

  /** Returns the message, with the options as Java names them. */
  @Override
  public String getMessage() {
    return message(Option.Naming.JAVA);
  }

  /**
   * Returns the message, with the options as {@code naming} names them. {@code Option::mention}
   * leaves them open, for a message that goes into another.
   */
  @Internal
  public String message(Option.Naming naming) {
    return naming.apply(String.valueOf(super.getMessage()));
  }

  /** Returns the options that the message names, in its order. */
  @Internal
  public List<Option> options() {
    var named = new LinkedHashSet<Option>();
    message(
        (option, value) -> {
          named.add(option);
          return "";
        });
    return List.copyOf(named);
  }
}
