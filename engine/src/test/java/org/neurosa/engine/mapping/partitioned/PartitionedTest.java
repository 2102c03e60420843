package org.neurosa.engine.mapping.partitioned;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.neurosa.Instances;
import org.neurosa.Mapping;
import org.neurosa.Options;
import org.neurosa.Problem;
import org.neurosa.ProblemBuilder;
import org.neurosa.ProblemKind;
import org.neurosa.engine.annealer.RandomStream;
import org.neurosa.engine.ising.IsingModel;
import org.neurosa.engine.ising.Spins;
import org.neurosa.engine.kernel.KernelChoice;
import org.neurosa.engine.mapping.Grant;
import org.neurosa.engine.mapping.PePlan;
import org.neurosa.engine.run.Planner;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;

class PartitionedTest {
  /** Real slices, held at one temperature. */
  private static final class Slices {
    final IsingModel model;
    final int[] owner;
    final List<PePlan> plans;
    final List<SliceNeurons> pes;
    final double[] energies = new double[64];
    private final RandomStream random = new RandomStream(1);
    private List<BorderSpikes> ghosts;
    private long round;

    Slices(Problem problem, int count) {
      Options options = Options.defaults().withMapping(Mapping.PARTITIONED);
      plans = Planner.plan(0, "", problem, options, 1, count).pes();
      model = Instances.model(problem);
      owner = Partitioner.owners(model, count);
      pes = plans.stream().map(pe -> new SliceNeurons(pe, KernelChoice.FASTEST)).toList();
      ghosts = Collections.nCopies(count, BorderSpikes.NONE);
    }

    /** Works a round, and returns the spins of the whole network. */
    long[] round(double temperature) {
      SliceControl.Start start =
          round++ == 0 ? SliceControl.Start.RANDOM : SliceControl.Start.CURRENT;
      int[] ranks = random.permutation(pes.size());
      var order = new SliceControl(start, new long[0], ranks, temperature, 3, -1, 0);
      var fired = new ArrayList<BorderSpikes>();
      long[] whole = new long[model.neurons()];
      Arrays.fill(energies, 0);
      for (int pe = 0; pe < pes.size(); pe++) {
        byte[] control = order.toBytes(ghosts.get(pe));
        var grant = new Grant(0, pe, round, round, new int[0], new int[0], control, null);
        SliceOffer burst = SliceOffer.fromBytes(pes.get(pe).work(grant).orElseThrow().offer());
        fired.add(burst.spikes());
        Arrays.setAll(energies, lane -> energies[lane] + burst.energies()[lane]);
        copyOwnSpins(pe, whole);
      }
      ghosts = BorderSpikes.route(fired, model, owner);
      return whole;
    }

    private void copyOwnSpins(int pe, long[] whole) {
      var saved = new StateWriter();
      pes.get(pe).save(saved);
      var in = new StateReader(saved.toBytes());
      in.getSpins();
      in.getLong();
      long[] spins = in.getLongs();
      SliceMap map = SliceMap.read(plans.get(pe).settings());
      for (int p = 0; p < map.owned(); p++) {
        whole[map.global()[p]] = spins[p];
      }
    }
  }

  @Test
  void noTwoNeighboursOnDifferentPesFireInOneRound() {
    var slices = new Slices(Instances.signed(200, 0.02, 1), 5);
    long[] before = slices.round(1);
    long[] everFired = new long[200];
    for (int round = 0; round < 100; round++) {
      long[] after = slices.round(1);
      long[] fired = new long[200];
      for (int p = 0; p < 200; p++) {
        fired[p] = before[p] ^ after[p];
        everFired[p] |= fired[p];
      }
      slices.model.forEachPair(
          (p, q, coupling) ->
              assertThat(slices.owner[p] == slices.owner[q] || fired[p] == 0 || fired[q] == 0)
                  .isTrue());
      before = after;
    }
    assertThat(everFired).doesNotContain(0);
  }

  @Test
  void partialEnergiesAddUpToEachLanesEnergy() {
    var random = new Random(4);
    var slices =
        new Slices(
            Instances.random(ProblemKind.QUBO, 60, 0.1, random, () -> random.nextInt(-9, 9)), 4);
    for (int round = 0; round < 10; round++) {
      long[] spins = slices.round(4);
      double constant = slices.energies[0] - slices.model.energy(Spins.ofLane(spins, 0));
      for (int lane = 1; lane < 64; lane++) {
        assertThat(slices.energies[lane] - constant)
            .isEqualTo(slices.model.energy(Spins.ofLane(spins, lane)));
      }
    }
  }

  @Test
  void aSlicedNetworkHasBoltzmannFrequencies() {
    var random = new Random(2);
    var slices =
        new Slices(Instances.random(ProblemKind.ISING, 6, 0.6, random, random::nextGaussian), 3);
    int rounds = 4000;
    double[] seen = new double[64];
    for (int round = -50; round < rounds; round++) {
      long[] spins = slices.round(2);
      for (int lane = 0; round >= 0 && lane < 64; lane++) {
        seen[Integer.parseInt(Instances.assignment(Spins.ofLane(spins, lane)), 2)] += 1.0 / 64;
      }
    }
    double[] expected = Instances.boltzmann(slices.model, 2);
    for (int state = 0; state < 64; state++) {
      assertThat(seen[state] / rounds).isCloseTo(expected[state], within(0.005));
    }
  }

  @Test
  void thePartitionerKeepsNeighboursTogetherWhateverTheirNumbers() {
    Problem torus = Instances.torus(60, 1);
    var numbers = new ArrayList<>(IntStream.range(0, 3600).boxed().toList());
    Collections.shuffle(numbers, new Random(1));
    ProblemBuilder shuffled = Problem.builder(ProblemKind.MAXCUT).variables(3600);
    for (int t = 0; t < torus.terms(); t++) {
      shuffled.term(numbers.get(torus.first(t)), numbers.get(torus.second(t)), 1);
    }
    IsingModel model = Instances.model(shuffled.build());
    int[] owner = Partitioner.owners(model, 4);
    int[] cut = {0};
    model.forEachPair((p, q, coupling) -> cut[0] += owner[p] == owner[q] ? 0 : 1);
    // Four strips cut 240 of the 7200 edges, and a random split 5400.
    assertThat(cut[0]).isLessThan(600);
    assertThat(IntStream.of(owner).filter(pe -> pe == 3).count()).isEqualTo(900);
  }
}
