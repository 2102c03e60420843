package org.neurosa.formats.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CsvRowsTest {
  private static final List<String> PIECES =
      List.of("a", "1", "é", ",", ";", "\t", " ", "\u00a0", "\u2003", "\n", "\r", "\r\n");

  @Test
  void textWithoutQuotesIsSplitAsTheParserSplitsIt() {
    var random = new Random(1);
    for (int trial = 0; trial < 3000; trial++) {
      String text =
          random
              .ints(random.nextInt(25), 0, PIECES.size())
              .mapToObj(PIECES::get)
              .collect(Collectors.joining());
      var source = new Source("table", text.getBytes(UTF_8));
      char delimiter = ",;\t".charAt(trial % 3);
      assertThat(cells(new CsvRows(source, source.bytes(), delimiter, false)))
          .isEqualTo(cells(new CsvRows(source, source.bytes(), delimiter, true)));
    }
  }

  private static List<String> cells(Rows rows) {
    var cells = new ArrayList<String>();
    while (rows.next()) {
      IntStream.range(0, rows.size())
          .forEach(cell -> cells.add(rows.line() + ":" + rows.verbatim(cell)));
    }
    return cells;
  }
}
