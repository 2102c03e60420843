package org.neurosa.engine.formulation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.neurosa.Instances;
import org.neurosa.Problem;
import org.neurosa.ProblemBuilder;
import org.neurosa.ProblemKind;
import org.neurosa.engine.network.RowNetwork;

class HiddenGroupsTest {
  @Test
  void aPenaltyOnTheNumberChosenIsAGroupAndTemperaturesFollowTheCosts() {
    var random = new Random(1);
    double penalty = 1e5;
    ProblemBuilder builder = Problem.builder(ProblemKind.QUBO).variables(40);
    for (int u = 0; u < 40; u++) {
      builder.linear(u, random.nextGaussian() + penalty * (1 - 2 * 7));
      for (int v = 0; v < u; v++) {
        builder.term(u, v, random.nextGaussian() + 2 * penalty);
      }
    }
    var network = (RowNetwork) HiddenGroups.of(Instances.model(builder.build())).orElseThrow();
    assertThat(network.groups().winners).containsExactly(7);
    assertThat(network.temperatures().hot()).isLessThan(10);
  }

  @Test
  void aSpinGlassHasNoGroups() {
    var random = new Random(1);
    for (double density : new double[] {0.02, 0.2, 1}) {
      assertThat(HiddenGroups.of(Instances.model(Instances.signed(200, density, 1)))).isEmpty();
      Problem real = Instances.random(ProblemKind.QUBO, 200, density, random, random::nextGaussian);
      assertThat(HiddenGroups.of(Instances.model(real))).isEmpty();
    }
  }
}
