package org.neurosa.engine.formulation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.neurosa.Instances;
import org.neurosa.Problem;
import org.neurosa.ProblemBuilder;
import org.neurosa.ProblemKind;
import org.neurosa.engine.ising.IsingModel;
import org.neurosa.engine.ising.Spins;

class DominationTest {
  private static final int SIZE = 7;
  private static final int PARTS = 1500;

  /** Returns a ground state of a model whose parts share no synapse. */
  private static byte[] groundState(IsingModel model) {
    byte[] best = Spins.allOff(model.neurons());
    for (int from = 0; from < best.length; from += SIZE) {
      byte[] spins = best.clone();
      double change = 0;
      double least = 0;
      for (int gray = 1; gray < 1 << SIZE; gray++) {
        int p = from + Integer.numberOfTrailingZeros(gray);
        change -= 2 * spins[p] * model.localField(p, spins);
        Spins.flip(spins, p);
        if (change < least) {
          least = change;
          System.arraycopy(spins, from, best, from, SIZE);
        }
      }
    }
    return best;
  }

  @Test
  void aBestSetOfWhatIsLeftIsABestSetOfAllAndHasItsEnergy() {
    var random = new Random(1);
    ProblemBuilder graph = Problem.builder(ProblemKind.MIS).variables(SIZE * PARTS);
    for (int v = 0; v < SIZE * PARTS; v++) {
      graph.linear(v, random.nextInt(1, 5));
      for (int u = v - v % SIZE; u < v; u++) {
        if (random.nextBoolean()) {
          graph.term(u, v, 1);
        }
      }
    }
    Problem problem = graph.build();
    IsingModel whole = Instances.model(problem);
    IsingModel left = Domination.reduce(whole, problem::linear);
    assertThat(IntStream.range(0, left.neurons()).filter(v -> left.degree(v) < whole.degree(v)))
        .hasSizeGreaterThan(PARTS);
    byte[] best = groundState(left);
    double energy = left.energy(best);
    Instances.encoding(problem).repair(best);
    assertThat(problem.violation(Instances.assignment(best))).isEmpty();
    assertThat(-problem.objective(Instances.assignment(best)))
        .isEqualTo(whole.energy(groundState(whole)))
        .isEqualTo(energy);
  }
}
