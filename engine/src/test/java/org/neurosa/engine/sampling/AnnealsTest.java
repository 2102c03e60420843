package org.neurosa.engine.sampling;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.neurosa.BetaSchedule;
import org.neurosa.Problem;
import org.neurosa.ProblemKind;
import org.neurosa.SampleOptions;
import org.neurosa.Sampler;
import org.neurosa.Samples;
import org.neurosa.Solution;
import org.neurosa.engine.annealer.RandomStream;
import org.neurosa.engine.formulation.Formulation;
import org.neurosa.engine.formulation.Pins;
import org.neurosa.engine.formulation.SpinEncoding;

class AnnealsTest {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void noiseIsTheLogarithmDownToTheLastBit(boolean gibbs) {
    for (double x = 1; x < 0x1p31; x = Math.ceil(x * 1.01)) {
      for (long u : new long[] {(long) x | 1, (1L << 31) - ((long) x | 1)}) {
        double odds = (gibbs ? 0x1p31 - (double) u : 0x1p31) / (double) u;
        assertThat((double) Noise.of(2 * u, 0, gibbs))
            .isCloseTo(Math.log(odds) / Math.log(2), within(1.1e-4));
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"false, false", "false, true", "true, false", "true, true"})
  void aConstantBetaGivesThermalReads(boolean gibbs, boolean randomOrder) {
    var random = new Random(4);
    Problem glass = Exact.glass(ProblemKind.ISING, 6, 0.6, random, random::nextGaussian);

    Samples samples =
        new Sampler(SampleOptions.reads(20_000).withSeed(1))
            .anneal(glass, new BetaSchedule(List.of(0.5), 60, gibbs, randomOrder));

    assertThat(Exact.of(glass, 0.5).excessDistance(samples.reads())).isLessThan(1.4);
  }

  /** Lanes that shared their noise or their order would agree more often than chance has it. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theReadsOfABlockAreIndependent(boolean randomOrder) {
    int size = 4000;
    var options =
        SampleOptions.reads(64).withSeed(1).withInitial(Collections.nCopies(64, "0".repeat(size)));
    Problem free = Problem.builder(ProblemKind.ISING).variables(size).build();

    List<Solution> reads =
        new Sampler(options)
            .anneal(free, new BetaSchedule(List.of(1.0), 2, true, randomOrder))
            .reads();

    double on = randomOrder ? (1 - Math.exp(-2)) / 2 : 0.5;
    double total = 0;
    for (int i = 0; i < 64; i++) {
      for (int j = 0; j < i; j++) {
        String one = reads.get(i).assignment();
        String other = reads.get(j).assignment();
        double apart =
            IntStream.range(0, size).filter(v -> one.charAt(v) != other.charAt(v)).count()
                / (double) size;
        assertThat(apart).isCloseTo(2 * on * (1 - on), within(0.04));
        total += apart / (32 * 63);
      }
    }
    assertThat(total).isCloseTo(2 * on * (1 - on), within(0.003));
  }

  @ParameterizedTest
  @CsvSource({"37, 0.1, 64, false", "37, 0.1, 3, true", "50, 1, 33, false"})
  void bothKernelsGiveTheSameBits(int size, double density, int lanes, boolean ties) {
    var random = new Random(size);
    Problem glass =
        Exact.glass(
            ProblemKind.ISING,
            size,
            density,
            random,
            () -> ties ? random.nextInt(3) - 1 : random.nextGaussian());
    var space =
        new SpinSpace(
            ((SpinEncoding) Formulation.of(glass.kind()).encode(glass, Pins.NONE)).model());
    var starts = new RandomStream(size);
    int[][] states =
        IntStream.range(0, lanes).mapToObj(lane -> space.randomState(starts)).toArray(int[][]::new);
    List<Chains> both =
        List.of(new PlainChains(space, lanes, false, ""), new VectorChains(space, lanes));
    both.forEach(chains -> chains.load(states));
    for (int sweep = 0; sweep < 170; sweep++) {
      double beta = new double[] {0, 0.3, 1, 3, 40, 300, INFINITY, 15}[sweep / 10 % 8];
      for (Chains chains : both) {
        if (sweep == 145) {
          chains.load(states);
        }
        chains.sweep(beta, sweep % 3 == 0, new RandomStream(sweep));
      }

      assertThat(both.get(1).states()).isEqualTo(both.get(0).states());
      assertThat(both.get(1).energies()).isEqualTo(both.get(0).energies());
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void equalOptimaComeUpEquallyOften(boolean annealed) {
    Problem triangle =
        Problem.builder(ProblemKind.ISING)
            .variables(4)
            .term(0, 1, 0.1)
            .term(1, 2, 0.1)
            .term(0, 2, 0.1)
            .build();
    var options = SampleOptions.reads(6000).withSeed(1);

    Samples samples = new Sampler(annealed ? options.withSweeps(100) : options).minima(triangle);

    assertThat(samples.reads().stream().collect(groupingBy(Solution::assignment, counting())))
        .hasSize(12)
        .allSatisfy((state, count) -> assertThat(count).isBetween(420L, 580L));
  }

  @Test
  void aTimeLimitShortensOwnAnnealsButNeverASchedule() {
    var random = new Random(5);
    Problem glass = Exact.glass(ProblemKind.ISING, 30, 0.2, random, random::nextGaussian);
    var sampler = new Sampler(SampleOptions.reads(200).withTimeLimit(Duration.ofMillis(50)));

    Samples cut = sampler.anneal(glass, new BetaSchedule(List.of(1.0), 1L << 50, false, false));

    assertThat(sampler.minima(glass).reads()).hasSize(200);
    assertThat(cut.reads()).hasSize(64);
    assertThat(cut.warnings()).singleElement().asString().contains("unfinished");
  }
}
