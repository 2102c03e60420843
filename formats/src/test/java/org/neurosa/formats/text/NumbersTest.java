package org.neurosa.formats.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NumbersTest {
  @Test
  void everyDecimalIsRoundedAsTheJdkRoundsIt() {
    var random = new Random(1);
    for (int round = 0; round < 50_000; round++) {
      String digits = Long.toString(random.nextLong() >>> (1 + random.nextInt(63)));
      int point = random.nextInt(digits.length() + 1);
      String text =
          (random.nextBoolean() ? "-" : "")
              + digits.substring(0, point)
              + "."
              + digits.substring(point)
              + (random.nextBoolean() ? "" : "E" + (random.nextInt(80) - 40));

      assertThat(Numbers.parse(text)).as(text).isEqualTo(Double.parseDouble(text));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", "-", ".", "e5", "1e", "1e+", "1d", "0x1p3", "1.2.3", "1,234.5", "--1"})
  void almostNumbersAreNone(String text) {
    assertThat(Numbers.isNumber(text)).isFalse();
  }
}
