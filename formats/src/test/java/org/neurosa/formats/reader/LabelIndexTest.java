package org.neurosa.formats.reader;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.Random;
import org.junit.jupiter.api.Test;

class LabelIndexTest {
  @Test
  void findsShortLongAndAccentedLabelsAsAMapDoes() {
    var random = new Random(1);
    var index = new LabelIndex();
    var map = new HashMap<String, Integer>();
    for (int trial = 0; trial < 20_000; trial++) {
      var text = new StringBuilder("a".repeat(random.nextInt(18)));
      random.ints(random.nextInt(4), 0, 5).forEach(i -> text.append("\0ab\u007fá".charAt(i)));
      String label = text.toString();
      assertThat(index.find(label)).isEqualTo(map.getOrDefault(label, LabelIndex.ABSENT));
      assertThat(index.get(map.computeIfAbsent(label, index::index))).isEqualTo(label);
    }
  }
}
