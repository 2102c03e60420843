package org.neurosa.engine.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.neurosa.Instances;
import org.neurosa.Problem;
import org.neurosa.ProblemBuilder;
import org.neurosa.ProblemKind;
import org.neurosa.engine.ising.IsingModel;
import org.neurosa.engine.ising.Spins;

class KernelTest {
  static Stream<Arguments> networks() {
    var random = new Random(1);
    return Stream.of(
        Arguments.of("vector-1", Instances.torus(9, 1)),
        Arguments.of("vector-1", Instances.signed(200, 0.02, 2)),
        Arguments.of("vector-1", Instances.signed(150, 0.2, 3)),
        Arguments.of("vector-1", Instances.signed(130, 0.5, 4)),
        Arguments.of("vector-1", star(1100, 1)),
        Arguments.of(
            "vector-1",
            Instances.random(
                ProblemKind.ISING,
                90,
                0.12,
                random,
                () -> random.nextInt(9) / 3 - 1 + random.nextInt(8) / 7)),
        Arguments.of("vector-16-dense", Instances.signed(261, 0.9, 5)),
        Arguments.of(
            "vector-32-dense",
            Instances.random(ProblemKind.ISING, 130, 1, random, random::nextGaussian)),
        Arguments.of("vector-8", qubo(random, 12)),
        Arguments.of("vector-16", qubo(random, 1000)),
        Arguments.of("vector-32", qubo(random, 1_000_000)),
        Arguments.of(
            "vector-32",
            Instances.random(ProblemKind.QUBO, 50, 0.2, random, random::nextGaussian)));
  }

  private static Problem qubo(Random random, int size) {
    return Instances.random(ProblemKind.QUBO, 50, 0.2, random, () -> random.nextInt(-size, size));
  }

  /** A hub whose potential reaches {@code leaves · weight + 1}. */
  private static Problem star(int leaves, long weight) {
    ProblemBuilder builder = Problem.builder(ProblemKind.MAXCUT).variables(leaves + 2);
    for (int leaf = 1; leaf <= leaves; leaf++) {
      builder.term(0, leaf, (double) weight);
    }
    return builder.term(0, leaves + 1, 1).build();
  }

  private static IsingModel ordered(Problem problem) {
    IsingModel model = Instances.model(problem);
    return model.renumbered(Batches.order(model, new int[model.neurons()]));
  }

  @ParameterizedTest
  @MethodSource("networks")
  void vectorKernelsGiveThePlainKernelsBits(String name, Problem problem) {
    var network = new IntegerNetwork(ordered(problem));
    Kernel fast = Kernels.create(network, KernelChoice.FASTEST);
    assertThat(fast.name()).isEqualTo(name);
    assertSameCourse(network, fast, new PlainKernel(network, ""));
  }

  @ParameterizedTest
  @ValueSource(longs = {63, 64, 16_383, 16_384, (1L << 30) - 1, 1L << 30, 1L << 50})
  void potentialsAtTheEdgeOfAWidthDoNotOverflow(long weight) {
    IsingModel model = ordered(star(2, weight));
    Kernel kernel = Kernels.create(new IntegerNetwork(model), KernelChoice.FASTEST);
    kernel.load(new long[model.neurons()]);
    kernel.setThresholds(0, 0);
    kernel.sweep(1, 0, model.neurons());
    kernel.sweep(2, 0, model.neurons());
    assertThat(model.energy(Spins.ofLane(kernel.store(model.neurons()), 63)))
        .isEqualTo(-(2.0 * (double) weight + 1));
  }

  @Test
  void aShuffledLatticeIsSweptAlongItsNeighbours() {
    IsingModel lattice = Instances.model(Instances.torus(60, 1));
    var shuffled = new ArrayList<>(IntStream.range(0, lattice.neurons()).boxed().toList());
    Collections.shuffle(shuffled, new Random(1));
    IsingModel given = lattice.renumbered(shuffled.stream().mapToInt(p -> p).toArray());
    IsingModel model = given.renumbered(Batches.order(given, new int[given.neurons()]));
    int near = 0;
    for (int p = 1; p < model.neurons(); p++) {
      near += Math.abs(lowestNeighbour(model, p) - lowestNeighbour(model, p - 1)) < 8 ? 1 : 0;
    }
    assertThat(near).isGreaterThan(model.neurons() * 9 / 10);
  }

  private static int lowestNeighbour(IsingModel model, int p) {
    return Arrays.stream(model.target, model.first[p], model.first[p + 1]).min().orElseThrow();
  }

  private static double typicalWeight(IntegerNetwork network) {
    return Arrays.stream(network.weight).map(Math::abs).average().orElseThrow();
  }

  private static void assertSameCourse(IntegerNetwork network, Kernel one, Kernel other) {
    var random = new Random(7);
    long[] start = random.longs(network.neurons).toArray();
    one.load(start);
    other.load(start);
    double scale = typicalWeight(network);
    double[] temperatures = {1000, 20, 3, 1, 0.3, 0.1, 0};
    for (int step = 0; step < 3 * temperatures.length; step++) {
      double temperature = temperatures[step % temperatures.length];
      float lift = random.nextFloat() * random.nextInt(2);
      long draw = random.nextLong();
      long lanes = random.nextLong() & ~(1L << 5);
      for (Kernel kernel : new Kernel[] {one, other}) {
        kernel.setThresholds(temperature * scale, lift);
        kernel.sweep(draw, 0, network.neurons);
        kernel.copyLane(5, lanes);
        kernel.sweep(~draw, 0, network.neurons);
      }
      assertThat(one.store(network.neurons)).isEqualTo(other.store(network.neurons));
      assertThat(one.energies()).isEqualTo(other.energies());
    }
  }

