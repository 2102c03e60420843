package org.neurosa.engine.annealer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class AnnealerTest {
  @Test
  void closedFormSatisfiesTheTunnellingEquation() {
    var annealer = new FnAnnealer(0.3125, 8e4);
    for (double time = 1; time < 1e10; time *= 7) {
      double step = time * 1e-5;
      double slope =
          (annealer.temperature(time + step) - annealer.temperature(time - step)) / (2 * step);
      double t = annealer.temperature(time);
      assertThat(8e4 * slope)
          .isCloseTo(-t * t / 0.3125 * Math.exp(-0.3125 / t), withinPercentage(1e-4));
    }
  }

  @Test
  void anEpochRunsFromItsHotEndToItsColdOneAndThenQuenches() {
    Epoch epoch = Epoch.of(new Temperatures(3, 0.2), 10_000, 50_000, true);
    assertThat(epoch.temperature(0)).isCloseTo(3, withinPercentage(1e-9));
    assertThat(epoch.temperature(epoch.stages() - 1)).isCloseTo(0.2, withinPercentage(1e-9));
    assertThat(epoch.temperature(epoch.stageAt(epoch.sweeps() - 1))).isZero();
  }

  @Test
  void theRandomStreamIsSplitMix64() {
    var stream = new RandomStream(42);
    var reference = new SplittableRandom(42);
    for (int i = 0; i < 100; i++) {
      assertThat(stream.nextLong()).isEqualTo(reference.nextLong());
    }
  }

  @Test
  void lanesGetChildrenInProportionToTheirBoltzmannWeights() {
    double[] energies = {1000, -Math.log(3), 1000, 0};
    assertThat(Resampling.children(energies, 1, 0.5)).containsExactly(0, 0b0101, 0, 0);
  }
}
