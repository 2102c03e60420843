package org.neurosa.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.neurosa.cli.Outcome.neurosa;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SampleAndBatchTest {
  private static final String TRIANGLE = "3 3\n1 2 1\n2 3 1\n1 3 1\n";

  @TempDir Path dir;

  private Path file(String name, String content) throws IOException {
    return Files.writeString(dir.resolve(name), content);
  }

  private static List<JsonNode> lines(Outcome outcome) {
    return outcome.out().lines().map(Outcome::parse).toList();
  }

  @Test
  void aMaximisedProblemIsSampledWithTheSignTurned() throws IOException {
    Outcome outcome =
        neurosa("sample", file("t.txt", TRIANGLE), "--beta 0.5 --reads 4000 --seed 1 --json")
            .succeeded();

    List<JsonNode> reads = lines(outcome);
    assertThat(reads)
        .hasSize(4000)
        .allMatch(
            read ->
                read.get("objective").asInt()
                    == (read.get("assignment").asText().matches("0+|1+") ? 0 : 2));
    assertThat(reads.stream().filter(read -> read.get("objective").asInt() == 0).count() / 4000.0)
        .isCloseTo(2 / (2 + 6 * Math.E), within(0.015));
    assertThat(outcome.err())
        .contains(
            "effective sample size of 4,000",
            Double.toString(Math.log(2 + 6 * Math.E)).substring(0, 10));
  }

  @Test
  void theReadsTableKeepsLabelsAsText() throws IOException {
    Path table = dir.resolve("reads.csv");

    neurosa(
            "sample",
            file("g.csv", "source,target\n\"a,b\",=c\n"),
            "--problem kcut --groups 3 --beta 50 --reads 5 -o",
            table)
        .succeeded();

    List<String> rows = Files.readAllLines(table);
    assertThat(rows.get(0)).isEqualTo("objective,\"a,b\",'=c");
    assertThat(rows.subList(1, rows.size()))
        .hasSize(5)
        .allMatch(row -> row.matches("1,([1-3]),(?!\\1)[1-3]"));
  }

  @Test
  void sampleRefusesWhatItCannotDraw() throws IOException {
    Path triangle = file("t.txt", TRIANGLE);

    neurosa("sample", triangle, "--beta -1").failed(2, "--beta must");
    neurosa("sample", triangle, "--beta 1 --reads 1e12").failed(2, "--reads must");
    neurosa("sample", triangle, "--beta 1 --problem mis").failed(2, "has constraints", "--top");
  }

  @Test
  void aFolderGivesARowForEachFileAndGoesOnPastABadOne() throws IOException {
    file("g10.txt", TRIANGLE);
    file("g2.txt", "2 1\n1 2 7\n");
    file("g3.txt", "3 2\n1 9 1\n2 3 1\n");
    file("README.md", "three graphs");
    Path table = dir.resolve("table.csv");

    // The second time, the folder holds the table too.
    for (int time = 0; time < 2; time++) {
      Outcome outcome = neurosa("solve", dir, "--sweeps 50 --pes 1 --json -o", table);

      assertThat(outcome.status()).isEqualTo(2);
      assertThat(lines(outcome))
          .map(row -> row.path("objective").asText("none"))
          .containsExactly("7.0", "none", "2.0");
      assertThat(outcome.err()).contains("3 of 3: ", "g3.txt:2", "2 of 3 files done; 1 failed");
      assertThat(Files.readAllLines(table))
          .hasSize(4)
          .element(1)
          .asString()
          .contains("g2.txt,maxcut,2,7,true");
    }
    neurosa("solve", dir, "-o", dir.resolve("g2.txt")).failed(2, "would overwrite");
  }

  @Test
  void aFileOfABatchGetsTheAnswerThatItGetsAlone() throws IOException {
    Path glass = dir.resolve("glass.txt");
    neurosa("generate random --nodes 400 --degree 8 --seed 1 --output", glass).succeeded();
    String how = "--local --sweeps 10 --seed 3 --pes 2 --json";

    Outcome alone = neurosa("solve", glass, how).succeeded();
    Outcome batch = neurosa("solve", file("t.txt", TRIANGLE), glass, how).succeeded();

    assertThat(lines(batch).get(1).get("assignment")).isEqualTo(alone.json().get("assignment"));
    assertThat(alone.json().at("/warnings/0").asText()).contains("may be far from the best");
    assertThat(alone.err()).containsOnlyOnce("may be far from the best");
    assertThat(batch.err())
        .containsOnlyOnce("may be far from the best")
        .contains("glass.txt: the limit left only");
    assertThat(neurosa("solve --local --sweeps 2000", dir.resolve("t.txt")).out())
        .containsPattern("reached +\\d+ times independently");
  }
}
