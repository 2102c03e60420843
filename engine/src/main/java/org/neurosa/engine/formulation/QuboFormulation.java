package org.neurosa.engine.formulation;

import java.util.Optional;
import org.neurosa.Engine;

/** A quadratic function of bits. */
final class QuboFormulation extends SpinFormulation {
  @Override
  int pairValue(int endsOn) {
    return endsOn == 2 ? 1 : 0;
  }

  @Override
  public Engine.Diagonal diagonal() {
    return Engine.Diagonal.LINEAR;
  }

  @Override
  public String objectiveName() {
    return "energy";
  }

  @Override
  public Optional<PairRule> pairRule() {
    return Optional.of(PairRule.PRODUCT);
  }
}
