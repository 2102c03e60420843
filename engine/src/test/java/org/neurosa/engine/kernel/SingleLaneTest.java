package org.neurosa.engine.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.neurosa.Instances;
import org.neurosa.ProblemKind;
import org.neurosa.engine.annealer.RandomStream;
import org.neurosa.engine.ising.IsingModel;

class SingleLaneTest {
  @Test
  void atZeroTemperatureItDescendsToALocalMinimum() {
    var random = new Random(1);
    IsingModel model =
        Instances.model(
            Instances.random(ProblemKind.QUBO, 700, 0.01, random, () -> random.nextInt(-999, 999)));
    var lane = new SingleLane(new IntegerNetwork(model));
    lane.load(Instances.spins(700, random));
    for (int sweep = 0; sweep < 40; sweep++) {
      double before = model.energy(lane.spins());
      lane.sweep(0, new RandomStream(sweep));
      assertThat(model.energy(lane.spins())).isLessThanOrEqualTo(before);
    }
    assertThat(IntStream.range(0, 700))
        .allMatch(p -> lane.spins()[p] * model.localField(p, lane.spins()) <= 0);
  }
}
