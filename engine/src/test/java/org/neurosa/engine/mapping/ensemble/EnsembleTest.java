package org.neurosa.engine.mapping.ensemble;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.neurosa.Instances;
import org.neurosa.Options;
import org.neurosa.Problem;
import org.neurosa.ProblemBuilder;
import org.neurosa.ProblemKind;
import org.neurosa.Solver;
import org.neurosa.engine.annealer.Temperatures;
import org.neurosa.engine.ising.Descent;
import org.neurosa.engine.ising.IsingModel;
import org.neurosa.engine.ising.Spins;
import org.neurosa.engine.network.SpinNetwork;

class EnsembleTest {
  @ParameterizedTest
  @EnumSource(names = {"MAXCUT", "MIS", "QUBO", "ISING"})
  void removingLeavesAndChainsLosesNothing(ProblemKind kind) {
    var random = new Random(1);
    for (int trial = 0; trial < 20; trial++) {
      IsingModel model =
          Instances.model(Instances.random(kind, 120, 0.025, random, random::nextGaussian));
      SpinNetwork network = SpinNetwork.of(model, Temperatures::of);
      assertThat(network.core().neurons()).isLessThan(100);
      byte[] whole = Instances.spins(120, random);
      byte[] core = network.reduction().project(Spins.toState(whole));
      assertThat(model.energy(Spins.of(network.reduction().expand(core))))
          .isCloseTo(network.core().energy(core), within(1e-9))
          .isLessThanOrEqualTo(model.energy(whole) + 1e-9);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"MAXCUT", "QUBO", "ISING"})
  void removingNeuronsThatObeyOneWeightLosesNothing(ProblemKind kind) {
    var random = new Random(1);
    for (int trial = 0; trial < 20; trial++) {
      IsingModel model =
          Instances.model(
              Instances.random(kind, 120, 0.1, random, () -> Math.pow(random.nextGaussian(), 5)));
      SpinNetwork network = SpinNetwork.of(model, Temperatures::of);
      assertThat(network.core().neurons()).isLessThan(100);
      byte[] whole = Instances.spins(120, random);
      Descent.descend(model, whole);
      byte[] core = network.reduction().project(Spins.toState(whole));
      assertThat(model.energy(Spins.of(network.reduction().expand(core))))
          .isCloseTo(network.core().energy(core), within(1e-6))
          .isLessThanOrEqualTo(model.energy(whole) + 1e-6);
    }
  }

  @Test
  void oneHeavyEdgeDoesNotSetTheTemperatures() {
    ProblemBuilder graph = Problem.builder(ProblemKind.MAXCUT).variables(1600).term(0, 820, 1e6);
    Instances.model(Instances.torus(40, 1)).forEachPair((u, v, w) -> graph.term(u, v, 2 * w));
    assertThat(
            SpinNetwork.of(Instances.model(graph.build()), Temperatures::of).temperatures().hot())
        .isLessThan(1);
  }

  @Test
  void aLongWeightedTreeIsCutPerfectly() {
    var random = new Random(2);
    ProblemBuilder tree = Problem.builder(ProblemKind.MAXCUT).variables(5000);
    double positive = 0;
    for (int v = 1; v < 5000; v++) {
      int weight = random.nextInt(-1000, 1000);
      tree.term(v, random.nextInt(Math.max(0, v - 3), v), weight);
      positive += Math.max(0, weight);
    }
    Options options = Options.defaults().withSeed(1).withPes(1).withSweeps(2000);
    assertThat(new Solver(options).solve(tree.build()).objective()).isEqualTo(positive);
  }
}
