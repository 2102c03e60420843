package org.neurosa.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.neurosa.cli.Outcome.neurosa;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The commands on problems whose variables have values, and whose answers may be infeasible. */
class ConstrainedCommandsTest {
  private static final Path EXAMPLES = Path.of(System.getProperty("neurosa.root"), "examples");
  private static final String SOLVE = "solve --local --sweeps 300 --seed 1 --pes 1";

  /** With i + j ≤ 4, the objective is best at i = −2 and j = 6, where it is 20. */
  private static final String MODEL =
      "Maximize\n 3 j - i\nSubject To\n cap: i + j <= 4\nBounds\n -2 <= i <= 3\nGenerals\n i j\nEnd\n";

  @TempDir Path dir;

  @ParameterizedTest
  @CsvSource({
    "portfolio.lp, --problem model", "roster.lp, --problem model", "wards.dat, --problem qap",
    "features.wcnf, --problem sat", "exams.csv, --problem coloring",
        "exams.csv, --problem kcut --groups 3"
  })
  void answerIsSavedVerifiedAndStartsAnotherRun(String name, String kind) {
    Path file = EXAMPLES.resolve(name);
    for (Path saved : List.of(dir.resolve("a.json"), dir.resolve("a.csv"), dir.resolve("a.sol"))) {
      JsonNode result = neurosa(SOLVE, kind, file, "--top 3 --json -o", saved).succeeded().json();
      assertThat(result.get("feasible").asBoolean()).isTrue();
      assertThat(result.get("values")).hasSize(result.get("variables").asInt());
      assertThat(result.get("solutions").get(0).get("objective"))
          .isEqualTo(result.get("objective"));
      assertThat(result.get("solutions"))
          .map(s -> s.get("values"))
          .hasSizeGreaterThan(1)
          .doesNotHaveDuplicates();
      assertThat(neurosa("verify", kind, file, saved).succeeded().out())
          .contains(" " + result.get("objective").asLong() + ", feasible");
      JsonNode again =
          neurosa("solve --local --sweeps 1 --json", kind, file, "--initial", saved).json();
      assertThat(again.get("objective")).isEqualTo(result.get("objective"));
      assertThat(again.get("warnings")).allMatch(warning -> warning.asText().contains("sweeps"));
    }
  }

  @Test
  void integersAreShownByNameAndCanBePinned() throws IOException {
    Path model = Files.writeString(dir.resolve("m.lp"), MODEL);
    assertThat(neurosa(SOLVE, model).succeeded().out()).contains("objective   20", "j=6, i=-2");
    assertThat(neurosa(SOLVE, model, "--fix i=-1 --json").json().get("values"))
        .hasToString("[5,-1]");
    neurosa(SOLVE, model, "--fix i=4").failed(2, "--fix", "-2 to 3");
  }

  @Test
  void infeasibleAnswerIsPrintedNamesItsRowsAndExitsWithThree() throws IOException {
    String text = MODEL.replace("Bounds", " floor: i + j >= 6\n fine: i <= 3\nBounds\n j <= 9");
    Path model = Files.writeString(dir.resolve("m.lp"), text);
    Path saved = dir.resolve("a.csv");
    Outcome run = neurosa(SOLVE, model, "--exact off --json -o", saved);
    assertThat(run.status()).isEqualTo(3);
    assertThat(run.json().get("feasible").asBoolean()).isFalse();
    assertThat(run.json().get("violations").findValuesAsText("constraint"))
        .isNotEmpty()
        .isSubsetOf("cap", "floor");
    assertThat(run.err()).contains("infeasible", "may still exist");
    assertThat(saved).content().startsWith("# infeasible");
    assertThat(neurosa(SOLVE, model).out()).contains("NO, it breaks '");
    neurosa("verify", model, saved).failed(3, "infeasible", "breaks '");
  }

  @Test
  void aProofIsNamedAndNoMoreTimeIsAdvised() throws IOException {
    Path model = Files.writeString(dir.resolve("m.lp"), MODEL);
    assertThat(neurosa("solve --local", model).succeeded().out())
        .contains("status      optimal, proven");
    Files.writeString(model, MODEL.replace("Bounds", " floor: i + j >= 6\n fine: i <= 3\nBounds"));
    Outcome never = neurosa("solve --local", model);
    assertThat(never.status()).isEqualTo(3);
    assertThat(never.out()).contains("conflict    'cap', 'floor'");
    assertThat(never.err()).contains("cannot hold together").doesNotContain("more time");
    Path open = Files.writeString(dir.resolve("open.lp"), MODEL.replace("<= 4", ">= 4"));
    assertThat(neurosa("solve --local", open).status()).isEqualTo(4);
    assertThat(neurosa("solve", model, open).out())
        .contains("proven infeasible", "proven unbounded");
  }

  @Test
  void aGapEndsTheRunAndIsShownWithItsBound() throws IOException {
    Path model = Files.writeString(dir.resolve("m.lp"), Models.marketSplit());
    Outcome run = neurosa("solve --local --time-limit 2m --gap 50%", model).succeeded();
    assertThat(run.out())
        .contains("bound       1000, from HiGHS", "stopped     target")
        .containsPattern("gap +[\\d.]+%");
  }

  @Test
  void oneInATableIsTheValueOneAlsoWhereTheOtherValueIsTwo() throws IOException {
    Path model =
        Files.writeString(dir.resolve("m.lp"), "min\n7 i\nbounds\n1 <= i <= 2\ngen\ni\nend");
    Path table = Files.writeString(dir.resolve("a.csv"), "variable,value\ni,1\n");
    assertThat(neurosa("verify", model, table).succeeded().out()).contains("objective 7");
  }

  @Test
  void aSolversFileThatLeavesOutZerosIsVerifiedAndStartsARun() throws IOException {
    Path model = Files.writeString(dir.resolve("m.lp"), MODEL);
    Path saved =
        Files.writeString(
            dir.resolve("a.txt"), "objective value: 12.0000003\nj 4.0000001 (obj:3)\n");
    assertThat(neurosa("verify", model, saved).succeeded().out())
        .contains("objective 12, feasible");
    assertThat(neurosa(SOLVE, model, "--json --initial", saved).json().get("warnings")).isEmpty();
  }

  @Test
  void optionsAreNamedAsFlags() {
    neurosa(SOLVE, "--gap 5", Child.TORUS).failed(2, "--gap 5", "1%");
    neurosa(SOLVE, "--exact no", Child.TORUS).failed(2, "--exact");
    Path exams = EXAMPLES.resolve("exams.csv");
    neurosa(SOLVE, "--problem kcut", exams).failed(2, "--groups 3");
    neurosa(SOLVE, "--groups 3", exams).failed(2, "--problem kcut");
    neurosa(SOLVE, "--problem sat", exams).failed(2, "exams.csv:1", "--format");
  }
}
