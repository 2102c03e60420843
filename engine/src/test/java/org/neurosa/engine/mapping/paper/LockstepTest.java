package org.neurosa.engine.mapping.paper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.neurosa.Mapping.LOCKSTEP;
import static org.neurosa.engine.mapping.paper.Cases.options;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.neurosa.Problem;
import org.neurosa.ProblemKind;
import org.neurosa.Result;
import org.neurosa.Solver;
import org.neurosa.engine.mapping.PePlan;
import org.neurosa.engine.storage.StateReader;

class LockstepTest {
  /** Three lone neurons, each active with a chance of 0.4, of which PE 0 holds one. */
  @ParameterizedTest
  @CsvSource({"any, 0.26133, 0.26133", "pe-first, 0.2, 0.16"})
  void eachArbiterPicksWithItsOwnOdds(String arbiter, double alone, double shared) {
    Problem lone = Problem.builder(ProblemKind.MAXCUT).variables(3).build();
    List<Trace.Step> steps = Cases.trace(lone, options(LOCKSTEP, 40_000, "arbiter=" + arbiter));
    double[] shares = new double[3];
    steps.stream().filter(s -> s.spike() != 0).forEach(s -> shares[s.variable()] += 1 / 40_000.0);
    assertThat(shares).containsExactly(new double[] {alone, shared, shared}, within(0.008));
    assertThat(steps.stream().mapToInt(Trace.Step::active).average().orElseThrow())
        .isCloseTo(1.2, within(0.02));
  }

  @Test
  void everySpikeGainsMoreThanItsThreshold() {
    Problem problem = Cases.random(ProblemKind.MAXCUT, 40, 0.3, 1, 1);
    double objective = 0;
    for (Trace.Step step : Cases.trace(problem, options(LOCKSTEP, 2000, "dt=2 pes=4"))) {
      if (step.spike() != 0) {
        assertThat(step.objective() - objective).isGreaterThan(step.threshold());
      }
      objective = step.objective();
    }
    assertThat(objective).isPositive();
  }

  @Test
  void timeGrowsWithEveryNeuronTested() {
    List<Trace.Step> steps =
        Cases.trace(Cases.ring(ProblemKind.MAXCUT, 50), options(LOCKSTEP, 101, ""));
    assertThat(steps.get(100).temperature())
        .isCloseTo(0.3125 / Math.log(1 + (1 + 100 * 50 * 0.002) / 8e4), within(1e-6));
  }

  @Test
  void eachSliceFitsThePeMemoryAndNoneIsWasted() {
    Problem problem = Cases.random(ProblemKind.MAXCUT, 300, 0.05, 1, 1);
    List<PePlan> pes = Cases.plan(problem, options(LOCKSTEP, 1, "memory=8192")).pes();
    int neurons = 0;
    int synapses = 0;
    for (PePlan pe : pes) {
      var in = new StateReader(pe.settings());
      Rule.read(in);
      Wiring wiring = Wiring.read(in);
      long bytes = Wiring.bytes(wiring.size(), wiring.sources().length, wiring.target().length);
      assertThat(bytes).isBetween(pe.pe() == pes.size() - 1 ? 1L : 7500, 8192L);
      neurons += wiring.size();
      synapses += wiring.target().length;
    }
    assertThat(neurons).isEqualTo(300);
    assertThat(synapses).isEqualTo(2 * problem.terms());
  }

  @Test
  void peMemoryAndPesExcludeEachOther() {
    Problem ring = Cases.ring(ProblemKind.MAXCUT, 5);
    assertThatThrownBy(() -> Cases.plan(ring, options(LOCKSTEP, 1, "memory=8192").withPes(2)))
        .hasMessageContaining("pes would be ignored");
  }

  @Test
  void noPeIsLeftWithoutANeuron() {
    Result result =
        new Solver(options(LOCKSTEP, 100, "pes=8")).solve(Cases.ring(ProblemKind.MAXCUT, 5));
    assertThat(result.pes()).isEqualTo(5);
    assertThat(result.warnings()).singleElement().asString().contains("too few free neurons");
  }
}
