package org.neurosa.engine.formulation;

import org.neurosa.Problem;

/**
 * Clauses: a model whose rows are the hard ones, and whose objective weighs the false soft ones.
 */
final class SatFormulation extends ModelFormulation {
  @Override
  public void check(Problem problem) {
    super.check(problem);
    refuseMaximum(problem);
  }

  @Override
  public boolean hasDomains() {
    return false;
  }

  @Override
  public String objectiveName() {
    return "false weight";
  }

  @Override
  public String chosenName() {
    return "true";
  }
}
