package org.neurosa.engine.strategy;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.neurosa.Instances;
import org.neurosa.Problem;
import org.neurosa.ProblemBuilder;
import org.neurosa.ProblemKind;
import org.neurosa.engine.annealer.Epoch;
import org.neurosa.engine.annealer.RandomStream;
import org.neurosa.engine.ising.ClusterAcceptance;
import org.neurosa.engine.kernel.KernelChoice;
import org.neurosa.engine.network.Network;
import org.neurosa.engine.network.SpinNetwork;
import org.neurosa.engine.network.State;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;

/**
 * Each strategy alone must reach a planted ground state within a fixed work. The lattices are cut
 * into tiles that share no coupling, and one hidden state is a ground state of every tile.
 */
class SpinStrategiesTest {
  private final Random random = new Random(1);
  private final int[] hidden = random.ints(20_000, 0, 2).map(bit -> 2 * bit - 1).toArray();
  private final ProblemBuilder lattice = Problem.builder(ProblemKind.ISING);
  private double optimum;

  private void couple(int u, int v, int weight) {
    lattice.term(u, v, weight * hidden[u % hidden.length] * hidden[v % hidden.length]);
    optimum += weight;
  }

  /** Each square has one wrong coupling, which is among its weakest. */
  private void squares(int side) {
    lattice.variables(side * side);
    for (int v = 0; v < side * side; v++) {
      int right = v - v % side + (v + 1) % side;
      int[] loop = {v, right, (right + side) % (side * side), (v + side) % (side * side)};
      int wrong = random.nextInt(4);
      for (int i = 0; (v + v / side) % 2 == 0 && i < 4; i++) {
        couple(loop[i], loop[(i + 1) % 4], i == wrong ? 1 : -random.nextInt(1, 3));
      }
    }
  }

  /** Each cube has two or three wrong couplings, of which no two share a face. */
  private void cubes(int side) {
    lattice.variables(side * side * side);
    for (int v = 0; v < side * side * side; v++) {
      int[] at = {v % side, v / side % side, v / side / side};
      int turn = random.nextInt(8);
      boolean three = random.nextDouble() < 0.9;
      IntUnaryOperator corner =
          k ->
              (at[0] + ((k ^ turn) & 1)) % side
                  + (at[1] + ((k ^ turn) >> 1 & 1)) % side * side
                  + (at[2] + ((k ^ turn) >> 2)) % side * side * side;
      for (int edge = 0;
          (at[0] + at[1]) % 2 == 0 && (at[1] + at[2]) % 2 == 0 && edge < 24;
          edge++) {
        int k = edge / 3;
        int axis = 1 << edge % 3;
        boolean wrong =
            (k == 0 && axis == 1) || (k == 4 && axis == 2) || (three && k == 3 && axis == 4);
        if ((k & axis) == 0) {
          couple(corner.applyAsInt(k), corner.applyAsInt(k | axis), wrong ? 1 : -1);
        }
      }
    }
  }

  private void assertReachesOptimum(Strategy.Factory factory, int rounds) {
    assertReaches(factory, rounds, optimum);
  }

  private void assertReaches(Strategy.Factory factory, int rounds, double wanted) {
    Network network = Instances.encoding(lattice.build()).networks().get(0);
    Strategy strategy =
        factory
            .create(network, new Strategy.Setting(1, 0, 0, 1, 0, KernelChoice.FASTEST))
            .orElseThrow();
    double cost = Double.POSITIVE_INFINITY;
    for (int round = 0; round < rounds && cost > wanted; round++) {
      cost = strategy.work(round, null).score().cost();
    }
    assertThat(cost).isBetween(optimum, wanted);
  }

  @Test
  void resampledLanesFindTheGroundStateOfCubes() {
    cubes(16);
    assertReachesOptimum(LaneAnnealing::suiting, 56);
  }

  @Test
  void mergedLanesFindTheGroundStateOfSquares() {
    squares(52);

    assertReachesOptimum(LaneAnnealing::suiting, 18);
  }

  @Test
  void recombinationFindsTheGroundStateOfManySquares() {
    squares(128);
    assertReachesOptimum(Recombination::suiting, 20);
  }

