package org.neurosa.engine.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.neurosa.Instances;
import org.neurosa.Problem;
import org.neurosa.ProblemBuilder;
import org.neurosa.ProblemKind;
import org.neurosa.engine.annealer.RandomStream;
import org.neurosa.engine.ising.IsingModel;

class SoftSpinsTest {
  private final Random random = new Random(1);

  private static byte[] relax(SoftSpins relaxation, IsingModel model, int steps) {
    relaxation.restart(new RandomStream(1));
    for (int done = 0; done < steps; done++) {
      relaxation.step(done, steps);
    }
    byte[] spins = new byte[model.neurons()];
    for (int p = 0; p < spins.length; p++) {
      spins[p] = (byte) (2 * relaxation.side(p) - 1);
    }
    return spins;
  }

  @Test
  void oscillatorsCutEveryEdgeOfABipartiteGraph() {
    ProblemBuilder graph = Problem.builder(ProblemKind.MAXCUT).variables(600);
    for (int edge = 0; edge < 3000; edge++) {
      graph.term(edge % 300, 300 + random.nextInt(300), 1);
    }
    Problem problem = graph.build();
    IsingModel model = Instances.model(problem);
    assertThat(problem.objective(Instances.assignment(relax(new Oscillators(model), model, 100))))
        .isEqualTo(3000);
  }

  @Test
  void messagesFindTheGroundStateOfATree() {
    for (int trial = 0; trial < 30; trial++) {
      ProblemBuilder tree = Problem.builder(ProblemKind.ISING).variables(10).linear(0, 0.5);
      for (int v = 1; v < 10; v++) {
        tree.linear(v, random.nextInt(-2, 3)).term(v, random.nextInt(v), random.nextInt(1, 4));
      }
      Problem problem = tree.build();
      IsingModel model = Instances.model(problem);
      assertThat(model.energy(relax(new Messages(model), model, 1000)))
          .isEqualTo(Instances.enumerate(problem).get(0).objective());
    }
  }
}
