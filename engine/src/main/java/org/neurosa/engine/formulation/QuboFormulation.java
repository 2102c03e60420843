package org.neurosa.engine.formulation;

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
}
