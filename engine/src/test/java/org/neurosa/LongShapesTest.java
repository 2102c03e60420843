package org.neurosa;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Legal problems on which a cost that grows with the square of their size would take minutes. */
class LongShapesTest {
  private static final int N = 120_000;
  private static final Options BRIEF =
      Options.defaults().withSeed(1).withPes(1).withSweeps(1).withExact(false);

  private final ProblemBuilder model = Problem.builder(ProblemKind.MODEL);

  @Test
  void eachRowRaisesTheMakespan() {
    model.variables(N + 1).domain(N, Domain.integer(0, 2 * N)).linear(N, 1);
    for (int i = 0; i < N; i++) {
      model.row(Row.atLeast("job", Polynomial.builder().add(1, N).add(-5, i).build(), i));
    }

    assertThat(new Solver(BRIEF).solve(model.build()).objective()).isGreaterThanOrEqualTo(N - 1);
  }

  @Test
  void oneBitStandsInEveryClause() {
    model.variables(2 * N + 1);
    IntStream.range(0, N).forEach(i -> model.hardClause(Polynomial.not(2 * N), Polynomial.not(i)));
    IntStream.range(0, N).forEach(i -> model.hardClause(2 * N, N + i));

    assertThat(new Solver(BRIEF.withSweeps(1000).withTarget(0)).solve(model.build()).feasible())
        .isTrue();
  }

  @Test
  void aDescentPassesEverBetterRunnersUp() {
    var random = new Random(1);
    ProblemBuilder cut = Problem.builder(ProblemKind.KCUT).variables(N).groups(3);
    IntStream.range(0, 3 * N).forEach(edge -> cut.term(edge / 3, random.nextInt(N), 1));

    assertThat(new Solver(BRIEF.withTop(2)).solve(cut.build()).solutions()).hasSize(2);
  }

  @Test
  void allVerticesOfASparseGraphAreNoClique() {
    double[] all = new double[N];
    Arrays.fill(all, 1);

    assertThat(
            Problem.builder(ProblemKind.CLIQUE).variables(N).term(0, 1, 1).build().violations(all))
        .hasSize(100);
  }
}
