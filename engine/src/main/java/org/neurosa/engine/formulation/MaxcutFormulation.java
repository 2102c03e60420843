package org.neurosa.engine.formulation;

import java.util.Arrays;
import java.util.Optional;

/** The weight of the edges whose ends lie on different sides. */
final class MaxcutFormulation extends SpinFormulation {
  @Override
  int pairValue(int endsOn) {
    return endsOn == 1 ? 1 : 0;
  }

  @Override
  public boolean isGraph() {
    return true;
  }

  @Override
  public boolean hasLinearTerms() {
    return false;
  }

  @Override
  public int[] canonical(int[] state) {
    return state.length == 0 || state[0] == 0
        ? state
        : Arrays.stream(state).map(side -> 1 - side).toArray();
  }

  @Override
  public String objectiveName() {
    return "cut";
  }

  @Override
  public String chosenName() {
    return "one side";
  }

  @Override
  public Optional<PairRule> pairRule() {
    return Optional.of(PairRule.CUT);
  }
}