  @ParameterizedTest
  @MethodSource("networks")
  void kernelsFireAsLiteralOnOffPairsDo(String name, Problem problem) {
    var network = new IntegerNetwork(ordered(problem));
    Kernel kernel = Kernels.create(network, KernelChoice.FASTEST);
    var random = new Random(3);
    long[] start = random.longs(network.neurons).toArray();
    kernel.load(start);
    int lane = 37;
    var pairs = new OnOffPairs(network, Spins.ofLane(start, lane));
    long[] table = new long[2 * NoiseTable.SIZE];
    for (int sweep = 1; sweep <= 20; sweep++) {
      double temperature = 4 * typicalWeight(network) / sweep;
      NoiseTable.thresholds(
          temperature, Long.MAX_VALUE, (at, twin, t) -> table[at] = table[twin] = t);
      long draw = random.nextLong();
      kernel.setThresholds(temperature, 0);
      kernel.sweep(draw, 0, network.neurons);
      for (int p = 0; p < network.neurons; p++) {
        draw = network.slot[p] == 0 ? NoiseTable.next(draw) : draw;
        pairs.test(
            p, -table[(NoiseTable.offset(draw) + 128 * network.slot[p] + lane) % table.length]);
      }
      assertThat(Spins.ofLane(kernel.store(network.neurons), lane)).as(name).isEqualTo(pairs.spins);
    }
    assertThat(pairs.spikes).isGreaterThan(network.neurons);
  }

  /** The paper's circuit: two potentials a spin, which know of it only through their spikes. */
  private static final class OnOffPairs {
    private static final long RESET = 1L << 61;

    final byte[] spins;
    int spikes;
    private final IntegerNetwork network;
    private final long[] on;
    private final long[] off;

    OnOffPairs(IntegerNetwork network, byte[] start) {
      this.network = network;
      spins = Spins.allOff(network.neurons);
      on = new long[network.neurons];
      off = new long[network.neurons];
      for (int p = 0; p < on.length; p++) {
        on[p] = -network.bias[p];
        off[p] = network.bias[p] - RESET;
      }
      for (int p = 0; p < on.length; p++) {
        if (start[p] > 0) {
          spike(p, on, off, 1);
        }
      }
      spikes = 0;
    }

    void test(int p, long threshold) {
      if (on[p] >= threshold) {
        spike(p, on, off, 1);
      } else if (off[p] >= threshold) {
        spike(p, off, on, -1);
      }
    }

    private void spike(int p, long[] fired, long[] partner, int sign) {
      fired[p] -= RESET;
      partner[p] += RESET;
      spins[p] = (byte) sign;
      spikes++;
      for (int k = network.first[p]; k < network.first[p + 1]; k++) {
        on[network.target[k]] -= sign * network.weight[k];
        off[network.target[k]] += sign * network.weight[k];
      }
    }
  }

  @Test
  void laneEnergiesAreTheModels() {
    IsingModel model = ordered(qubo(new Random(5), 1000));
    var network = new IntegerNetwork(model);
    Kernel kernel = Kernels.create(network, KernelChoice.FASTEST);
    long[] spins = new Random(6).longs(model.neurons()).toArray();
    kernel.load(spins);
    double reference = model.energy(Spins.ofLane(spins, 0));
    for (int lane = 0; lane < Kernel.LANES; lane++) {
      assertThat((double) kernel.energies()[lane] * network.unit())
          .isEqualTo(model.energy(Spins.ofLane(spins, lane)) - reference);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void statesComeWithBoltzmannFrequenciesAtAFixedTemperature(boolean unitWeights) {
    var random = new Random(11);
    IsingModel model =
        ordered(
            Instances.random(
                ProblemKind.ISING,
                5,
                0.7,
                random,
                () -> unitWeights ? random.nextInt(2) * 2 - 1 : random.nextGaussian()));
    var network = new IntegerNetwork(model);
    Kernel kernel = Kernels.create(network, KernelChoice.FASTEST);
    double temperature = 2.5;
    kernel.load(random.longs(5).toArray());
    kernel.setThresholds(temperature / network.unit(), 0);
    int sweeps = 4000;
    double[] seen = new double[32];
    for (int sweep = -100; sweep < sweeps; sweep++) {
      kernel.sweep(random.nextLong(), 0, 5);
      long[] spins = kernel.store(5);
      for (int lane = 0; sweep >= 0 && lane < Kernel.LANES; lane++) {
        seen[Integer.parseInt(Instances.assignment(Spins.ofLane(spins, lane)), 2)] += 1.0 / 64;
      }
    }
    double[] expected = Instances.boltzmann(model, temperature);
    for (int state = 0; state < 32; state++) {
      assertThat(seen[state] / sweeps).isCloseTo(expected[state], within(0.005));
    }
  }
}
