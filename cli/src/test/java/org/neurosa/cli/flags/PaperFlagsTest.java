package org.neurosa.cli.flags;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.neurosa.PaperOptions;
import org.neurosa.cli.Outcome;
import org.neurosa.cli.report.Fixtures;
import picocli.CommandLine;

class PaperFlagsTest {
  @TempDir Path folder;

  private static PaperOptions parse(String flag) {
    return CommandLine.populateCommand(new PaperFlags(), flag).options();
  }

  private PaperOptions schedule(String text) throws IOException {
    return parse("--schedule=" + Files.writeString(folder.resolve("s.csv"), text));
  }

  private Outcome solve(String flags) throws IOException {
    Path graph = Files.writeString(folder.resolve("five.txt"), Fixtures.PENTAGON);
    var words = new ArrayList<Object>(List.of("solve", graph, "--seed=1", "--pes=1"));
    for (String word : flags.split(" ", -1)) {
      words.add(word.replace("FOLDER", folder.toString()));
    }
    return Outcome.neurosa(words);
  }

  @ParameterizedTest
  @CsvSource({"4096, 4096", "128KB, 131072", "128kib, 131072", "1.5 MB, 1572864"})
  void sizesAreReadAsPeopleWriteThem(String text, long bytes) {
    assertThat(parse("--pe-memory=" + text).peMemory()).isEqualTo(bytes);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0 2.5\n1e3 0.5",
        "# mine\nstep,temperature\n0,2.5\n\n1000,0.5\n",
        "\uFEFFMy schedule\r\nTemperature;Step\r\n2,5;0\r\n0,5;1000\r\n"
      })
  void aScheduleReadsTheSameHoweverItIsSaved(String text) throws IOException {
    assertThat(schedule(text).scheduleTable()).containsExactly(0.0, 2.5, 1000.0, 0.5);
  }

  @ParameterizedTest
  @CsvSource({
    "'', s.csv:1: the file is empty",
    "hello, s.csv:1: no line",
    "0 1/5, s.csv:2: value 2",
    "0 1/5 -1, s.csv:2: a step or a temperature",
    "5 1/5 2, s.csv:2: this step",
    "0 1 2, s.csv:1: a schedule has two columns"
  })
  void aBadScheduleNamesItsLine(String text, String cause) {
    assertThatThrownBy(() -> schedule(text.replace('/', '\n'))).hasMessageContaining(cause);
  }

  @ParameterizedTest
  @ValueSource(strings = {"lockstep", "paper"})
  void aTraceHasEveryNthStepAndLeavesTheAnswerAlone(String mapping) throws IOException {
    String run = "--local --json --steps=500 --noise=uniform --mapping=" + mapping;
    String traced = solve(run + " --trace=FOLDER/t.csv --trace-every=10").out();
    String clock = "Millis\":\\d+";
    assertThat(traced.replaceAll(clock, "")).isEqualTo(solve(run).out().replaceAll(clock, ""));
    var rows = Fixtures.rows(folder.resolve("t.csv"));
    assertThat(rows).hasSize(50).last().satisfies(r -> assertThat(r).containsEntry("step", "500"));
    assertThat(rows).extracting(row -> row.get("spike")).contains("ON", "OFF");
  }

  @ParameterizedTest
  @CsvSource({
    "--mapping=paper --trace=FOLDER/t.csv, Add --local",
    "--local --trace=FOLDER/t.csv, no single steps",
    "--local --mapping=paper --trace-every=5, Add --trace",
    "--local --mapping=paper --trace=FOLDER/five.txt, overwrite the problem",
    "--local --mapping=paper --schedule=linear, neither a file nor",
    "--local --mapping=lockstep --pe-memory=lots, is not a size",
    "--local --cold-start, would ignore"
  })
  void anOptionThatCannotApplyIsRefused(String flags, String cause) throws IOException {
    solve(flags).failed(2, cause);
    assertThat(folder.resolve("t.csv")).doesNotExist();
  }
}
