package org.neurosa.formats;

import org.neurosa.Option;
import org.neurosa.Problem;

/**
 * A problem, and how it was read.
 *
 * @param format the name that the option {@code format} takes for it
 * @param summary one line, safe for a terminal, that also names the options that change a default
 */
public record Reading(Problem problem, String format, String summary) {
  /** Returns the summary, with the options as Java names them. */
  @Override
  public String summary() {
    return summary(Option.Naming.JAVA);
  }

  /** Returns the summary, with the options as {@code naming} names them. */
  public String summary(Option.Naming naming) {
    return naming.apply(summary);
  }
}
