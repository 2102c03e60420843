package org.neurosa.cli.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportTest {
  @TempDir Path folder;

  @Test
  void textStaysTextInASpreadsheet() throws IOException {
    try (CsvFile csv = new Report(folder).csv("table", "name,other,gap,missing")) {
      csv.row("=1+1", "a,b", -2.0, Double.NaN);
    }
    assertThat(Files.readString(folder.resolve("table.csv")))
        .isEqualTo("name,other,gap,missing\n'=1+1,\"a,b\",-2,\n");
  }

  @Test
  void aPageHoldsItsLibraryAndNoMarkupOfTheUsers() throws IOException {
    String name = "</script><img src=x>";
    Path page =
        new Report(folder).page("p", name, List.of(name), List.of(new Chart(name, "", "", "")));
    assertThat(Files.readString(page))
        .contains("Apache Software Foundation", "echarts.init")
        .doesNotContain("<img src=x>", "<script src");
  }

  @Test
  void aSampleSkipsMissingValuesAndCountsEndlessOnes() {
    double never = Double.POSITIVE_INFINITY;
    assertThat(Sample.of(List.of(4.0, Double.NaN, 1.0), v -> v).median()).isEqualTo(2.5);
    assertThat(Sample.of(List.of(never, 1.0, 2.0), v -> v).median()).isEqualTo(2);
    assertThat(Sample.of(List.of(never, 1.0), v -> v).median()).isEqualTo(never);
  }
}
