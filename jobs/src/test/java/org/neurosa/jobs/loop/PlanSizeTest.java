package org.neurosa.jobs.loop;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.neurosa.Mapping;
import org.neurosa.Options;
import org.neurosa.Problem;
import org.neurosa.ProblemKind;
import org.neurosa.SizeLimits;
import org.neurosa.engine.run.Planner;

/**
 * Plans grow in proportion to their problem, so a scale model of the largest one tells its size.
 */
class PlanSizeTest {
  private static final int SCALE = 2000;

  @ParameterizedTest
  @CsvSource({
    "MAXCUT, ENSEMBLE",
    "QUBO, ENSEMBLE",
    "ISING, ENSEMBLE",
    "MIS, ENSEMBLE",
    "QUBO, PARTITIONED",
    "QUBO, LOCKSTEP",
    "QUBO, PAPER"
  })
  void theLargestProblemThatTheJobAdmitsHasPlansThatFitAnArray(ProblemKind kind, Mapping mapping) {
    int variables = SizeLimits.VARIABLES / SCALE;
    var random = new Random(1);
    var builder = Problem.builder(kind).variables(variables);
    for (int term = 0; term < Admission.MAX_COUPLINGS / SCALE; term++) {
      int v = random.nextInt(variables);
      int w = (v + 1 + random.nextInt(variables - 1)) % variables;
      builder.term(v, w, kind == ProblemKind.MIS ? 1 : random.nextGaussian());
    }
    Options options = Options.defaults().withMapping(mapping).withPes(1);

    Planner.Plans plans = Planner.plan(0, "a", builder.build(), options, 1, 1);

    assertThat(plans.arbiter().toBytes().length).isLessThan(Integer.MAX_VALUE / SCALE);
    assertThat(plans.pes())
        .allSatisfy(pe -> assertThat(pe.toBytes().length).isLessThan(Integer.MAX_VALUE / SCALE));
  }
}
