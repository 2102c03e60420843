package org.neurosa.engine.formulation;

import java.util.Arrays;
import java.util.Optional;
import org.neurosa.engine.network.State;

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
  public State canonical(State state) {
    return state.isEmpty() || state.wholes()[0] == 0
        ? state
        : State.of(Arrays.stream(state.wholes()).map(side -> 1 - side).toArray());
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
