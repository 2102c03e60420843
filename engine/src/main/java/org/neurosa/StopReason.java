package org.neurosa;

/** Why a run ended. Stored state holds the ordinals, so new reasons go last. */
public enum StopReason {
  TIME_LIMIT,
  WORK_LIMIT,
  TARGET,
  STALL,
  CANCELLED,
  FAILED,
  /**
   * It has not ended: this is the present answer of a standing run. No topic holds such a result.
   */
  STANDING
}
