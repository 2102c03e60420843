package org.neurosa.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.neurosa.formats.Problems.lines;
import static org.neurosa.formats.Problems.refusal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.neurosa.Assignment;
import org.neurosa.Mapping;
import org.neurosa.ProblemKind;
import org.neurosa.Result;
import org.neurosa.Sense;
import org.neurosa.Solution;
import org.neurosa.Status;
import org.neurosa.StopReason;

class SolutionFileTest {
  @TempDir Path folder;

  @Test
  void recordIsOneLineWithEveryFieldOfTheResult() {
    String json = ResultJson.write(result(ProblemKind.MAXCUT, List.of("a\n\u001b\u009b", "é")));

    assertThat(json)
        .startsWith("{\"version\":1,\"id\":\"demo\",\"problem\":\"maxcut\",\"sense\":\"MAX\",")
        .contains("\"mapping\":\"ensemble\"", "\"stopReason\":\"STALL\"", "\"é\"")
        .contains("\"solutions\":[{\"objective\":6.5,\"assignment\":\"10\",\"values\":[]}]")
        .doesNotContainPattern("\\p{Cc}");
    for (var field : Result.class.getRecordComponents()) {
      assertThat(json).contains("\"" + field.getName() + "\":");
    }
  }

  @Test
  void jsonKeepsWhatVerifyNeeds() {
    Path file = folder.resolve("result.json");
    SolutionFile.write(file, result(ProblemKind.MIS, List.of("a", "b")));
    SavedSolution saved = SolutionFile.read("f", ProblemText.load(file));

    assertThat(saved.assignment()).isEqualTo(new Assignment("10", List.of("a", "b"), List.of()));
    assertThat(saved.problem()).contains(ProblemKind.MIS);
    assertThat(saved.sense()).contains(Sense.MAX);
    assertThat(saved.objective()).contains(6.5);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "=1+1",
        "+x",
        "-x",
        "@x",
        "007",
        "1-2",
        "1e5",
        "1234567890123456",
        "MARCH1",
        "true"
      })
  void labelThatASpreadsheetWouldRunOrConvertGetsAnApostrophe(String label) {
    assertThat(SolutionFile.csv(result(ProblemKind.MAXCUT, List.of(label, "Bern"))))
        .isEqualTo("variable,value\n'" + label + ",1\nBern,0\n");
  }

  @Test
  void spinsAreWrittenAsSpins() {
    assertThat(SolutionFile.csv(result(ProblemKind.ISING, List.of())))
        .isEqualTo("variable,value\n1,1\n2,-1\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"s.CSV", "s.json"})
  void anyLabelReadsBackUnchanged(String name) {
    var random = new Random(1);
    String[] parts = "a~1~0~ ~,~;~|~\"~'~=~#~%~/~\n~\r~\t~é~e\u0301~😀~\u00a0".split("~", -1);
    for (int round = 0; round < 500; round++) {
      String[] labels = {"", ""};
      for (int i = random.nextInt(10); i >= 0; i--) {
        labels[random.nextInt(2)] += parts[random.nextInt(parts.length)];
      }
      Result result = result(ProblemKind.ISING, List.of(labels[0], labels[1] + "z"));
      String text = name.endsWith("json") ? ResultJson.write(result) : SolutionFile.csv(result);

      assertThat(SolutionFile.read(name, text.getBytes(UTF_8)).assignment())
          .as(text)
          .extracting(Assignment::bits, Assignment::labels)
          .containsExactly("10", result.labels());
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '¦',
      quoteCharacter = '¤',
      value = {
        "Variable;Value;/'007;1,0;/Köln;0;/;; ¦ 10 ¦ [007, Köln]",
        "note→value→variable/x→TRUE→a/→FALSE→'t Hooft ¦ 10 ¦ [a, 't Hooft]",
        "town,side/a,0/b,1 ¦ 01 ¦ [a, b]",
        "2 1/1 0 ¦ 10 ¦ [2, 1]",
        "variable,value/1,0/2,1 ¦ 01 ¦ []",
        "sides/0/1//1 ¦ 011 ¦ []",
        "+1/-1/1.0 ¦ 101 ¦ []",
        "1 0 ¦ 10 ¦ []",
        "1,0,0,1 ¦ 1001 ¦ []",
        "00101 ¦ 00101 ¦ []",
        "{\"id\": \"x\", \"result\": {\"assignment\": \"01\"}} ¦ 01 ¦ []"
      })
  void solutionsAsPeopleSaveThemAreRead(String text, String bits, String labels) {
    byte[] content = lines(text).replace("\n", "\r\n").getBytes(ISO_8859_1);
    Assignment assignment = SolutionFile.read("f", content).assignment();

    assertThat(assignment.bits()).isEqualTo(bits);
    assertThat(assignment.labels()).hasToString(labels);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '¦',
      quoteCharacter = '¤',
      value = {
        "0/1/two ¦ f:3: 'two' is not",
        "variable,value/a,1/a,0 ¦ f:3: the variable 'a' occurs twice",
        "{\"version\": 2} ¦ f:1: a newer NeuroSA",
        "{\"objective\": 2} ¦ f:1: the field 'assignment' is missing",
        "{/\"assignment\": \"012\"} ¦ f:2: an assignment may hold only"
      })
  void faultySolutionIsRefused(String text, String message) {
    assertThat(refusal(() -> SolutionFile.read("f", lines(text).getBytes(UTF_8))))
        .startsWith(message);
  }

  @Test
  void writingReplacesTheFileBehindALinkAndLeavesNothingElse() throws IOException {
    Path file = Files.writeString(folder.resolve("old.csv"), "a longer, earlier content".repeat(9));
    Path link = Files.createSymbolicLink(folder.resolve("latest.CSV"), file);
    SolutionFile.write(link, result(ProblemKind.QUBO, List.of()));

    assertThat(link).isSymbolicLink();
    assertThat(file).hasContent("variable,value\n1,1\n2,0\n");
    assertThat(folder.toFile().list()).hasSize(2);
  }

  @Test
  void pathIsCheckedWithoutCreatingTheFile() {
    SolutionFile.checkWritable(folder.resolve("new.json"));

    assertThat(folder).isEmptyDirectory();
    assertThat(refusal(() -> SolutionFile.checkWritable(folder))).contains("is a directory");
    assertThat(refusal(() -> SolutionFile.checkWritable(folder.resolve("no/s.csv"))))
        .contains("directory does not exist");
    assertThat(refusal(() -> SolutionFile.checkWritable(folder.resolve("s.xlsx"))))
        .contains(".csv");
  }

  private static Result result(ProblemKind kind, List<String> labels) {
    return new Result(
        "demo",
        kind,
        Sense.MAX,
        2,
        6.5,
        "10",
        labels,
        List.of(new Solution(6.5, "10", List.of())),
        StopReason.STALL,
        "",
        List.of(),
        1,
        2,
        Mapping.ENSEMBLE,
        "plain",
        0.5,
        0.1,
        3,
        4,
        0,
        5,
        6,
        7,
        1,
        List.of(),
        true,
        List.of(),
        null,
        0,
        Status.FEASIBLE,
        null,
        null,
        List.of(),
        null,
        null,
        null);
  }
}
