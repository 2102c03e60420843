package org.neurosa.engine.formulation;

import org.neurosa.Problem;

/**
 * Some variables of a problem, with the rest held, as a smaller problem. The free variables come
 * first, then any that are held at their start, and then the slacks of its soft rows.
 *
 * @param variables the number that each free variable has in the whole problem
 * @param held how many of the held variables it has; the others are constants
 * @param start a value for every variable of {@code problem}
 */
public record Region(Problem problem, int[] variables, int held, double[] start) {
  /** Returns the values of the whole problem, with those that were found for this region. */
  public double[] applyTo(double[] whole, double[] found) {
    double[] values = whole.clone();
    for (int i = 0; i < variables.length; i++) {
      values[variables[i]] = found[i];
    }
    return values;
  }
}
