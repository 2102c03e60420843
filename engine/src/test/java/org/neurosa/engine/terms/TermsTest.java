package org.neurosa.engine.terms;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

class TermsTest {
  @Test
  void pairsAreSortedAndAddedUpInTheirOrderOfArrivalHoweverManyComeSorted() {
    var random = new Random(1);
    for (int trial = 0; trial < 500; trial++) {
      int[] keys =
          random
              .ints(random.nextInt(40), 0, 25)
              .map(k -> 5 * Math.min(k / 5, k % 5) + Math.max(k / 5, k % 5))
              .toArray();
      Arrays.sort(keys, 0, random.nextInt(keys.length + 1));
      var collector = new Terms.Collector(size -> {});
      var sums = new TreeMap<Integer, Double>();
      for (int key : keys) {
        double weight = random.nextGaussian();
        collector.add(key % 5, key / 5, weight);
        sums.merge(key, weight, Double::sum);
      }
      var merged = new ArrayList<Map.Entry<Integer, Double>>();
      collector.merged(5).forEach((p, q, weight) -> merged.add(Map.entry(5 * p + q, weight)));
      assertThat(merged).containsExactlyElementsOf(sums.entrySet());
    }
  }
}
