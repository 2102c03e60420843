package org.neurosa.engine.mapping.paper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.neurosa.Mapping.PAPER;
import static org.neurosa.engine.mapping.paper.Cases.options;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.neurosa.Instances;
import org.neurosa.Mapping;
import org.neurosa.Problem;
import org.neurosa.ProblemKind;
import org.neurosa.engine.annealer.RandomStream;

class FiringTest {
  private static final Problem RING = Cases.ring(ProblemKind.MAXCUT, 20);

  private static Rule rule(String words) {
    var circuit = new Circuit(Mapping.PAPER, Instances.encoding(RING));
    return Rule.of(options(PAPER, 1, words).paper(), circuit, 1);
  }

  @Test
  void theWalkIsThePrintedRuleStepForStep() {
    RandomStream random = RandomStream.of(1, 0);
    var cut = new StringBuilder("0".repeat(20));
    for (Trace.Step step : Cases.trace(RING, options(PAPER, 50_000, "dt=4 pes=1"))) {
      long draw = random.nextLong();
      int vertex = (int) ((draw >>> 32) * 0x1p-32 * 20);
      double u = ((draw & 0xffffffffL) + 0.5) * 0x1p-32;
      double time = 1 + 4 * Math.floor((step.number() - 1) / 64.0) * 64;
      double threshold = 0.3125 / Math.log(1 + time / 8e4) * Math.log(2.5 * u + 1e-6);
      var flipped = new StringBuilder(cut);
      flipped.setCharAt(vertex, (char) (cut.charAt(vertex) ^ 1));
      if (RING.objective(flipped) - RING.objective(cut) > threshold) {
        cut = flipped;
      }
      assertThat(step.objective()).isEqualTo(RING.objective(cut));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "'', 100000000, 0.249448",
    "schedule=inverse, 100000000, 0.125",
    "schedule=exp, 100000000, 0.027945",
    "t0=2 c=1 dt=1, 0, 2.885390",
    "'table=10,4,20,2', 0, 4",
    "'table=10,4,20,2', 15, 3",
    "'table=10,4,20,2', 99, 2",
    "'table=0,4,20,2 cold-start=true', 399, 0.05",
    "'table=0,4,20,2 cold-start=true', 400, 4"
  })
  void schedulesHaveTheirTemperatures(String words, long step, double temperature) {
    assertThat(rule(words).schedule().temperature(step)).isCloseTo(temperature, within(1e-5));
  }

  @ParameterizedTest
  @EnumSource
  void everyNoiseHasTheSameMeanAndVariance(Noise noise) {
    var values = new DoubleSummaryStatistics();
    var squares = new DoubleSummaryStatistics();
    double mean = Math.log(2.5) - 1;
    for (int i = 0; i < 1 << 16; i++) {
      double value = noise.of(i << 16 | 1 << 15);
      values.accept(value);
      squares.accept((value - mean) * (value - mean));
    }
    assertThat(values.getAverage()).isCloseTo(mean, within(1e-3));
    assertThat(squares.getAverage()).isCloseTo(1, within(2e-3));
  }

  @ParameterizedTest
  @CsvSource({"8, 1.06, 1", "8, 1.07, 1.125", "8, -1000, -240", "8, 0.0009, 0", "16, 1e9, 65504"})
  void thresholdsRoundToTheirFormat(int bits, double value, double rounded) {
    assertThat(Precision.of(bits).round(value)).isEqualTo(rounded);
  }

  @Test
  void thirtyTwoBitsAreAFloat() {
    new Random(1)
        .doubles(1000, -100, 80)
        .map(Math::exp)
        .forEach(value -> assertThat(Precision.of(32).round(value)).isEqualTo((float) value));
  }

  @Test
  void theBernoulliTermThinsTheSpikes() {
    Problem lone = Problem.builder(ProblemKind.MAXCUT).variables(3).build();
    List<Trace.Step> steps = Cases.trace(lone, options(PAPER, 50_000, "bernoulli=0.25 pes=1"));
    assertThat(steps.stream().mapToInt(Trace.Step::active).average().orElseThrow())
        .isCloseTo(0.4 * 0.25, within(0.005));
  }

  @Test
  void aLateSpikeArrivesInTheEndAndADroppedOneNever() {
    Wiring wiring = new Circuit(Mapping.PAPER, Instances.encoding(RING)).wiring(0, 20);
    var exact = new WholeNetwork(wiring);
    exact.flip(3);
    var late = new Router(rule("late=1"), wiring);
    var lossy = new Router(rule("drop=1"), wiring);
    for (Router router : List.of(late, lossy)) {
      router.send(3, 1, 100, new RandomStream(1));
      router.deliver(119);
      assertThat(router.potentials).isEqualTo(wiring.rest());
      router.deliver(120);
    }
    assertThat(late.potentials).isEqualTo(exact.potentials).isNotEqualTo(wiring.rest());
    assertThat(lossy.potentials).isEqualTo(wiring.rest());
  }
}
