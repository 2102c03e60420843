package org.neurosa.formats;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.neurosa.Options;
import org.neurosa.Problem;
import org.neurosa.Solver;

class SparseCliqueTest {
  @Test
  void aSparseGraphIsReadAndSolvedHoweverLargeItsComplement() {
    String text = "p edge 1000000 4\ne 1 2\ne 7 8\ne 8 9\ne 7 9\n";
    Problem problem = Problems.read(text, "clique").problem();
    assertThat(new Solver(Options.defaults().withSweeps(1)).solve(problem).objective())
        .isEqualTo(3);
  }
}
