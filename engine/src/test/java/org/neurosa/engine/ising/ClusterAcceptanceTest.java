package org.neurosa.engine.ising;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.neurosa.Instances;
import org.neurosa.Problem;
import org.neurosa.ProblemKind;
import org.neurosa.Sense;

class ClusterAcceptanceTest {
  @ParameterizedTest
  @EnumSource(names = {"MAXCUT", "MIS", "CLIQUE", "QUBO", "ISING"})
  void mergedStateIsNeverWorseThanEitherParent(ProblemKind kind) {
    var random = new Random(1);
    for (int trial = 0; trial < 300; trial++) {
      double density = Math.pow(random.nextDouble(), 3);
      Problem problem =
          Instances.random(kind, 30, density, random, () -> Math.pow(random.nextGaussian(), 5));
      var encoding = Instances.encoding(problem);
      byte[] state = Instances.spins(30, random);
      byte[] offer = Instances.spins(30, random);
      encoding.repair(state);
      encoding.repair(offer);
      double before = cost(problem, state);
      double change = new ClusterAcceptance(encoding.model()).merge(state, offer);
      assertThat(encoding.model().energy(state)).isCloseTo(before + change, within(1e-9));
      encoding.repair(state);
      assertThat(problem.violation(Instances.assignment(state))).isEmpty();
      assertThat(cost(problem, state))
          .isLessThanOrEqualTo(Math.min(before, cost(problem, offer)) + 1e-9);
    }
  }

  private static double cost(Problem problem, byte[] spins) {
    return (problem.sense() == Sense.MAX ? -1 : 1) * problem.objective(Instances.assignment(spins));
  }

  @Test
  void twoHalfRightStatesMergeIntoTheOptimum() {
    Problem edges =
        Problem.builder(ProblemKind.MAXCUT).variables(4).term(0, 1, 1).term(2, 3, 1).build();
    byte[] state = {1, -1, 1, 1};
    new ClusterAcceptance(Instances.model(edges)).merge(state, new byte[] {1, 1, 1, -1});
    assertThat(edges.objective(Instances.assignment(state))).isEqualTo(2);
  }

  @Test
  void aTangleIsTakenOrLeftAsAWhole() {
    IsingModel model = Instances.model(Instances.sparse(ProblemKind.ISING, 200_000, 1));
    var random = new Random(1);
    byte[] one = Instances.spins(model.neurons(), random);
    byte[] other = Instances.spins(model.neurons(), random);
    for (byte[] parent : new byte[][] {one, other}) {
      byte[] state = parent.clone();
      double change = new ClusterAcceptance(model).merge(state, parent == one ? other : one);
      assertThat(model.energy(state))
          .isCloseTo(model.energy(parent) + change, within(1e-6))
          .isLessThanOrEqualTo(Math.min(model.energy(one), model.energy(other)));
    }
  }
}
