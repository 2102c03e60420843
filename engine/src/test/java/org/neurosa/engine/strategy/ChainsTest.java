package org.neurosa.engine.strategy;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.neurosa.Constrained;
import org.neurosa.Problem;
import org.neurosa.ProblemKind;
import org.neurosa.engine.formulation.Encoding;
import org.neurosa.engine.formulation.Formulation;
import org.neurosa.engine.formulation.Pins;
import org.neurosa.engine.kernel.KernelChoice;
import org.neurosa.engine.network.State;

/** A run tries every state of a problem this small, so the chains are checked without that. */
class ChainsTest {
  @ParameterizedTest
  @EnumSource(names = {"MODEL", "SAT"})
  void thePortfolioAloneReachesTheBruteForceOptimum(ProblemKind kind) {
    for (int seed = 0; seed < 200; seed++) {
      Problem problem = Constrained.random(kind, 4 + seed % 8, seed);
      List<Constrained.Answer> all = Constrained.enumerate(problem);
      Encoding encoding = Formulation.of(kind).encode(problem, Pins.NONE);
      var portfolio =
          new Portfolio(
              encoding.networks(),
              new Strategy.Setting(1, 0, 0, 1, 0, KernelChoice.FASTEST),
              false);
      boolean reached = all.isEmpty();
      for (int round = 0; round < 12 && !reached; round++) {
        Strategy.Outcome outcome =
            portfolio.work(round, State.of(new int[problem.variables()]), false);
        if (!outcome.offer().best().isEmpty() && outcome.score().isFeasible()) {
          double objective =
              Constrained.objective(problem, encoding.values(outcome.offer().best()));
          assertThat(outcome.score().objective(problem.sense()))
              .as("seed " + seed)
              .isEqualTo(objective + 0.0);
          reached = objective == all.get(0).objective();
        }
      }
      assertThat(reached).as("seed " + seed).isTrue();
    }
  }
}
