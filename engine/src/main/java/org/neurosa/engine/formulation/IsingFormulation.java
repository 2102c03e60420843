package org.neurosa.engine.formulation;

import java.util.Optional;
import org.neurosa.Engine;

/** A quadratic function of spins. */
final class IsingFormulation extends SpinFormulation {
  @Override
  int pairValue(int endsOn) {
    return endsOn == 1 ? -1 : 1;
  }

  @Override
  public int offValue() {
    return -1;
  }

  @Override
  public Engine.Diagonal diagonal() {
    return Engine.Diagonal.CONSTANT;
  }

  @Override
  public String objectiveName() {
    return "energy";
  }

  @Override
  public String chosenName() {
    return "at +1";
  }

  @Override
  public Optional<PairRule> pairRule() {
    return Optional.of(PairRule.PRODUCT);
  }
}
