package org.neurosa.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.neurosa.cli.Outcome.neurosa;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.neurosa.cli.console.Durations;
import picocli.CommandLine;

/** The commands, as far as they go without a broker. */
class CommandsTest {
  @TempDir Path dir;
  private Path ring;

  @BeforeEach
  void writeARingOfFive() throws IOException {
    ring = write("ring.txt", "5 5\n1 2 1\n2 3 1\n3 4 1\n4 5 1\n5 1 1\n");
  }

  @Test
  void everyCommandsHelpShowsAnExampleOfItselfThatParses() {
    for (CommandLine command : Main.commandLine("").getSubcommands().values()) {
      String name = command.getCommandName();
      if (!command.getCommandSpec().usageMessage().hidden()) {
        String example = neurosa(name, "--help").succeeded().out().split("Example:\\R", -1)[1];
        assertThat(example).contains("neurosa " + name);
        String first = example.lines().findFirst().orElseThrow().strip();
        if (first.startsWith("neurosa") && !first.contains("'")) {
          Main.commandLine(name).parseArgs(first.substring("neurosa ".length()).split(" ", -1));
        }
      }
    }
  }

  @Test
  void noCommandListsTheCommands() {
    Outcome bare = neurosa();
    assertThat(bare.status()).isEqualTo(2);
    assertThat(bare.err()).contains("solve", "submit", "Example:");
  }

  @Test
  void anOddRingLosesOneEdgeAndVerifyAgrees() {
    Path saved = dir.resolve("result.json");
    Outcome solved = neurosa("solve --local --sweeps 1e2 --json", ring, "--output", saved);
    assertThat(solved.succeeded().json().get("objective").asDouble()).isEqualTo(4);
    assertThat(neurosa("verify", ring, saved).succeeded().out()).contains("cut 4", "as claimed");
  }

  @Test
  void verifyTakesTheKindFromTheResultAndMatchesByLabel() throws IOException {
    Path path = write("path.csv", "source,target\nAnn,Bo\nBo,Cy\n");
    Path saved = dir.resolve("set.json");
    assertThat(neurosa("solve --local --sweeps 100 --problem mis", path, "-o", saved).out())
        .contains("set weight  2", "Ann, Cy");
    Path reordered = write("reordered.csv", "source,target\nBo,Cy\nAnn,Bo\n");
    assertThat(neurosa("verify", reordered, saved).succeeded().out()).contains("set weight 2");
  }

  @Test
  void verifyRefusesWhatIsFalse() throws IOException {
    Path boast = write("boast.json", "{\"objective\": 5, \"assignment\": \"01010\"}");
    neurosa("verify", ring, boast).failed(1, "claims 5", "cut 4");
    Path neighbours = write("neighbours.txt", "1 1 0 0 0");
    neurosa("verify --problem mis", ring, neighbours).failed(1, "infeasible", "1 and 2");
    neurosa("verify", ring, write("short.txt", "1 0 1")).failed(2, "3 values", "5 variables");
  }

  @Test
  void pinsWarmStartsAndTopReachTheSolver() throws IOException {
    JsonNode pinned = neurosa("solve --local --sweeps 99 --json --fix 1=1 --fix 2=+1", ring).json();
    assertThat(pinned.get("assignment").asText()).isEqualTo("11010");
    Path start = write("start.txt", "0 1 1 0 1");
    JsonNode warm =
        neurosa("solve --local --sweeps 99 --json --top 3 --initial", start, ring).json();
    assertThat(warm.get("assignment").asText()).isEqualTo("01101");
    assertThat(warm.get("solutions")).hasSize(3);
  }

  @Test
  void aPlantedGraphReachesTheCutThatItsGeneratorProves() {
    Path graph = dir.resolve("planted.txt");
    String said = neurosa("generate planted --nodes 40 -o", graph).succeeded().err();
    JsonNode result = neurosa("solve --local --sweeps 3000 --seed 1 --pes 1 --json", graph).json();
    assertThat(said.strip()).isEqualTo("the maximum cut is " + result.get("objective").asLong());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--time-limit soon | 'soon' is not a time",
        "--time-limit 0s | is not a time",
        "--sweeps 1.5 | not a whole number",
        "--pes 0 | pes must be",
        "--mapping quantum | ensemble",
        "--steps 10 | would ignore --steps",
        "--noise gaussian | would ignore",
        "--fix 9=1 | not a variable",
        "--fix 1=2 | its values are 0 and 1",
        "--fix 1=half | NAME=1",
        "--fix 1=1 --fix 1=0 | both values",
        "--time-limt 1s | --time-limit",
        "--output - | --json",
      })
  void aBadOptionIsRefusedBeforeAnyBrokerIsInvolved(String options, String message) {
    // Port 0 cannot be connected to, so getting that far would end with status 1.
    for (String command :
        List.of("solve", "solve --local", "submit --bootstrap-server 127.0.0.1:0 --wait")) {
      Outcome outcome = neurosa(command, ring, options);
      outcome.failed(2, message);
      assertThat(outcome.err()).doesNotContain("starting");
    }
  }

  @Test
  void aBadFileIsNamedWithItsLine() throws IOException {
    neurosa("solve", write("bad.txt", "3 2\n1 2 1\n2 4 1\n")).failed(2, "bad.txt:3");
    neurosa("solve", dir.resolve("absent.txt")).failed(2, "absent.txt");
  }

  @Test
  void anOutputThatWouldLoseWorkIsRefusedBeforeSolving() {
    String endless = "solve --time-limit none";
    neurosa(endless, ring, "-o", dir.resolve("absent/result.json")).failed(2, "absent");
    neurosa(endless, ring, "-o", dir.resolve("./ring.txt")).failed(2, "overwrite the problem");
  }

  @Test
  void aLabelCannotSteerTheTerminal() throws IOException {
    String gml = "graph [ node [ id 1 label \"a&#27;[2J\" ] node [ id 2 label \"b\u202e\" ] ]";
    Outcome outcome = neurosa("solve --local --sweeps 9 --problem mis", write("odd.gml", gml));
    assertThat(outcome.succeeded().out()).contains("[2J").doesNotContain("\033", "\u202e");
  }

  @ParameterizedTest
  @CsvSource({"500ms,500", "1.5s,1500", "10,10000", "1h30m,5400000", "2 min,120000", "1D,86400000"})
  void timesAreReadAsPeopleWriteThem(String text, long millis) {
    assertThat(Durations.parse(text)).hasMillis(millis);
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(dir.resolve(name), text);
  }
}
