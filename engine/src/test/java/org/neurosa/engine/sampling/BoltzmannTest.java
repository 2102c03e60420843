package org.neurosa.engine.sampling;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.neurosa.Domain;
import org.neurosa.InvalidInputException;
import org.neurosa.Polynomial;
import org.neurosa.Problem;
import org.neurosa.ProblemBuilder;
import org.neurosa.ProblemKind;
import org.neurosa.SampleOptions;
import org.neurosa.Sampler;
import org.neurosa.Samples;
import org.neurosa.Solution;
import org.neurosa.engine.kernel.KernelChoice;

class BoltzmannTest {
  private static ProblemBuilder triangleAndFreeSpin(ProblemKind kind) {
    return Problem.builder(kind)
        .variables(5)
        .term(0, 1, 1)
        .term(1, 2, 1)
        .term(0, 2, 1)
        .term(2, 3, -1);
  }

  private static Problem small(String name) {
    var random = new Random(1);
    return switch (name) {
      case "ties" -> triangleAndFreeSpin(ProblemKind.ISING).build();
      case "maxcut" -> triangleAndFreeSpin(ProblemKind.MAXCUT).build();
      case "kcut" -> triangleAndFreeSpin(ProblemKind.KCUT).groups(3).build();
      case "maximised" ->
          triangleAndFreeSpin(ProblemKind.QUBO).linear(3, 0.7).offset(5).maximize().build();
      case "real ising" -> Exact.glass(ProblemKind.ISING, 7, 0.6, random, random::nextGaussian);
      case "real qubo" -> Exact.glass(ProblemKind.QUBO, 7, 0.6, random, random::nextGaussian);
      case "sat" ->
          Problem.builder(ProblemKind.SAT)
              .variables(5)
              .softClause(2, 0, Polynomial.not(1), 2)
              .softClause(1, Polynomial.not(0), 3)
              .softClause(0.5, 1)
              .build();
      default ->
          Problem.builder(ProblemKind.MODEL)
              .variables(3)
              .domain(0, Domain.integer(-3, 7))
              .domain(1, Domain.SPIN)
              .term(0, 0, 0.2)
              .linear(0, -0.5)
              .product(0.4, 0, 1, 2)
              .product(1.5)
              .build();
    };
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"ties", "maxcut", "kcut", "maximised", "real ising", "real qubo", "sat", "model"})
  void bothMethodsAgreeWithBruteForce(String name) {
    Problem problem = small(name);
    Exact exact = Exact.of(problem, 0.9);
    var options = SampleOptions.reads(10_000).withSeed(1);

    Samples listed = new Sampler(options).boltzmann(problem, 0.9);
    Samples annealed =
        new LocalSampling(problem, options, KernelChoice.FASTEST, () -> false).byPopulation(0.9);

    assertThat(listed.kernel()).isEqualTo("exact");
    assertThat(listed.logZ()).isCloseTo(exact.logZ(), within(1e-12));
    assertThat(exact.excessDistance(listed.reads())).isLessThan(1.5);
    assertThat(annealed.logZ()).isCloseTo(exact.logZ(), within(0.04));
    assertThat(exact.excessDistance(annealed.reads())).isLessThan(1.5);
    assertThat(Exact.of(problem, 1.1).excessDistance(annealed.reads())).isGreaterThan(1.5);
    assertThat(annealed.warnings()).isEmpty();
    assertThat(annealed.effectiveSize()).isBetween(8000.0, 10_000.0);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.42, 0.4407, 0.47})
  void aFerromagnetNearItsCriticalPointHasKaufmansEnergy(double beta) {
    int side = 16;
    var torus = Problem.builder(ProblemKind.ISING).variables(side * side);
    for (int v = 0; v < side * side; v++) {
      torus.term(v, v / side * side + (v + 1) % side, -1).term(v, (v + side) % (side * side), -1);
    }
    double below = Exact.torusLogZ(side, beta - 1e-4);
    double logZ = Exact.torusLogZ(side, beta);
    double above = Exact.torusLogZ(side, beta + 1e-4);
    double spread = Math.sqrt((above - 2 * logZ + below) / 1e-8);

    Samples samples =
        new Sampler(SampleOptions.reads(2000).withSeed(1)).boltzmann(torus.build(), beta);

    assertThat(samples.warnings()).isEmpty();
    assertThat(samples.reads().stream().mapToDouble(Solution::objective).average().orElseThrow())
        .isCloseTo(
            (below - above) / 2e-4, within(3.5 * spread / Math.sqrt(samples.effectiveSize())));
    assertThat(samples.logZError()).isLessThan(0.06);
    assertThat(samples.logZ()).isCloseTo(logZ, within(3.5 * samples.logZError()));
    assertThat(samples.reads().stream().filter(read -> read.assignment().charAt(0) == '1').count())
        .isBetween(900L, 1100L);
  }

  @Test
  void aColdGlassWithLittleWorkSaysThatItHasNotMixed() {
    var random = new Random(1);
    Problem glass = Exact.glass(ProblemKind.ISING, 500, 0.02, random, random::nextGaussian);

    Samples samples =
        new Sampler(SampleOptions.reads(1000).withSeed(1).withSweeps(1)).boltzmann(glass, 5);

    assertThat(samples.warnings()).singleElement().asString().contains("have not mixed");
    assertThat(samples.effectiveSize()).isLessThan(200);
  }

  @Test
  void weightsTooFineForThirtyBitsStillCount() {
    var builder = Problem.builder(ProblemKind.QUBO).variables(22).linear(0, 1e12);
    IntStream.range(1, 22).forEach(v -> builder.linear(v, 0.3));

    Samples samples =
        new Sampler(SampleOptions.reads(500).withSeed(1)).boltzmann(builder.build(), 2);

    assertThat(samples.logZ()).isCloseTo(21 * Math.log1p(Math.exp(-0.6)), within(0.1));
  }

  @Test
  void neitherThreadsNorKernelsChangeASeedsReads() {
    var random = new Random(2);
    Problem glass = Exact.glass(ProblemKind.QUBO, 40, 0.1, random, random::nextGaussian);
    var options = SampleOptions.reads(100).withSeed(5).withSweeps(2);

    Samples plain =
        new LocalSampling(glass, options.withThreads(1), KernelChoice.PLAIN, () -> false)
            .boltzmann(1);
    Samples vector =
        new LocalSampling(glass, options.withThreads(3), KernelChoice.FASTEST, () -> false)
            .boltzmann(1);

    assertThat(List.of(plain.kernel(), vector.kernel())).containsExactly("plain-32", "vector-32");
    assertThat(vector.reads()).isEqualTo(plain.reads());
    assertThat(vector.logZ()).isEqualTo(plain.logZ());
  }

  @Test
  void aLimitThatLeavesNoTimeGivesReadsAndAWarning() {
    var random = new Random(3);
    Problem glass = Exact.glass(ProblemKind.ISING, 60, 0.1, random, random::nextGaussian);

    Samples samples =
        new Sampler(SampleOptions.reads(70).withTimeLimit(Duration.ofNanos(1))).boltzmann(glass, 3);

    assertThat(samples.reads()).hasSize(70);
    assertThat(samples.warnings()).singleElement().asString().contains("mixed");
  }

  @Test
  void constraintsAndBadBetasAreRefused() {
    var sampler = new Sampler(SampleOptions.reads(1));

    assertThatThrownBy(() -> sampler.boltzmann(triangleAndFreeSpin(ProblemKind.MIS).build(), 1))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("has constraints");
    assertThatThrownBy(
            () ->
                sampler.boltzmann(
                    Problem.builder(ProblemKind.SAT).variables(2).hardClause(0, 1).build(), 1))
        .hasMessageContaining("has constraints");
    assertThatThrownBy(() -> sampler.boltzmann(small("ties"), Double.NaN))
        .hasMessageContaining("beta must be");
  }
}
