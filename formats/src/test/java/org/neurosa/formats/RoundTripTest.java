package org.neurosa.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.neurosa.formats.Problems.gzip;
import static org.neurosa.formats.Problems.options;
import static org.neurosa.formats.Problems.read;
import static org.neurosa.formats.Problems.spell;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.neurosa.Problem;
import org.neurosa.engine.reading.ReadOptions;

class RoundTripTest {
  @Test
  void everyFormatHasAWriterInTheseTestsOrCasesInTheTableOfModels() throws IOException {
    Stream<String> models =
        Files.readAllLines(Problems.ROOT.resolve("formats/src/test/resources/models.txt")).stream()
            .filter(line -> line.contains("¦") && !line.startsWith("#"))
            .map(line -> line.split("¦", -1)[2].strip());
    assertThat(Stream.concat(Arrays.stream(Writers.values()).map(writer -> writer.format), models))
        .hasSameElementsAs(ProblemReader.formats());
  }

  @ParameterizedTest
  @EnumSource
  void writtenProblemReadsBackBitForBit(Writers writer) {
    var random = new Random(1);
    for (int round = 0; round < 100; round++) {
      Problem problem = writer.draw(random);
      String text = writer.write(problem);
      Reading reading = read(text, writer.options);
      Problem named = read(text, (writer.options + " format=" + writer.format).strip()).problem();

      assertThat(reading.format()).as(text).isEqualTo(writer.format);
      assertThat(numbers(reading.problem())).as(text).isEqualTo(numbers(problem));
      assertThat(reading.problem().warnings()).as(text).isEmpty();
      assertThat(spell(named)).isEqualTo(spell(reading.problem()));
    }
  }

  @ParameterizedTest
  @EnumSource
  void fileReadsTheSameHoweverItWasSaved(Writers writer) {
    String text = writer.write(writer.draw(new Random(3)));
    String clean = spell(read(text, writer.options).problem());

    for (byte[] saved : savedForms(text)) {
      byte[] sent = ProblemText.decode("f", saved).getBytes(UTF_8);
      for (byte[] content : List.of(saved, sent)) {
        assertThat(spell(ProblemReader.read("f", content, options(writer.options)).problem()))
            .isEqualTo(clean);
      }
    }
  }

  @ParameterizedTest
  @EnumSource(
      mode = EnumSource.Mode.EXCLUDE,
      names = {"DIMOD_JSON", "BQPJSON", "NODE_LINK", "GRAPHML", "ADJACENCY_LIST"})
  void titleAndCommentsChangeNothing(Writers writer) {
    var random = new Random(4);
    for (int round = 0; round < 20; round++) {
      String text = writer.write(writer.draw(random));
      String annotated = "Survey of 2024\n\n" + text.replace("\n", "\n# checked, \"twice\n");

      assertThat(spell(read(annotated, writer.options).problem()))
          .as(annotated)
          .isEqualTo(spell(read(text, writer.options).problem()));
    }
  }

  @Test
  void errorHasTheSameLineHoweverTheFileWasSaved() {
    for (String text : List.of("# é\n3 2\n1 2 1\n2 3 x\n", "from,to,km\né,b,1\nb,c,2\nc,d,x\n")) {
      for (byte[] saved : savedForms(text)) {
        assertThat(Problems.refusal(() -> ProblemReader.read("f", saved, ReadOptions.DEFAULTS)))
            .startsWith("f:4: 'x'");
      }
    }
  }

  @Test
  void composedAndDecomposedAccentsAreOneLabel() {
    assertThat(read("Zu\u0308rich,Bern\nBasel,Zürich\n", "").problem().labels())
        .containsExactly("Zürich", "Bern", "Basel");
  }

  @Test
  void noBreakSpacesSeparateNumbers() {
    assertThat(spell(read("2\u00a01\n1\u20032\u202f3\u00a0\n", "").problem()))
        .isEqualTo("1 2 1~2=3");
  }

  private static List<byte[]> savedForms(String text) {
    return List.of(
        ("\uFEFF" + text).getBytes(UTF_8),
        text.replace("\n", "\r\n").getBytes(UTF_16),
        ("\uFEFF" + text).getBytes(UTF_16LE),
        text.getBytes(UTF_16LE),
        ("\uFEFF" + text).getBytes(Charset.forName("UTF-32LE")),
        text.getBytes(ISO_8859_1),
        text.replace("\n", "\r").getBytes(UTF_8),
        text.replace("\n", " \r\n").getBytes(UTF_8),
        text.strip().getBytes(UTF_8),
        (text + "\n \n\n").getBytes(UTF_8),
        gzip(text.getBytes(UTF_16)));
  }

  private static List<Number> numbers(Problem problem) {
    var numbers = new ArrayList<Number>(List.of(problem.kind().ordinal(), problem.variables()));
    for (int v = 0; v < problem.variables(); v++) {
      numbers.add(problem.linear(v));
    }
    for (int t = 0; t < problem.terms(); t++) {
      numbers.addAll(List.of(problem.first(t), problem.second(t), problem.weight(t)));
    }
    return numbers;
  }
}
