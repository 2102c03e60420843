package org.neurosa.engine.ising;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.neurosa.Instances;
import org.neurosa.ProblemKind;

class BlocksTest {
  @ParameterizedTest
  @EnumSource(names = {"MAXCUT", "ISING"})
  void blocksHaveTheEnergiesOfTheStatesThatTheyStandFor(ProblemKind kind) {
    var random = new Random(1);
    for (int trial = 0; trial < 50; trial++) {
      IsingModel model =
          Instances.model(Instances.random(kind, 40, 0.1, random, random::nextGaussian));
      List<byte[]> parents = Stream.generate(() -> Instances.spins(40, random)).limit(3).toList();
      var blocks = new Blocks(model, parents);
      byte[] asFirst = new byte[blocks.model().neurons()];
      Arrays.fill(asFirst, (byte) 1);
      byte[] other = Instances.spins(asFirst.length, random);
      assertThat(asFirst.length).isLessThan(40);
      assertThat(model.energy(blocks.expand(Spins.toState(other))) - model.energy(parents.get(0)))
          .isCloseTo(blocks.model().energy(other) - blocks.model().energy(asFirst), within(1e-9));
    }
  }
}
