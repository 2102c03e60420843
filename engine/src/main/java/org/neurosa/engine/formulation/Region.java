package org.neurosa.engine.formulation;

import org.neurosa.Problem;

/**
 * Some variables of a problem, with the rest held, as a smaller problem. Its first variables are
 * the free ones. Any others serve those: as neighbours that are held at their start, or as slacks.
 *
 * @param variables the number that each free variable has in the whole problem
 * @param start a value for every variable of {@code problem}
 */
public record Region(Problem problem, int[] variables, double[] start) {
  /** Returns the values of the whole problem, with those that were found for this region. */
  public double[] applyTo(double[] whole, double[] found) {
    double[] values = whole.clone();
    for (int i = 0; i < variables.length; i++) {
      values[variables[i]] = found[i];
    }
    return values;
  }
}
