package org.neurosa;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * An answer of a standing run, as its difference from the one before. Revisions may be skipped, and
 * one may get several answers, each better than the last.
 *
 * @param number 0 for the first problem, and 1 more for each change that was applied
 * @param objective exact for that revision, as is {@code feasible}
 * @param moved how many variables of the answer before have another value now
 * @param resting whether the run has stopped searching until the next change
 * @param values of the variables that moved or are new; a spin is ±1
 * @param removed the variables that are gone
 */
public record Revision(
    long number,
    double objective,
    boolean feasible,
    int variables,
    int moved,
    boolean resting,
    Map<String, Integer> values,
    List<String> removed) {
  public Revision {
    values = Collections.unmodifiableMap(new LinkedHashMap<>(values));
    removed = List.copyOf(removed);
  }
}
