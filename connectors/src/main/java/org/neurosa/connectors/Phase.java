package org.neurosa.connectors;

import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.neurosa.Result;
import org.neurosa.StopReason;
import org.neurosa.connectors.records.RunRevision;

/** How far a run has got, as the topics tell it. The commands and the monitor both go by this. */
public enum Phase {
  /** Every request under the id was rejected. */
  REJECTED,
  WAITING,
  RUNNING,
  STANDING,
  RESTING,
  DONE,
  FAILED;

  /**
   * Derives the phase. The topics may be read in any order, so a result outranks all else.
   *
   * @param stopReason of the result, if there is one
   * @param latest the latest revision, if there is one
   * @param hasRequest whether some request under the id has no rejection
   */
  public static Phase of(
      @Nullable StopReason stopReason,
      @Nullable RunRevision latest,
      boolean hasSnapshot,
      boolean hasRequest) {
    if (stopReason != null) {
      return stopReason == StopReason.FAILED ? FAILED : DONE;
    } else if (latest != null) {
      return latest.resting() ? RESTING : STANDING;
    } else if (hasSnapshot) {
      return RUNNING;
    }
    return hasRequest ? WAITING : REJECTED;
  }

  /** A run that fails before its first answer has no objective to show. */
  public static boolean hasObjective(Result result) {
    return result.stopReason() != StopReason.FAILED
        || !result.assignment().isEmpty()
        || !result.values().isEmpty()
        || (result.revision() != null && result.variables() > 0);
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
