package org.neurosa.engine.mapping.ensemble;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.neurosa.Options;
import org.neurosa.Problem;
import org.neurosa.ProblemKind;
import org.neurosa.Solver;
import org.neurosa.engine.network.Score;

class HitsTest {
  private static long hits(ProblemKind kind, int size, long sweeps) {
    var random = new Random(1);
    var builder = Problem.builder(kind).variables(size).offset(0.3);
    for (int t = 0; t < 4 * size; t++) {
      builder.term(
          t % size,
          (t + 1 + random.nextInt(size - 1)) % size,
          kind.isSet() ? 1 : random.nextGaussian());
    }
    Problem problem = (kind == ProblemKind.KCUT ? builder.groups(3) : builder).build();
    return new Solver(Options.defaults().withSeed(1).withPes(2).withSweeps(sweeps))
        .solve(problem)
        .hits();
  }

  @ParameterizedTest
  @EnumSource(names = {"MAXCUT", "MIS", "QUBO", "ISING", "MODEL", "KCUT"})
  void anEasyProblemIsSolvedAgainAndAgain(ProblemKind kind) {
    assertThat(hits(kind, 24, 5000)).isGreaterThan(5);
  }

  @Test
  void aRunThatIsStillGainingHasOneHit() {
    assertThat(hits(ProblemKind.ISING, 2000, 300)).isOne();
  }

  @Test
  void onlyAnnealsThatEndAtTheBestScoreCount() {
    var hits = new Hits(0.1);
    assertThat(hits.of(Score.feasible(5))).isZero();

    for (double cost : new double[] {5, 5, 0.3, 0.31, 0.1 + 0.2, 5, 0.3}) {
      hits.add(Score.feasible(cost));
    }
    hits.add(new Score(1, 0.3));

    assertThat(hits.of(Score.feasible(0.3))).isEqualTo(3);
    assertThat(hits.of(Score.feasible(0.29))).isOne();
  }
}
