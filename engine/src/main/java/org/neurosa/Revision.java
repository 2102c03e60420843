package org.neurosa;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An answer of a standing run, as its difference from the one before. Revisions may be skipped, and
 * one may get several answers.
 *
 * @param number 0 for the first problem, and 1 more for each change that was applied
 * @param objective exact for that revision, as is {@code feasible}
 * @param moved how many variables of the answer before have another value now
 * @param resting whether the run has stopped searching until the next change
 * @param reals the values of the variables that moved or are new; a spin is ±1
 * @param former the values that those which moved had before
 * @param removed the variables that are gone
 * @param violations as in a {@link Result}, like the status, the bound, the gap and the conflict
 * @param warnings say where the search falls short on this revision
 */
public record Revision(
    long number,
    double objective,
    boolean feasible,
    int variables,
    int moved,
    boolean resting,
    Map<String, Double> reals,
    Map<String, Double> former,
    List<String> removed,
    List<Violation> violations,
    Status status,
    @Nullable Double bound,
    @Nullable Double gap,
    List<String> conflict,
    List<String> warnings) {
  public Revision {
    reals = Collections.unmodifiableMap(new LinkedHashMap<>(reals));
    former = Collections.unmodifiableMap(new LinkedHashMap<>(former));
    removed = List.copyOf(removed);
    violations = List.copyOf(violations);
    conflict = List.copyOf(conflict);
    warnings = List.copyOf(warnings);
  }

  /**
   * Returns {@link #reals} as whole numbers, for a problem that has no others.
   *
   * @throws IllegalStateException if one is not a whole number of 32 bits
   */
  public Map<String, Integer> values() {
    var values = new LinkedHashMap<String, Integer>();
    reals.forEach(
        (label, value) -> {
          if (value != value.intValue()) {
            throw new IllegalStateException("'" + label + "' is " + value + ". Call reals().");
          }
          values.put(label, value.intValue());
        });
    return Collections.unmodifiableMap(values);
  }
}
