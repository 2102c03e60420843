package org.neurosa.engine.ising;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.neurosa.Instances;
import org.neurosa.engine.terms.Terms;

class IsingModelTest {
  @Test
  void renumberedModelHasTheEnergyOfTheKeptNeurons() {
    var random = new Random(1);
    for (int trial = 0; trial < 200; trial++) {
      int n = 2 + random.nextInt(12);
      var terms = new Terms.Collector(size -> {});
      for (int left = random.nextInt(40); left > 0; left--) {
        int p = random.nextInt(n);
        terms.add(p, (p + 1 + random.nextInt(n - 1)) % n, random.nextInt(9) - 4);
      }
      double[] fields = random.ints(n, -3, 4).asDoubleStream().toArray();
      IsingModel whole = IsingModel.of(terms.merged(n)::forEach, fields, 7);
      int[] kept = random.ints(0, n).distinct().limit(1 + random.nextInt(n)).toArray();
      byte[] spins = new byte[kept.length];
      // A spin of 0 takes a neuron out of the energy.
      byte[] all = new byte[n];
      for (int p = 0; p < kept.length; p++) {
        spins[p] = (byte) (2 * random.nextInt(2) - 1);
        all[kept[p]] = spins[p];
      }
      assertThat(whole.renumbered(kept).energy(spins))
          .as(Arrays.toString(kept))
          .isEqualTo(whole.energy(all));
    }
  }

  @Test
  void addedSynapsesAddTheirEnergyUnlessAnEndIsGone() {
    var random = new Random(1);
    for (int trial = 0; trial < 100; trial++) {
      IsingModel own = Instances.model(Instances.signed(12, random.nextDouble(), trial));
      IsingModel other = Instances.model(Instances.signed(12, random.nextDouble(), -trial));
      boolean[] gone = new boolean[12];
      byte[] spins = Instances.spins(12, random);
      byte[] staying = spins.clone();
      random.ints(3, 0, 12).forEach(p -> gone[p] = true);
      for (int p = 0; p < 12; p++) {
        staying[p] = gone[p] ? 0 : spins[p];
      }
      IsingModel sum = own.plusSynapses(other, gone);
      assertThat(sum.energy(spins))
          .isEqualTo(own.energy(spins) + other.energy(staying) - other.offset);
      assertThat(sum.coupling).doesNotContain(0);
    }
  }
}