  /** Each vertex joins ends of earlier edges, so a few become hubs. */
  @Test
  void aLiftedAnnealCutsMoreAroundHubsThanAPlainOneOfFourTimesTheLength() {
    ProblemBuilder graph = Problem.builder(ProblemKind.MAXCUT).variables(3000);
    var ends = new ArrayList<>(List.of(0));
    for (int edge = 6; edge < 6 * 3000; edge++) {
      int other = ends.get(random.nextInt(ends.size()));
      graph.term(edge / 6, other, 1);
      ends.addAll(List.of(edge / 6, other));
    }
    var network = (SpinNetwork) Instances.encoding(graph.build()).networks().get(0);
    assertThat(annealed(network, Epoch.FULL_LIFT, 250)).isLessThan(annealed(network, 0, 1000));
  }

  private double annealed(SpinNetwork network, double lift, int sweeps) {
    var anneal = new Anneal(network, new RandomStream(1), KernelChoice.FASTEST);
    anneal.start(
        Epoch.lifted(
            network.temperatures(),
            network.integers().meanStrength(),
            lift,
            0,
            sweeps,
            network.integers().sweepCost()),
        random.longs(network.core().neurons()).toArray(),
        Anneal.NONE);
    while (!anneal.isOver()) {
      anneal.advance(anneal.work());
    }
    return network.core().energy(anneal.merged(new ClusterAcceptance(network.core()), 1, 1).get(0));
  }

  @Test
  void reheatingComesWithinHalfAPercentOfTheGroundStateOfVeryManySquares() {
    squares(310);
    assertReaches(Reheating::suiting, 16, 0.995 * optimum);
  }

  static Stream<Arguments> networksOfTheirOwn() {
    return Stream.of(
        suited(Evolution::suiting, Instances.sparse(ProblemKind.MAXCUT, 1200, 1)),
        suited(LongAnnealing::suiting, Instances.sparse(ProblemKind.MAXCUT, 25_000, 1)),
        suited(LongAnnealing::afterMessages, Instances.sparse(ProblemKind.ISING, 25_000, 1)),
        suited(Reheating::suiting, Instances.torus(310, 1)));
  }

  private static Arguments suited(Strategy.Factory factory, Problem problem) {
    return Arguments.of(factory, Instances.encoding(problem).networks().get(0));
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("networksOfTheirOwn")
  void aStrategyThatIsRestoredInEveryRoundGainsAsIfItWereNot(
      Strategy.Factory factory, Network network) {
    var setting = new Strategy.Setting(1, 0, 0, 1, 0, KernelChoice.FASTEST);
    Strategy steady = factory.create(network, setting).orElseThrow();
    Strategy restored = factory.create(network, setting).orElseThrow();
    var costs = new HashSet<Double>();
    for (int round = 0; round < 14; round++) {
      costs.add(steady.work(round, null).score().cost());
      restored.work(round, null);
      byte[] saved = bytes(restored);
      assertThat(Arrays.mismatch(saved, bytes(steady))).isNegative();
      restored = factory.create(network, setting).orElseThrow();
      restored.load(new StateReader(saved));
    }
    assertThat(costs).hasSizeGreaterThan(2);
  }

  static byte[] bytes(Strategy strategy) {
    var out = new StateWriter();
    strategy.save(out);
    return out.toBytes();
  }

  @Test
  void aGainFromMergingTheCommittedStateIsOffered() {
    Problem torus = Instances.torus(60, 1);
    Network network = Instances.encoding(torus).networks().get(0);
    List<Strategy> pes =
        Stream.of(0, 1)
            .map(
                pe ->
                    LaneAnnealing.suiting(
                            network, new Strategy.Setting(1, pe, pe, 2, 0, KernelChoice.FASTEST))
                        .orElseThrow())
            .toList();
    State own = pes.get(0).work(0, null).offer().best();
    State committed = pes.get(1).work(0, null).offer().best();
    Offer offer = pes.get(0).work(1, committed).offer();
    assertThat(offer.epochEnded()).isFalse();
    assertThat(torus.objective(Instances.assignment(offer.best().wholes())))
        .isGreaterThan(torus.objective(Instances.assignment(own.wholes())))
        .isGreaterThan(torus.objective(Instances.assignment(committed.wholes())));
  }
}
